"""A change must leave the goods stored as their rulebook demands."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from receipts.changes.models import Change
from receipts.warrants.models import State, Warrant
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.db.locking import lock_one
from warehouses.brands.models import spelling
from warehouses.facilities.models import Facility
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
    here = {"facility": change.facility_id, "product": change.product}
    others = Warrant.objects.filter(**here, state=State.LIVE).exclude(pk__in=[one.pk for one in warrants])
    if book.liquid and (tank_rule := book.liquid.one_producer_a_tank):
        filled = {(change.slot or one.slot, change.producer or one.producer) for one in warrants}
        neighbours = others.filter(slot__in={tank for tank, _producer in filled} - {""})
        first: dict[str, str] = {}
        for tank, producer in [*neighbours.values_list("slot", "producer").distinct(), *sorted(filled)]:
            if tank and spelling(first.setdefault(tank, producer)) != spelling(producer):
                message = Phrase(
                    "Tank %(tank)s holds the goods of %(producer)s.", tank=tank, producer=first[tank]
                )
                yield Problem(message, "slot", book.cite(tank_rule))
    if change.slot:
        moving = Piece.objects.filter(warrants__warrant__in=warrants, warrants__bound=True)
        weight = sum((warrant.weight for warrant in warrants), Decimal(0))
        yield from placing_problems(
            change.facility, book, change.slot, weight, moving, len(warrants), warrants
        )
