"""A change must leave the goods stored as their rulebook demands."""

from collections.abc import Iterator, Sequence

from django.db.models import Sum

from receipts.changes.models import Change
from receipts.warrants.models import State, Warrant
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.db.locking import lock_one
from warehouses.brands.models import spelling
from warehouses.facilities.models import Facility
from warehouses.pieces.models import Piece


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
    stack, room = book.warehouse.one_stack_a_warrant, book.warehouse.slot
    if not change.slot or not (stack or room):
        return
    pieces = Piece.objects.filter(**here, in_stock=True).exclude(warrants__warrant__in=warrants)
    held = sum(
        rows.filter(slot=change.slot).aggregate(total=Sum("weight"))["total"] or 0
        for rows in (pieces, others.filter(pieces=None))
    )
    if stack and (held or len(warrants) > 1):
        message = Phrase(
            "Each warrant needs a stack of its own, but %(slot)s would be shared.", slot=change.slot
        )
        yield Problem(message, "slot", book.cite(stack))
    total = held + sum(warrant.weight for warrant in warrants)
    if room and total > room.maximum:
        message = Phrase(
            "Slot %(slot)s would hold %(total)s %(unit)s. A slot takes at most %(limit)s.",
            slot=change.slot,
            total=total,
            unit=book.unit,
            limit=room.maximum,
        )
        yield Problem(message, "slot", book.cite(room))
