"""What goods must be, and come with, to make a warrant."""

from typing import Literal

from pydantic import Field

from rulebook.schema.base import Count, Data, Flag, Item, OriginRule, PerOrigin, Rule
from rulebook.schema.weights import Band, PieceWeight, Weighing

# "grade" is 牌号 and "quality_class" is 质量品级; some texts require both.
Attribute = Literal[
    "producer",
    "brand",
    "grade",
    "quality_class",
    "shape",
    "pieces_per_bundle",
    "packaging",
    "batch",
    "bill_of_lading",
    "diameter",
    "length",
    "width",
    "thickness",
    "edge",
    "grammage",
]


class Standards(Rule):
    """Published standards that the rulebook names. Meeting one of them is enough."""

    names: tuple[str, ...] = Field(min_length=1)


class Grades(Standards):
    """The only grades that make warrants. Imports have the same ones, unless `imported` names theirs."""

    imported: tuple[str, ...] = ()

    def of(self, origin: str) -> tuple[str, ...]:
        return self.imported if origin == "imported" and self.imported else self.names


class Brands(OriginRule):
    """The exchange's lists; the goods must be on one."""

    lists: tuple[Literal["registered", "recognised", "certified"], ...] = Field(min_length=1)


class Likeness(OriginRule):
    """What must be the same throughout one warrant."""

    attributes: tuple[Attribute, ...] = Field(min_length=1)
    similar_piece_weights: Flag = False


class Form(Item, Rule):
    """One of the forms in which a product comes, with what must then be alike besides."""

    also_alike: tuple[Attribute, ...] = ()
    similar_piece_weights: Flag = False


class ProductionSpan(OriginRule):
    """The earliest and latest dates in one warrant lie within this many consecutive days."""

    days: Count


class Dimension(Rule):
    of: Literal["length", "grammage", "roll_diameter", "core_diameter"]
    unit: Literal["m", "mm", "g/m2"]
    allowed: tuple[Band, ...] = Field(min_length=1)


class Documents(Rule):
    statuses: tuple[Literal["domestic", "imported", "bonded"], ...] = Field(min_length=1)
    required: tuple[Item, ...] = ()
    # The text does not list them, so the exchange's notice has the last word.
    set_by_notice: Flag = False


class Check(Item, OriginRule):
    """Something staff must see for themselves and sign for. The label states the passing case."""

    on_failure: Literal["refuse", "repack"] = "refuse"
    form: str | None = None


class GoodsRules(Data):
    standards: Standards | None = None
    grades: Grades | None = None
    brands: PerOrigin[Brands] = ()
    forms: tuple[Form, ...] = ()
    likeness: PerOrigin[Likeness] = ()
    production_span: PerOrigin[ProductionSpan] = ()
    weighing: PerOrigin[Weighing]
    piece_weights: tuple[PieceWeight, ...] = ()
    dimensions: tuple[Dimension, ...] = ()
    states_piece_count: Rule | None = None
    documents: tuple[Documents, ...]
    checklist: tuple[Check, ...] = ()

    def documents_for(self, status: str) -> Documents | None:
        """The list for "domestic", "imported" or "bonded" goods."""
        return next((documents for documents in self.documents if status in documents.statuses), None)
