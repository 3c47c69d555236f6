"""A change must leave the goods stored as their rulebook demands."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from receipts.changes.models import Change
from receipts.warrants.models import State, Warrant
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.timeline import record
from warehouses.facilities.models import Facility
from warehouses.inspections.failed_tanks import failed_tanks, tank_failed
from warehouses.liquids.tanks import Filling, filling_problems, holds_goods
from warehouses.pieces.models import Piece
from warehouses.pieces.slots import placing_problems
from warehouses.tariffs.indoors import plans_of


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
    if change.slot and book.liquid:
        yield from _failed_tank_problems(change, book, warrants)
    if change.slot:
        moving = Piece.objects.filter(warrants__warrant__in=warrants, warrants__bound=True)
        weight = sum((warrant.weight for warrant in warrants), Decimal(0))
        yield from placing_problems(
            change.facility, book, change.slot, weight, moving, len(warrants), warrants
        )


def _failed_tank_problems(change: Change, book: Rulebook, warrants: Sequence[Warrant]) -> Iterator[Problem]:
    """A tank that has been emptied can be used again."""
    if all(one.state != State.LIVE for one in warrants):
        return
    for tank, report in failed_tanks(change.facility_id, change.product, [change.slot]).items():
        if holds_goods(change.facility, change.product, tank):
            yield Problem(
                tank_failed(tank, report), "slot", book.cite(book.warehouse.answers_for_goods_in_store)
            )


def tell_if_not_known_indoors(actor: Actor, change: Change, warrants: Sequence[Warrant]) -> None:
    """No checklist is signed on a move, so the move itself is the warehouse's word."""
    book = rulebook_for(change.product, actor.day)
    if not (change.slot and book.warehouse.indoors and any(one.state == State.LIVE for one in warrants)):
        return
    plans = plans_of(change.facility_id)
    if plans.is_indoors(change.facility_id, change.slot, actor.day):
        return
    text = Phrase(
        "The goods were moved to %(slot)s, which no storage area describes. "
        "By moving them the warehouse states that it is indoors (%(rule)s).",
        slot=change.slot,
        rule=book.cite(book.warehouse.indoors).phrase(),
    )
    record(actor, change, text)
    # Where no slot at all is described, the exchange would hear of every move.
    notify([change.owner_id, *([the_exchange().pk] if plans.facilities else [])], change, text)


def _has_expired(warrant: Warrant) -> bool:
    return warrant.valid_through is not None and warrant.valid_through < clock.today()
