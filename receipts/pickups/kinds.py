"""What a load is, what its warrant promised, and what that warrant has taken so far."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from exchange.products import Origin
from receipts.pickups.models import Shipment
from receipts.warrants.models import Warrant
from rulebook.intake import ListedPiece, named_grade
from rulebook.intake.likeness import DIMENSIONS, Likeness
from rulebook.intake.sizes.grades import steel_of
from rulebook.pickup.goods import detail_of, is_dated_by_port, likeness_rule
from rulebook.schema import ORIGINS, Rulebook
from rulebook.text import plain

Span = tuple[date, date]
NAMED = ("producer", "brand", "grade")
"""A warrant that states one of these promises it, whether or not a warrant's goods must be alike in it."""
_SAID = (*NAMED, "edge", "packaging", "length", "width", "grammage", "roll_diameter", "core_diameter")


@dataclass(frozen=True, order=True)
class Trait:
    key: str
    """The same however it is spelt."""
    written: str = field(compare=False)


Traits = Mapping[str, Trait]
"""By attribute. What is not stated is not among them, and is like anything."""


def differences(one: Traits, other: Traits, among: Iterable[str] | None = None) -> list[str]:
    names = one if among is None else among
    return [name for name in names if name in one and name in other and one[name] != other[name]]


@dataclass(frozen=True)
class Contents:
    traits: Traits = field(default_factory=dict)
    span: Span | None = None
    origin: str = "domestic"


class Kinds:
    """Reads each description once, however many trucks share it."""

    def __init__(self, book: Rulebook, loads: Sequence[Shipment] = ()) -> None:
        """Origin tells kinds apart once a pickup's `loads` differ in it: a warrant's limits turn on it."""
        self.book, self._loads = book, loads
        self._by_origin = len({load.origin for load in loads if load.kept_apart}) > 1
        self._likeness = {origin: Likeness(book, origin) for origin in ORIGINS}
        self._traits: dict[tuple[object, ...], Traits] = {}

    def alike(self, origin: str) -> tuple[str, ...]:
        rule = likeness_rule(self.book, origin)
        if rule is None:
            return ()
        return (*rule.attributes, "origin") if self._by_origin else rule.attributes

    @property
    def are_several(self) -> bool:
        """Never where a load comes from a version that pooled unlike goods."""
        stated = {
            (name, trait)
            for load in self._loads
            for name, trait in self.of(load).items()
            if name in self.alike(load.origin)
        }
        return all(load.kept_apart for load in self._loads) and len(stated) > len(dict(stated))

    def piece_of(self, load: Shipment) -> ListedPiece:
        said: dict[str, Any] = {name: getattr(load, name) for name in _SAID}
        said |= {name: load.size for name in self.alike(load.origin) if detail_of(name) == "size"}
        return ListedPiece(0, "", label_weight=load.quantity, count=load.pieces, **said)

    def of(self, load: Shipment) -> Traits:
        if not load.kept_apart:
            return {}
        if (said := (load.origin, load.size, *(getattr(load, name) for name in _SAID))) not in self._traits:
            traits = self._read(self.piece_of(load), load.origin)
            if "origin" in self.alike(load.origin):
                traits = {"origin": Trait(load.origin, str(Origin(load.origin).label)), **traits}
            self._traits[said] = traits
        return self._traits[said]

    def promised_by(self, warrant: Warrant) -> Traits:
        size = warrant.size if "size" in self.book.require_factory().issue.states else ""
        said = (warrant.origin, warrant.producer, warrant.brand, warrant.grade, size)
        if said not in self._traits:
            self._traits[said] = self._read(ListedPiece(0, "", *said[1:]), warrant.origin)
        return self._traits[said]

    def _read(self, piece: ListedPiece, origin: Any) -> Traits:
        likeness, traits = self._likeness[origin], {}
        for name in dict.fromkeys((*NAMED, *self.alike(origin))):
            if name == "origin":
                continue
            if name in DIMENSIONS:
                figure = likeness.dimension(piece, name)
                key = written = plain(figure) if figure else ""
            else:
                key = str(likeness.value(piece, name))
                written = getattr(piece, name) or piece.size
            if key and name == "grade":
                key = named_grade(self.book, piece.grade, origin) or steel_of(key)
            if key:
                traits[name] = Trait(key, written)
        return traits

    def span_of(self, load: Shipment) -> Span | None:
        if not (load.kept_apart or self.book.require_factory().production_span):
            return None
        first = load.produced_on if is_dated_by_port(self.book, load.origin) else load.goods_date
        return (first, load.last_produced_on or first) if first else None

    def adding(self, load: Shipment, held: Contents) -> Contents:
        dates = (*(held.span or ()), *(self.span_of(load) or ()))
        return Contents(
            {**self.of(load), **held.traits}, (min(dates), max(dates)) if dates else None, load.origin
        )

    def contents(self, loads: Iterable[Shipment]) -> Contents:
        held = Contents()
        for load in loads:
            held = self.adding(load, held)
        return held
