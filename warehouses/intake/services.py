"""Logging a truck under its declaration, and voiding one."""

from collections.abc import Iterator
from copy import copy
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Q, Sum
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.action import Reply, WrongState
from toolkit.actions.process import Wait
from toolkit.actions.remedies import (
    put_right_by,
)
from toolkit.actions.waits import RUNS_OUT
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.fields import ReasonForm
from warehouses.declarations.deposits import is_in_doubt, warn_of_forfeit
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import (
    declarations,
    declare_last_goods,
    finish_if_done,
    revive,
)
from warehouses.inspections.services import call_off_unreported
from warehouses.intake.admission import ZERO, arrival_problems, room_problems, truck_problems
from warehouses.intake.depositors import depositor_problems, owner_problems
from warehouses.intake.forms import ArrivalForm, always_bonded
from warehouses.intake.listed_trucks import list_for, trucks_in
from warehouses.intake.listing import enter_packing_list
from warehouses.intake.many_trucks import Logged, naming, reply_for
from warehouses.intake.models import Arrival
from warehouses.intake.preview import as_piece
from warehouses.intake.process import THE_WAREHOUSE, arrival_logged, arrivals
from warehouses.liquids.cargo_samples import unloading_problems
from warehouses.packing.gaps import some_of
from warehouses.packing.reading import PackingFile
from warehouses.packing.uploads import read_upload
from warehouses.pieces.stock import already_in_stock, require_untouched

State = Declaration.State


def _may_be_logged(actor: Actor, declaration: Declaration) -> None:
    """The day of arrival counts, so goods that came in time can be logged a little later."""
    last_day, log_by = declaration.valid_through, declaration.log_by
    if declaration.state == State.APPROVED or not (last_day and log_by):
        return
    if actor.day <= last_day.value:
        raise WrongState(Phrase("The intake is closed. Reopen it first."))
    if actor.day > log_by and not is_in_doubt(declaration):
        message = Phrase(
            "The approval ended on %(day)s, and its goods had to be logged by %(log_by)s. "
            "Ask the exchange to reopen the declaration.",
            day=last_day.value,
            log_by=log_by,
        )
        raise (Refusal if declaration.state == State.EXPIRED else WrongState)(
            message, citation=last_day.citation
        )


@declarations.action(
    _("Log an arrival"),
    done=_("Goods arrived"),
    by=THE_WAREHOUSE,
    states=(State.APPROVED, State.RECEIVED, State.COMPLETED, State.EXPIRED),
    check=_may_be_logged,
    form=ArrivalForm,
    remedy=put_right_by(
        "arrivals/correct",
        "arrivals/correct-day",
        "arrivals/correct-weight",
        "arrivals/void",
        "reopen-intake",
    ),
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
    is_late = declaration.state != State.APPROVED
    if is_late:
        revive(actor, declaration)
        declaration.open_through = None if last else declaration.log_by
    arrival = Arrival(
        declaration=declaration,
        owner=declaration.owner,
        facility=declaration.facility,
        product=declaration.product,
        arrived_on=arrived_on,
        **particulars,
    )
    refuse_if_any([*truck_problems(arrival), *unloading_problems(declaration, arrival.vehicle)])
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
    if is_late:
        text = Phrase("Goods of %(day)s were logged after the approval had ended.", day=arrived_on)
        notify([declaration.owner_id, declaration.member_id, the_exchange().pk], declaration, text)
    if last:
        declare_last_goods(actor, declaration)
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
    arrival.sole = not join_earlier_trucks(actor, arrival.declaration) and last
    arrivals.open(actor, arrival, _("Goods arrived"))
    arrival_logged.send(Arrival, actor=actor, arrival=arrival)


def join_earlier_trucks(actor: Actor, declaration: Declaration) -> bool:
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
    by=THE_WAREHOUSE,
    states=(Arrival.State.LOGGED,),
    form=ReasonForm,
    danger=True,
    help=_("For goods that were logged wrongly, or can make no warrant. They no longer count as arrived."),
    remedy=put_right_by("restore", "declarations/log-arrival", "declarations/contest-deposit"),
)
def void(actor: Actor, arrival: Arrival, *, reason: str) -> None:
    call_off_unreported(actor, arrival, reason)
    with declarations.changing(actor, arrival.declaration) as declaration:
        lock_one(arrival.facility)
        # Those taken out before are not in the way, but loose goods that the owner has collected are.
        require_untouched(arrival.pieces.exclude(Q(in_stock=False, claim_key="", standing="undeliverable")))
        arrival.pieces.update(in_stock=False, stocked_on=None, left_on=None)
        declaration.must_account_for(declaration.arrived)
        arrival.state = Arrival.State.VOID
        Arrival.objects.filter(pk=arrival.pk).update(state=arrival.state)
        # The warehouse's slip must not cost the owner the rest of its approval, or its deposit.
        if declaration.approval_runs(actor.day):
            declaration.state = State.APPROVED
        else:
            declaration.hold_open(actor.day)
        warn_of_forfeit(
            declaration, Phrase("%(arrival)s was voided (%(reason)s).", arrival=arrival, reason=reason)
        )


@declarations.waits
def _expecting_goods(declaration: Declaration) -> Iterator[Wait]:
    staff = declaration.facility.operator_id
    if declaration.state == State.APPROVED:
        label = _("Log the goods when they come")
        yield Wait(label, staff, declaration.valid_through, log_arrival, otherwise=RUNS_OUT)
    elif declaration.state == State.RECEIVED and declaration.open_through:
        label = _("Log any goods that came in time and are not on the books")
        if is_in_doubt(declaration):
            yield Wait(
                label, staff, declaration.open_through, log_arrival, otherwise=("log-arrival", "finish")
            )
        else:
            yield Wait(label, staff, declaration.open_through, log_arrival, then=_stop_waiting)


def _stop_waiting(actor: Actor, declaration: Declaration) -> None:
    declaration.open_through = None
    finish_if_done(actor, declaration)
