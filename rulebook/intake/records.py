"""What a packing list says, and what checking it finds. Weights are in the rulebook's unit."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from rulebook.errors import Problem

DEFAULTED = ("producer", "brand", "grade", "size", "slot", "produced_on", "imported_on")


@dataclass(frozen=True, slots=True)
class ListedPiece:
    """One row: a bundle, coil, roll or bar, or `count` like bags or bales whose weights are added up.

    `imported_on` is the customs or port date that the rulebook names. `purity` is a fraction.
    `length` is in metres, `grammage` in g/m² and other dimensions in millimetres; those left out are
    read from `size`.
    """

    row: int
    number: str
    producer: str = ""
    brand: str = ""
    grade: str = ""
    size: str = ""
    shape: str = ""
    form: str = ""
    batch: str = ""
    produced_on: date | None = None
    label_weight: Decimal | None = None
    measured_weight: Decimal | None = None
    slot: str = ""
    purity: Decimal | None = None
    count: int | None = None
    pieces_per_bundle: int | None = None
    quality_class: str = ""
    packaging: str = ""
    edge: str = ""
    bill_of_lading: str = ""
    lot: str = ""
    imported_on: date | None = None
    air_dry_percent: Decimal | None = None
    diameter: Decimal | None = None
    length: Decimal | None = None
    width: Decimal | None = None
    thickness: Decimal | None = None
    grammage: Decimal | None = None
    roll_diameter: Decimal | None = None
    core_diameter: Decimal | None = None
    certified_weight: Decimal | None = None
    """Its share of the weight that an inspector certified for its lot. No list can give it."""

    @property
    def besides_grade(self) -> str:
        """The other cells in which an office may write the grade."""
        return " ".join(filter(None, (self.quality_class, self.size)))

    @property
    def besides_form(self) -> str:
        return " ".join(filter(None, (self.shape, self.size, self.grade, self.packaging)))


@dataclass(frozen=True)
class Consignment:
    """What holds for a whole list. Its descriptions and dates stand in where a row leaves them blank.

    A `forecast` is made before the goods are weighed, so labels stand in for the scale.
    `slot_loads` is what each slot holds already. With `more_to_come`, the list is one truck of
    many, so a piece that is in no warrant yet is not judged as if it were a warrant by itself.
    """

    arrived_on: date
    origin: str = "domestic"
    bonded: bool = False
    imported_on: date | None = None
    producer: str = ""
    brand: str = ""
    grade: str = ""
    size: str = ""
    slot: str = ""
    produced_on: date | None = None
    forecast: bool = False
    slot_loads: Mapping[str, Decimal] = field(default_factory=dict)
    more_to_come: bool = False

    def completed(self, piece: ListedPiece) -> ListedPiece:
        blanks = {
            name: value for name in DEFAULTED if (value := getattr(self, name)) and not getattr(piece, name)
        }
        return replace(piece, **blanks) if blanks else piece


@dataclass(frozen=True)
class Group:
    """The goods of one warrant. A description that differs among its pieces lists each value."""

    pieces: tuple[ListedPiece, ...]
    weight: Decimal
    goods_date: date | None
    producer: str
    brand: str
    grade: str
    size: str
    slot: str


@dataclass(frozen=True)
class Report:
    """Every piece is in one group or left over, with the consignment's defaults filled in.

    A row of more bags or bales than one warrant holds comes back as parts, numbered "B7/1", "B7/2".
    A problem keeps its piece out of every warrant; a note does not. `by_hand` are the keys of the
    checks that could not be computed, each of which has a note.
    """

    groups: tuple[Group, ...]
    left_over: tuple[ListedPiece, ...]
    problems: tuple[Problem, ...]
    notes: tuple[Problem, ...] = ()
    by_hand: tuple[str, ...] = ()

    @property
    def pieces(self) -> list[ListedPiece]:
        grouped = (piece for group in self.groups for piece in group.pieces)
        return sorted((*grouped, *self.left_over), key=lambda piece: piece.row)
