"""The owner contests a shipment's day, its weight, or its having happened (R23)."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from disputes.objections.models import Objection
from disputes.sources.pickups import source_of
from disputes.windows.periods import windows_of
from exchange.calendar.current import calendar
from exchange.corrections.inputs import from_json
from exchange.corrections.kinds import correction, open_corrections
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm, withdraw
from exchange.participants.access import THE_OWNER, party
from receipts.pickups.application import pickups
from receipts.pickups.assessment import facts_of
from receipts.pickups.blame import record_attendance
from receipts.pickups.handover import handed_over_on
from receipts.pickups.models import Pickup, Shipment
from receipts.pickups.safeguards import keeping_the_owners_rights
from receipts.pickups.settled_loads import mark_settled
from receipts.pickups.settlement import settle
from receipts.pickups.shipment_checks import shipping_day_problems
from receipts.pickups.shipping import announce_change, restate, shipments, still_by_the_record
from rulebook.errors import Refusal, refuse_if_any
from rulebook.objections import last_day
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.action import Reply
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.fields import DayField, QuantityField
from toolkit.forms.selection import SelectionField, name_some
from toolkit.timeline import record

DENY = "deny-shipments"
HELP = _(
    "The factory agrees, or else the exchange decides. "
    "If it shows a shortfall too late for you to terminate, you are given time to do so."
)


def last_day_to_contest(pickup: Pickup) -> Working[date] | None:
    """None while goods are still leaving."""
    start = handed_over_on(pickup)
    if start is None:
        return None
    ends = [window.last_day for window in windows_of(source_of(pickup), start) if window.start]
    own = last_day(pickup.book, calendar(), Objection.Kind.FACTORY, start)
    return max([own, *ends], key=lambda end: end.value)


def _in_time(actor: Actor, pickup: Pickup) -> None:
    if not pickup.shipments.exists():
        raise Refusal(Phrase("No shipment has been logged."))
    limit = None if pickup.state in Pickup.RUNNING else last_day_to_contest(pickup)
    if limit and actor.day > limit.value:
        message = Phrase(
            "The last day to contest a shipment was %(day)s. You can still use “Refer to the exchange”.",
            day=limit.value,
        )
        raise Refusal(message, citation=limit.citation)


class ContestForm(CorrectionForm):
    came_on = DayField(
        label=_("Your collector first came on"),
        required=False,
        help_text=_("Give it if you did not check in, since only a load on record proves that you came."),
    )

    def prepare_page(self) -> None:
        pickup = getattr(self.subject, "pickup", self.subject)
        if not pickup.arrived_on and (came_on := facts_of(pickup).came_on):
            self.initial["came_on"] = came_on


class DenialForm(ContestForm):
    field_order = ("shipments",)

    shipments = SelectionField(Shipment, label=_("Shipments that nobody collected"))

    def prepare(self) -> None:
        logged = self.subject.shipments.filter(state=Shipment.State.LOGGED)
        self.choices_of("shipments").offer(logged.order_by("day", "pk"))


def _open_denial(pickup: Pickup) -> Correction | None:
    found: Correction | None = open_corrections(pickup).filter(kind=f"{Pickup.slug}/{DENY}").first()
    return found


@correction(
    pickups,
    _("Deny shipments"),
    name=DENY,
    by=THE_OWNER,
    states=(*Pickup.RUNNING, *Pickup.ENDED),
    check=_in_time,
    form=DenialForm,
    help=HELP,
)
def deny_shipments(
    actor: Actor,
    pickup: Pickup,
    asked: Correction,
    *,
    shipments: Sequence[Shipment],
    came_on: date | None = None,
) -> None:
    if strangers := [one for one in shipments if one.pickup_id != pickup.pk]:
        message = Phrase("Not shipped under this pickup: %(shipments)s", shipments=name_some(strangers))
        raise Refusal(message, field="shipments")
    logged = [one for one in shipments if one.state == Shipment.State.LOGGED]
    conceded = any(one.cut_on and one.cut_on >= asked.opened_on for one in shipments)
    if not (logged or conceded or came_on):
        message = Phrase("Those are void already. If they were logged again, name the new shipments.")
        raise Refusal(message, field="shipments")
    with keeping_the_owners_rights(actor, pickup):
        for shipment in logged:
            mark_settled(actor, shipment, Decimal(0), shipment.day)
            restate(actor, shipment, Decimal(0), shipment.day)
            record(actor, shipment, Phrase("Corrected under %(correction)s", correction=asked))
        _settle_with_attendance(actor, pickup, came_on)


def _has_a_denial(actor: Actor, pickup: Pickup) -> None:
    if not _open_denial(pickup):
        raise Refusal(Phrase("No denial awaits a decision. Use “Deny shipments”."))


@pickups.action(
    _("Add to the denial"),
    done=_("Denial widened"),
    by=THE_OWNER,
    states=deny_shipments.states,
    check=_has_a_denial,
    form=DenialForm,
    corrects=True,
    help=_("One denial of all these loads takes the place of the one that awaits a decision."),
    remedy=put_right_by("corrections/withdraw", "corrections/contest"),
)
def add_to_denial(
    actor: Actor,
    pickup: Pickup,
    *,
    shipments: Sequence[Shipment],
    reason: str,
    came_on: date | None = None,
    evidence: Sequence[Any] = (),
) -> Reply:
    """The denial gets a new number, so that the factory never agrees to more than it has read."""
    earlier: Any = _open_denial(pickup)
    named = from_json(earlier.inputs)
    withdraw(actor, earlier)
    reply: Reply = deny_shipments(
        actor,
        pickup,
        shipments=list(dict.fromkeys([*named["shipments"], *shipments])),
        came_on=came_on or named.get("came_on"),
        reason=f"{reason}\n{earlier}: {earlier.reason}",
        evidence=evidence,
    )
    record(actor, earlier, Phrase("Taken up in %(correction)s", correction=reply.subject))
    return reply


class DayAndWeightForm(CorrectionForm):
    edits = True
    field_order = ("day", "quantity")

    day = DayField(label=_("Shipped on"), required=False)
    quantity = QuantityField(
        label=_("Weight (t)"), required=False, min_value=Decimal(0), help_text=_("0 if nothing left.")
    )


class ShipmentContestForm(DayAndWeightForm, ContestForm):
    pass


def _can_contest(actor: Actor, shipment: Shipment) -> None:
    still_by_the_record(actor, shipment)
    _in_time(actor, shipment.pickup)


@correction(
    shipments,
    _("Contest the shipment"),
    name="contest",
    by=party(Phrase("the owner or its member"), "pickup__owner"),
    check=_can_contest,
    form=ShipmentContestForm,
    costs=lambda shipment, _inputs: shipment.pickup.facility.operator,
    part_of=lambda shipment: shipment.pickup,
    help=HELP,
)
def contest_shipment(actor: Actor, shipment: Shipment, asked: Correction, **claimed: Any) -> None:
    restate_as_asked(actor, shipment, asked, **claimed)


def restate_as_asked(
    actor: Actor,
    shipment: Shipment,
    asked: Correction,
    *,
    day: date | None = None,
    quantity: Decimal | None = None,
    came_on: date | None = None,
) -> None:
    """A weight for a void shipment contests its voiding."""
    day, quantity = day or shipment.day, shipment.quantity if quantity is None else quantity
    if quantity == shipment.quantity and (day == shipment.day or not quantity):
        raise Refusal(Phrase("That is what is recorded."), field="quantity")
    with pickups.changing(actor, shipment.pickup) as pickup:
        shipment.pickup = pickup
        still_by_the_record(actor, shipment)
        refuse_if_any(shipping_day_problems(actor, pickup, day))
        announce_change(actor, shipment, Phrase("corrected"), asked.reason)
        with keeping_the_owners_rights(actor, pickup):
            mark_settled(actor, shipment, quantity, day)
            restate(actor, shipment, quantity, day)
            _settle_with_attendance(actor, pickup, came_on)
    shipment.refresh_from_db(fields=["counted"])


def _settle_with_attendance(actor: Actor, pickup: Pickup, came_on: date | None) -> None:
    if came_on and came_on < (pickup.arrived_on or date.max):
        record_attendance(actor, pickup, came_on, field="came_on")
    settle(actor, pickup, agreed=True)
