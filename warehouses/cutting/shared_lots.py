"""Inspection lots that take in the goods of many trucks."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.models import Participant
from rulebook.errors import Refusal
from rulebook.schema import for_origin
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actors import Actor, Who
from toolkit.db.bulk import update_rows
from toolkit.db.locking import lock_one
from toolkit.db.records import about
from warehouses.cutting.many_trucks import TAKING_IN, refresh_sole_truck
from warehouses.cutting.proposals import propose, with_leftovers
from warehouses.cutting.stock import read_stock, reports_on, with_particulars
from warehouses.cutting.tanks import tank_of
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations
from warehouses.inspections.choice import EITHER_SIDE, require_the_picker
from warehouses.inspections.coverage import description_of, first_report_day
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.services import InspectorForm, request_inspection
from warehouses.intake.lots import divide_into_lots
from warehouses.intake.models import Arrival
from warehouses.intake.process import arrivals
from warehouses.intake.reports import Reports, shared_lot_names

WHERE_INSPECTED = Who(
    Phrase("the owner or the facility's staff, for goods that need an inspector's report"),
    lambda actor, declaration: (
        EITHER_SIDE.includes(actor, declaration) and bool(declaration.book.warehouse.inspection)
    ),
)


@dataclass
class SharedLot:
    weight: Decimal = Decimal(0)
    trucks: set[Arrival] = field(default_factory=set)


class LotsForm(InspectorForm):
    lot = forms.CharField(
        label=_("Or inspect one lot again"),
        max_length=60,
        required=False,
        help_text=_("Its name, or its inspection's number. The later report replaces the earlier one."),
    )


@declarations.action(
    _("Have every lot inspected"),
    done=_("Inspections requested"),
    by=WHERE_INSPECTED,
    states=(*TAKING_IN, Declaration.State.COMPLETED),
    check=require_the_picker,
    form=LotsForm,
    help=_("The goods that no inspector has been asked about are divided into lots, whatever their trucks."),
    remedy=put_right_by("inspections/withdraw"),
)
def inspect_lots(actor: Actor, declaration: Declaration, *, inspector: Participant, lot: str = "") -> Reply:
    lock_one(declaration.facility)
    if lot:
        return _inspect_again(actor, declaration, inspector, lot)
    asked = Inspection.objects.filter(**about(declaration), purpose=Purpose.INTAKE)
    taken = set(asked.values_list("lot", flat=True))
    divide = _lots_of_tanks if declaration.book.liquid else _lots_of_pieces
    lots = divide(actor, declaration, taken)
    if not lots:
        raise Refusal(Phrase("An inspection has been asked for on every lot."))
    for name, goods in lots.items():
        latest = max(goods.trucks, key=lambda truck: truck.arrived_on)
        request_inspection(
            actor,
            declaration,
            purpose=Purpose.INTAKE,
            inspector=inspector,
            origin=latest.origin,
            lot=name,
            quantity=goods.weight,
            described=None if latest.in_pieces else description_of(goods.trucks),
            earliest_on=first_report_day(latest),
        )
    refresh_sole_truck(actor, declaration)
    return Reply(declaration, Phrase("Lots to be inspected: %(count)s.", count=len(lots)))


def _names(declaration: Declaration, taken: Collection[str]) -> Iterator[str]:
    return (name for name in shared_lot_names(declaration) if name not in taken)


def _inspect_again(actor: Actor, declaration: Declaration, inspector: Participant, name: str) -> Reply:
    under = Q(**about(declaration)) | Q(subject_key__in=declaration.arrivals.values("number"))
    named = Q(**about(declaration), lot=name) | Q(number=name)
    earlier = Inspection.objects.filter(under, named, purpose=Purpose.INTAKE).order_by("pk").last()
    if earlier is None:
        raise Refusal(Phrase("There is no inspection lot “%(lot)s”.", lot=name), field="lot")
    subject, shared = earlier.subject, earlier.lot * (earlier.subject_model is Declaration)
    in_lot = declaration.arrivals.filter(Q(lot=shared) | Q(pieces__lot=shared)).exclude(
        state=Arrival.State.VOID
    )
    if not (trucks := list(in_lot.distinct()) if shared else [subject]):
        raise Refusal(Phrase("There is no inspection lot “%(lot)s”.", lot=name), field="lot")
    request_inspection(
        actor,
        subject,
        inspector=inspector,
        quantity=Reports(trucks, [shared]).weight(trucks[0], shared, earlier.lot),
        described=None if shared and trucks[0].in_pieces else description_of(trucks),
        **{name: getattr(earlier, name) for name in ("purpose", "origin", "lot", "earliest_on")},
    )
    return Reply(declaration, Phrase("Lots to be inspected: %(count)s.", count=1))


def _lots_of_tanks(actor: Actor, declaration: Declaration, taken: Collection[str]) -> dict[str, SharedLot]:
    trucks = with_particulars(declaration.arrivals.filter(state=Arrival.State.LOGGED))
    reports, names = Reports(trucks, (truck.lot for truck in trucks)), _names(declaration, taken)
    by_tank: dict[object, str] = defaultdict(lambda: next(names))
    lots: dict[str, SharedLot] = defaultdict(SharedLot)
    for given in trucks:
        if not reports.lots(given, given.lot, ""):
            with arrivals.changing(actor, given) as truck:
                truck.lot = by_tank[tank_of(truck)]
            lots[truck.lot].weight += truck.quantity
            lots[truck.lot].trucks.add(truck)
    return lots


def _lots_of_pieces(actor: Actor, declaration: Declaration, taken: Collection[str]) -> dict[str, SharedLot]:
    """Warrant by warrant, so that a lot that fails spoils as few as it can. Then the rest of its own."""
    parts = [cut.members for cut in propose(declaration, actor.day).cuts]
    stock = {one.piece.pk: one for one in read_stock(with_leftovers(declaration, actor.day))}
    reports = reports_on(stock.values())
    waiting = {
        pk: one
        for pk, one in stock.items()
        if for_origin(one.truck.book.warehouse.inspection, one.truck.origin) and not reports.lots(*one.place)
    }
    # A row that two warrants share goes with the first.
    ordered = [[waiting.pop(one.piece.pk) for one in part if one.piece.pk in waiting] for part in parts]
    ordered += [[one] for one in waiting.values() if one.truck.declaration_id == declaration.pk]
    lots: dict[str, SharedLot] = defaultdict(SharedLot)
    names = _names(declaration, taken)
    for origin in sorted({part[0].truck.origin for part in ordered if part}):
        some = [part for part in ordered if part and part[0].truck.origin == origin]
        weighed = ([(one.listed, one.piece.weight) for one in part] for part in some)
        for listed, name in divide_into_lots(some[0][0].truck.book, origin, weighed, names):
            one = stock[listed.row]
            one.piece.lot = name
            lots[name].weight += one.piece.weight
            lots[name].trucks.add(one.truck)
    update_rows((one.piece for part in ordered for one in part), ["lot"])
    return lots
