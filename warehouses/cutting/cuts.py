"""Goods that are to go under warrants together, and what they lack."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Self

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.forms.selection import name_some
from warehouses.cutting.clearance import Clearance, Lack
from warehouses.cutting.stock import (
    Place,
    Stocked,
    describe,
)
from warehouses.intake.models import Arrival


@dataclass
class Cut:
    """One warrant's pieces, or all the warrants of what went into one tank."""

    goods: dict[str, Any]
    weight: Decimal
    slot: str
    places: list[Place]
    members: list[Stocked] = field(default_factory=list)
    count: int = 1
    lacks: dict[Lack, set[Arrival]] = field(default_factory=dict)

    @property
    def trucks(self) -> list[Arrival]:
        return list(dict.fromkeys(truck for truck, *_lots in self.places))

    def bars(self, clearance: Clearance) -> Iterator[Problem | None]:
        if not self.members:
            yield from (clearance.bar_to_tank(truck) for truck in self.trucks)
        yield from map(clearance.bar_to_piece, self.members)

    def cleared_by(self, clearance: Clearance | None) -> Self:
        for place in self.places:
            for lack in clearance.lacks(*place) if clearance else ():
                self.lacks.setdefault(lack, set()).add(place[0])
        return self


@dataclass
class Proposal:
    cuts: list[Cut] = field(default_factory=list)
    barred: dict[Problem, Decimal] = field(default_factory=lambda: defaultdict(Decimal))
    """The weight of the goods that each reason rules out."""
    has_failed_goods: bool = False

    @property
    def count(self) -> int:
        return sum(cut.count for cut in self.cuts)

    @property
    def lacks(self) -> dict[Lack, set[Arrival]]:
        lacks: dict[Lack, set[Arrival]] = defaultdict(set)
        for cut in self.cuts:
            for lack, trucks in cut.lacks.items():
                lacks[lack] |= trucks
        return lacks


def as_problems(lacks: dict[Lack, set[Arrival]]) -> Iterator[Problem]:
    for lack, trucks in lacks.items():
        named = name_some(sorted(trucks, key=lambda truck: truck.pk), shown=2)
        message = Phrase("%(trucks)s: %(problem)s", trucks=named, problem=lack.problem.message)
        yield replace(lack.problem, message=message, field=None) if trucks else lack.problem


def cut_of(members: list[Stocked], clearance: Clearance | None = None) -> Cut:
    goods, group = describe(members)
    places = list(dict.fromkeys(one.place for one in members))
    return Cut(goods, group.weight, group.slot, places, members).cleared_by(clearance)
