"""An inspector weighs a factory's loads, and its report replaces the factory's figures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import F
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _
from simple_history.utils import bulk_update_with_history

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_ANSWER
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER, is_exchange
from exchange.participants.models import Participant, the_exchange
from receipts.pickups.application import pickups
from receipts.pickups.inspected_weights import failure_of, goes_by_inspector, last_day_to_weigh, uncertified
from receipts.pickups.models import Pickup, Shipment
from receipts.pickups.no_room import Overweight
from receipts.pickups.safeguards import keeping_the_owners_rights, telling_the_cost
from receipts.pickups.settled_loads import mark_settled
from receipts.pickups.settlement import announce, settle
from receipts.pickups.shipping import restate
from receipts.shares import shares_by
from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import Wait, until
from toolkit.actors import Actor, Who
from toolkit.db.records import about
from toolkit.forms.selection import SelectionField, name_some
from toolkit.timeline import events_of
from warehouses.inspections.corrections import report_corrected
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.services import BARS_TO_A_WITHDRAWAL, InspectorForm, concluded, request_inspection

SLIP_FACTOR = 5
"""A report this many times off has the wrong unit, or has lost or gained a digit."""
ANYONE_CONCERNED = Who(
    Phrase("either side or exchange staff, for goods that count at an inspector's weight"),
    lambda actor, pickup: (
        (THE_OWNER | THE_FACILITY | EXCHANGE).includes(actor, pickup) and goes_by_inspector(pickup)
    ),
)


def unweighed(pickup: Pickup) -> list[Shipment]:
    """Uncertified, and with no inspector at work on them."""
    if not (loads := uncertified(pickup)):
        return []
    asked = Inspection.objects.filter(**about(pickup), state__in=Inspection.UNREPORTED)
    pending = set(asked.values_list("pk", flat=True))
    return [load for load in loads if load.inspection_id not in pending]


def _owner_picks_by(loads: Sequence[Shipment]) -> date:
    logged_on = min(load.logged_on or load.day for load in loads)
    return calendar().add_working_days(logged_on, TO_ANSWER.working_days)


def _open_to(actor: Actor, pickup: Pickup) -> list[Shipment]:
    """The exchange can still replace a request that was made in time and came to nothing."""
    by_factory = THE_FACILITY.includes(actor, pickup)
    return [
        load
        for load in unweighed(pickup)
        if actor.day <= last_day_to_weigh(pickup, load, by_factory=by_factory).value
        or (load.inspection_id and is_exchange(actor))
    ]


def _why_none_is_open(actor: Actor, pickup: Pickup) -> Refusal:
    if late := unweighed(pickup):
        last = last_day_to_weigh(pickup, late[-1], by_factory=THE_FACILITY.includes(actor, pickup))
        message = Phrase("The last day to ask for these loads to be weighed was %(day)s.", day=last.value)
        return Refusal(message, citation=last.citation)
    if asked := uncertified(pickup):
        message = Phrase(
            "%(inspection)s still waits for its report. "
            "Once it is overdue, the exchange can name another inspector.",
            inspection=asked[0].inspection,
        )
        return Refusal(message)
    return Refusal(Phrase("No load waits to be weighed."))


def _can_ask(actor: Actor, pickup: Pickup) -> None:
    if not (loads := _open_to(actor, pickup)):
        raise _why_none_is_open(actor, pickup)
    if THE_FACILITY.includes(actor, pickup) and actor.day <= (last := _owner_picks_by(loads)):
        raise Refusal(Phrase("The owner pays the inspector, and may pick it through %(day)s.", day=last))


class WeighingForm(InspectorForm):
    shipments = SelectionField(
        Shipment,
        label=_("Shipments to weigh"),
        required=False,
        help_text=_("Leave it empty for all that have no report."),
    )

    def prepare(self) -> None:
        super().prepare()
        waiting = Shipment.objects.filter(pk__in=[load.pk for load in _open_to(self.actor, self.subject)])
        self.choices_of("shipments").offer(waiting.order_by("day", "pk"))


@pickups.action(
    _("Request an inspection"),
    name="request-inspection",
    done=_("Inspection requested"),
    by=ANYONE_CONCERNED,
    states=Pickup.SHIPPING,
    check=_can_ask,
    form=WeighingForm,
    help=_("The weight in the report replaces the factory's, and warrants and charges follow it."),
    remedy=put_right_by("inspections/withdraw", "inspections/correct-report"),
)
def ask_to_weigh(
    actor: Actor, pickup: Pickup, *, inspector: Participant, shipments: Sequence[Shipment] = ()
) -> Inspection:
    waiting = _open_to(actor, pickup)
    if strangers := [one for one in shipments if one not in waiting]:
        message = Phrase("Not waiting to be weighed: %(shipments)s", shipments=name_some(strangers))
        raise Refusal(message, field="shipments")
    loads = [load for load in waiting if not shipments or load in shipments]
    inspection = request_inspection(
        actor,
        pickup,
        purpose=Purpose.OUTBOUND,
        inspector=inspector,
        origin=loads[0].origin,
        quantity=sum((load.quantity for load in loads), Decimal(0)),
        lot="–".join(dict.fromkeys((loads[0].number, loads[-1].number))),
        earliest_on=pickup.agreed_on,
    )
    for load in loads:
        load.inspection = inspection
    bulk_update_with_history(loads, Shipment, ["inspection"])
    text = Phrase(
        "%(inspector)s is asked to weigh %(shipments)s.", inspector=inspector, shipments=name_some(loads)
    )
    announce(actor, pickup, text)
    return inspection


def _not_the_owners_to_withdraw(actor: Actor, inspection: Inspection) -> Iterator[Problem]:
    """An over weight is charged only on a report, so the owner must not be able to head one off."""
    if inspection.subject_model is not Pickup or not THE_OWNER.includes(actor, inspection):
        return
    pickup, asker = inspection.subject, events_of(inspection)[0].user
    loads = list(pickup.shipments.filter(inspection=inspection, state=Shipment.State.LOGGED))
    is_anothers = asker is None or asker.participant_id in (pickup.facility.operator_id, the_exchange().pk)
    if loads and (is_anothers or actor.day > _owner_picks_by(loads)):
        message = Phrase(
            "The owner can withdraw only its own request to weigh, within its days to pick the inspector. "
            "Ask the exchange."
        )
        yield Problem(message, None, pickup.book.cite(pickup.book.require_factory().weighing))


BARS_TO_A_WITHDRAWAL.append(_not_the_owners_to_withdraw)


@pickups.waits
def _to_have_weighed(pickup: Pickup) -> list[Wait]:
    """The owner first. Then the factory, if it has an over weight to be paid for."""
    if pickup.state not in Pickup.SHIPPING or not (loads := unweighed(pickup)):
        return []
    label, due = _("Ask an inspector to weigh the loads"), _owner_picks_by(loads)
    if owners := until(label, pickup.owner_id, due, ask_to_weigh):
        if not pickup.shipments.filter(certified__lt=F("own_weight")).exists():
            return owners
        label = _("Ask an inspector to weigh the other loads: a report found less than the factory logged")
        return [replace(wait, label=label, quiet=False) for wait in owners]
    if not any(item.remaining < 0 for item in pickup.items_in_order()):
        return []
    label = _("Ask an inspector to weigh the loads, or their over weight is not paid for")
    last = min(last_day_to_weigh(pickup, load, by_factory=True).value for load in loads)
    return until(label, pickup.facility.operator_id, last, ask_to_weigh)


@receiver([concluded, report_corrected])
def follow_the_report(actor: Actor, inspection: Inspection, **_signal: Any) -> None:
    if inspection.subject_model is not Pickup:
        return
    with pickups.changing(actor, inspection.subject) as pickup:
        covered = list(pickup.shipments.filter(inspection=inspection).order_by("day", "pk"))
        loads = [load for load in covered if load.state == Shipment.State.LOGGED]
        is_news = inspection.weight != sum(load.certified or 0 for load in covered)
        if loads and inspection.weight and is_news and pickup.state in (*Pickup.RUNNING, *Pickup.ENDED):
            entry = Phrase("The weight in %(inspection)s", inspection=inspection)
            with keeping_the_owners_rights(actor, pickup), telling_the_cost(actor, pickup, entry):
                _take_weight(actor, pickup, loads, inspection.weight)
        if inspection.state == Inspection.State.FAILED:
            concerned = [pickup.owner_id, pickup.facility.operator_id, the_exchange().pk]
            notify(concerned, pickup, failure_of(pickup, inspection), once=f"failed {inspection.pk}")


def _take_weight(actor: Actor, pickup: Pickup, loads: Sequence[Shipment], weight: Decimal) -> None:
    own = [load.own_weight or load.quantity for load in loads]
    logged = sum(own, Decimal(0))
    if max(weight, logged) >= SLIP_FACTOR * min(weight, logged):
        message = Phrase(
            "The factory logged %(own)s t for these loads. Check the weight, and give it in tonnes. "
            "If it is right, the exchange must correct the loads first.",
            own=logged,
        )
        raise Refusal(message, field="weight")
    for load, stated, share in zip(loads, own, shares_by(weight, own), strict=True):
        load.own_weight, load.certified = stated, share
        mark_settled(actor, load, share, load.day)
        restate(actor, load, share, load.day)
    text = Phrase(
        "The inspector's weight counts: %(shipments)s weigh %(weight)s t. The factory had logged %(own)s t.",
        shipments=name_some(loads),
        weight=weight,
        own=logged,
    )
    announce(actor, pickup, text)
    _settle_within_limits(actor, pickup, loads)
    if beyond := weight - sum(load.quantity for load in loads):
        text = Phrase(
            "%(weight)s t of it are more than the warrants can take, and are left to the two sides.",
            weight=beyond,
        )
        announce(actor, pickup, text)


def _settle_within_limits(actor: Actor, pickup: Pickup, loads: Sequence[Shipment]) -> None:
    """A true report is not refused for being heavy. The last of its loads give up what does not fit."""
    while True:
        try:
            return settle(actor, pickup, agreed=True)
        except Overweight as refusal:
            day = refusal.loads[0].day
            last = next((one for one in reversed(loads) if one.quantity and one.day <= day), None)
            if last is None:
                raise
            restate(actor, last, max(last.quantity - refusal.excess, Decimal(0)), last.day)
