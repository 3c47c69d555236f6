"""A change must leave the goods stored as their rulebook demands."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from receipts.changes.models import Change
from receipts.warrants.models import Warrant
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit import clock
from toolkit.db.locking import lock_one
from warehouses.facilities.models import Facility
from warehouses.liquids.tanks import Filling, filling_problems
from warehouses.pieces.models import Piece
from warehouses.pieces.slots import placing_problems


def slot_problems(change: Change, warrants: Sequence[Warrant]) -> Iterator[Problem]:
    if not (change.slot or change.producer):
        return
    if lock_one(change.facility).kind == Facility.Kind.FACTORY:
        if change.slot:
            yield Problem(Phrase("A factory warrant has no slot."), "slot")
        return
    book = rulebook_for(change.product, change.opened_on)
    filled = {
        Filling(change.slot or one.slot, change.producer or one.producer, _has_expired(one))
        for one in warrants
    }
    if change.slot or (book.liquid and book.liquid.one_producer_a_tank):
        yield from filling_problems(book, change.facility, filled, moving=[one.pk for one in warrants])
    if change.slot:
        moving = Piece.objects.filter(warrants__warrant__in=warrants, warrants__bound=True)
        weight = sum((warrant.weight for warrant in warrants), Decimal(0))
        yield from placing_problems(
            change.facility, book, change.slot, weight, moving, len(warrants), warrants
        )


def _has_expired(warrant: Warrant) -> bool:
    return warrant.valid_through is not None and warrant.valid_through < clock.today()
