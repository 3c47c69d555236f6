"""Logging a truck under its declaration, and voiding one."""

from collections.abc import Iterator
from copy import copy
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Q, Sum
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_FACILITY
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.process import Wait
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.fields import ReasonForm
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations, end_intake, finish_if_done
from warehouses.inspections.services import call_off_unreported
from warehouses.intake.admission import ZERO, arrival_problems, room_problems, truck_problems
from warehouses.intake.depositors import depositor_problems, owner_problems
from warehouses.intake.forms import ArrivalForm, always_bonded
from warehouses.intake.listed_trucks import list_for, trucks_in
from warehouses.intake.listing import enter_packing_list
from warehouses.intake.many_trucks import Logged, naming, reply_for
from warehouses.intake.models import Arrival
from warehouses.intake.preview import as_piece
from warehouses.intake.process import arrivals
from warehouses.packing.gaps import some_of
from warehouses.packing.reading import PackingFile
from warehouses.packing.uploads import read_upload
from warehouses.pieces.stock import already_in_stock, require_untouched


def _approval_holds(actor: Actor, declaration: Declaration) -> None:
    last_day = declaration.valid_through
    if last_day and (actor.day > last_day.value or declaration.state == Declaration.State.EXPIRED):
        message = Phrase(
            "The approval ended on %(day)s. Goods that come later make no warrant.", day=last_day.value
        )
        raise Refusal(message, citation=last_day.citation)


@declarations.action(
    _("Log an arrival"),
    done=_("Goods arrived"),
    by=THE_FACILITY,
    states=(Declaration.State.APPROVED, Declaration.State.EXPIRED),
    check=_approval_holds,
    form=ArrivalForm,
)
def log_arrival(
    actor: Actor,
    declaration: Declaration,
    *,
    arrived_on: date,
    quantity: Decimal | None = None,
    last: bool = True,
    file: Any = None,
    pasted: str = "",
    commit: bool = False,
    **particulars: Any,
) -> Any:
    """The arrival or, where a packing list came with it, a `Reply` that says what became of the list.

    If no vehicle or ticket is given, each truck of the list becomes an arrival.
    """
    arrival = Arrival(
        declaration=declaration,
        owner=declaration.owner,
        facility=declaration.facility,
        product=declaration.product,
        arrived_on=arrived_on,
        **particulars,
    )
    refuse_if_any(truck_problems(arrival))
    arrival.quantity = quantity or (arrival.net if arrival.unit == "t" else None) or ZERO
    arrival.bonded = arrival.bonded or always_bonded(arrival.book)
    reply = None
    if file and pasted.strip():
        raise Refusal(Phrase("Either choose a file or paste its rows."), field="file")
    if file or pasted.strip():
        read = read_upload(arrival.book, file, pasted, arrival.producer, arrival.brand)
        reply = reply_for(_log_listed(actor, arrival, read, last, file=file, commit=commit), quantity)
    elif arrival.quantity:
        _open(actor, arrival, last=last, listed=False)
    else:
        raise Refusal(Phrase("Give the quantity, a weighbridge ticket or a packing list."), field="quantity")
    if last:
        end_intake(actor, declaration)
    return reply or arrival


def _log_listed(
    actor: Actor, described: Arrival, read: PackingFile, last: bool, **inputs: Any
) -> list[Logged]:
    trucks = [] if described.vehicle else trucks_in(read)
    has_ticket = bool(described.ticket or described.net)
    if len(trucks) == 1:
        described.vehicle = trucks[0].vehicle
    elif has_ticket and any(truck.vehicle for truck in trucks):
        message = Phrase(
            "The weighbridge ticket, %(ticket)s, is of one truck, but the list is of %(listed)s. "
            "Give its vehicle, or leave the ticket out.",
            ticket=described.ticket or described.net,
            listed=some_of(trucks),
        )
        raise Refusal(message, field="vehicle")
    if len(trucks) < 2 or has_ticket:
        listed = list_for(described, read)
        _open(actor, described, last=last, listed=True)
        return [(described, _enter_list(actor, described, listed=listed, **inputs))]
    logged = []
    for truck in trucks:
        arrival = copy(described)
        arrival.vehicle, arrival.quantity = truck.vehicle, ZERO
        arrival.arrived_on = truck.day or described.arrived_on
        with naming(truck):
            _open(actor, arrival, last=last and truck is trucks[-1], listed=True)
            logged.append((arrival, _enter_list(actor, arrival, listed=read.list_of(truck.rows), **inputs)))
    return logged


def _open(actor: Actor, arrival: Arrival, *, last: bool, listed: bool) -> None:
    problems = arrival_problems(arrival, actor.day, listed=listed)
    refuse_if_any([*problems, *owner_problems(arrival), *depositor_problems(arrival)])
    arrival.sole = not _join_earlier_trucks(actor, arrival.declaration) and last
    arrivals.open(actor, arrival, _("Goods arrived"))


def _join_earlier_trucks(actor: Actor, declaration: Declaration) -> bool:
    """Whether there are any. One that was taken for the only one is so no longer."""
    first = declaration.arrivals.exclude(state=Arrival.State.VOID).order_by("-sole", "pk").first()
    if first and first.sole:
        with arrivals.changing(actor, first) as earlier:
            earlier.sole = False
    return first is not None


def _enter_list(actor: Actor, arrival: Arrival, **inputs: Any) -> Reply:
    reply = enter_packing_list(actor, arrival, **inputs)
    _require_new_goods(arrival)
    if not arrival.quantity:
        arrival.quantity = arrival.rows.filter(faulty=False).aggregate(all=Sum("weight", default=ZERO))["all"]
        arrival.save()
    refuse_if_any(room_problems(arrival, arrival.quantity, leftovers=True))
    return reply


def _require_new_goods(arrival: Arrival) -> None:
    """A form that is sent again, or the last truck's file, must not leave an empty arrival behind."""
    if arrival.rows.filter(faulty=False).exists():
        return
    pieces = [as_piece(row) for row in arrival.rows.all()]
    if pieces and len(list(already_in_stock(arrival.product, pieces, arrival.facility))) == len(pieces):
        message = Phrase("Every piece on this list is already in stock. Was this truck logged before?")
        raise Refusal(message, field="file")


@arrivals.action(
    _("Void"),
    done=_("Voided"),
    by=THE_FACILITY,
    states=(Arrival.State.LOGGED,),
    form=ReasonForm,
    danger=True,
    help=_("For goods that were logged wrongly, or can make no warrant. They no longer count as arrived."),
)
def void(actor: Actor, arrival: Arrival, *, reason: str) -> None:
    call_off_unreported(actor, arrival, reason)
    with declarations.changing(actor, arrival.declaration) as declaration:
        lock_one(arrival.facility)
        # Those taken out before are not in the way, but loose goods that the owner has collected are.
        require_untouched(arrival.pieces.exclude(Q(in_stock=False, claim_key="", standing="undeliverable")))
        arrival.pieces.update(in_stock=False, stocked_on=None, left_on=None)
        arrival.state = Arrival.State.VOID
        Arrival.objects.filter(pk=arrival.pk).update(state=arrival.state)
        last_day = declaration.valid_through
        if last_day and actor.day <= last_day.value:
            # The warehouse's slip must not cost the owner the rest of its approval.
            declaration.state = Declaration.State.APPROVED
        finish_if_done(actor, declaration)


@declarations.waits
def _expecting_goods(declaration: Declaration) -> Iterator[Wait]:
    if declaration.state == Declaration.State.APPROVED:
        yield Wait(_("Log the goods when they come"), declaration.facility.operator_id, action=log_arrival)
