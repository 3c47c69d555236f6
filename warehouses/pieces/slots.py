"""What each slot holds, and whether the rulebook lets more be put there."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import count
from typing import Any

from django.db.models import QuerySet, Sum

from rulebook.errors import Problem
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from warehouses.facilities.models import Facility
from warehouses.pieces.models import Piece
from warehouses.tariffs.indoors import yard_problems


@dataclass
class Contents:
    weight: Decimal = Decimal(0)
    has_warrant: bool = False
    """One that is only applied for counts."""


def slot_contents(
    facility: Facility, product: str, *, moving: QuerySet[Piece] | None = None, warrants: Sequence[Any] = ()
) -> dict[str, Contents]:
    """Without the `moving` pieces and `warrants`. Warrants that were moved in with no pieces count too."""
    pieces = Piece.objects.filter(facility=facility, product=product, in_stock=True)
    if moving is not None:
        pieces = pieces.exclude(pk__in=moving.values("pk"))
    bare = facility.warrants.filter(product=product, state="live", pieces=None)
    bare = bare.exclude(pk__in=[warrant.pk for warrant in warrants])
    slots: dict[str, Contents] = defaultdict(Contents)
    for slot, standing, weight in pieces.values_list("slot", "standing").annotate(Sum("weight")):
        slots[slot].weight += weight
        slots[slot].has_warrant |= standing in (Piece.Standing.APPLIED, Piece.Standing.WARRANTED)
    for slot, weight, loaded in bare.values_list("slot").annotate(Sum("weight"), Sum("loaded")):
        slots[slot].weight += weight - loaded
        slots[slot].has_warrant = True
    return slots


def placing_problems(
    facility: Facility,
    book: Rulebook,
    slot: str,
    weight: Decimal,
    moving: QuerySet[Piece],
    as_warrants: int = 0,
    warrants: Sequence[Any] = (),
) -> Iterator[Problem]:
    """For goods that make up so many whole warrants, or are loose. The caller has locked the facility."""
    if book.warehouse.indoors and _is_for_delivery(moving.filter(product=book.code), warrants):
        yield from yard_problems(book, facility.pk, [slot])
    stack, room = book.warehouse.one_stack_a_warrant, book.warehouse.slot
    if not (stack or room):
        return
    held = slot_contents(facility, book.code, moving=moving, warrants=warrants)[slot]
    if stack and (held.has_warrant or (as_warrants and held.weight) or as_warrants > 1):
        message = Phrase("Each warrant needs a stack of its own, but %(slot)s would be shared.", slot=slot)
        yield Problem(message, "slot", book.cite(stack))
    if room and held.weight + weight > room.maximum:
        message = Phrase(
            "Slot %(slot)s would hold %(total)s %(unit)s. A slot takes at most %(limit)s.",
            slot=slot,
            total=held.weight + weight,
            unit=book.unit,
            limit=room.maximum,
        )
        yield Problem(message, "slot", book.cite(room))


def _is_for_delivery(pieces: QuerySet[Piece], warrants: Sequence[Any]) -> bool:
    if warrants:
        return any(warrant.state == "live" for warrant in warrants)
    return pieces.exclude(standing=Piece.Standing.UNDELIVERABLE).exists()


def numbered_from(first: str) -> Iterator[str]:
    """A-09, A-10, A-11… A name that ends in no number gets one."""
    match = re.fullmatch(r"(.*?)([0-9]+)", first)
    stem, digits = match.groups() if match else (f"{first}-", "1")
    return (f"{stem}{number:0{len(digits)}d}" for number in count(int(digits)))


class Filler:
    """Hands out slots from a first name on, passing to the next whenever the rulebook says one is full."""

    def __init__(self, book: Rulebook, contents: dict[str, Contents], first: str) -> None:
        rules = book.warehouse
        self.contents, self.is_limited = contents, bool(rules.one_stack_a_warrant or rules.slot)
        self.room = rules.slot.maximum if rules.slot else 0
        self.names = numbered_from(first)
        self.slot = next(self.names) if self.is_limited else first

    def take(self, weight: Decimal) -> str:
        while self.is_limited and (held := self.contents[self.slot].weight) and held + weight > self.room:
            self.slot = next(self.names)
        self.contents[self.slot].weight += weight
        return self.slot
