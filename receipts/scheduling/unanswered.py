"""What an application waits for until its plan is agreed. The factory's silence never ends it (R22)."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import Max
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_DECIDE
from receipts.agreements.hearing import pending_hearing
from receipts.agreements.models import is_negotiated
from receipts.pickups.application import confirm, pickups, run_out
from receipts.pickups.models import Pickup
from receipts.scheduling.offers import offer_days, open_offer, pick_day
from receipts.scheduling.places import first_fair_day, has_missed_its_day, waiting
from receipts.warrants.standstill import extended
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.waits import Wait
from toolkit.actors import Actor, current_actor
from toolkit.clock import DAY
from toolkit.forms.selection import name_some
from warehouses.facilities.daily_capacity import lowering
from warehouses.facilities.models import CapacityChange


@pickups.waits
def _awaiting_answer(pickup: Pickup) -> Iterator[Wait]:
    if pickup.state != Pickup.State.APPLIED or is_negotiated(pickup):
        return
    actor, due = current_actor(), extended(pickup, pickup.answer_by)
    read_on = actor.first_open_day
    factory, ways_out = pickup.facility.operator_id, ("confirm", "set-plan")
    if has_missed_its_day(pickup, read_on):
        label = _("Answer the pickup application: its day has passed, so offer others")
        yield Wait(label, factory, due, offer_days, otherwise=ways_out)
    else:
        yield Wait(_("Answer the pickup application"), factory, due, confirm, otherwise=ways_out)
    yield Wait(None, due=min(due.value, pickup.pickup_day), then=_count_the_silence)
    if due.value < read_on:
        yield Wait(
            _("The factory has not answered: confirm the plan in its place, or set another"),
            due=calendar().add_working_days(due.value, TO_DECIDE.working_days),
            otherwise=("confirm", "offer"),
        )


def _count_the_silence(night: Actor, pickup: Pickup) -> None:
    day = night.day
    if day <= max(pickup.pickup_day, extended(pickup, pickup.answer_by.value)):
        return
    if not pickup.silences.filter(last__gte=day - DAY).update(last=day):
        pickup.silences.create(first=day, last=day)


@pickups.waits
def _awaiting_choice(pickup: Pickup) -> Iterator[Wait]:
    if pickup.state == Pickup.State.OFFERED:
        label = _("Pick an offered day, or ask for another plan")
        yield Wait(label, pickup.owner_id, _last_day_to_choose(pickup), pick_day, then=_end_unless_referred)


def _last_day_to_choose(pickup: Pickup) -> date:
    """An offer of days that are all but gone must not be a way to end the application."""
    offer = open_offer(pickup)
    dismissed = pickup.hearings.aggregate(day=Max("ended_on"))["day"] or offer.made_on
    return extended(pickup, max(offer.last_day, first_fair_day(max(offer.made_on, dismissed))))


def _end_unless_referred(night: Actor, pickup: Pickup) -> None:
    if not pending_hearing(pickup):
        run_out(night, pickup)


@receiver(lowering)
def answer_before_lowering(actor: Actor, change: CapacityChange, **_signal: Any) -> None:
    """Otherwise a factory could stay silent until its capacity was cut, and then plead that it is full."""
    asked = waiting(change.facility, change.product).filter(
        plan__day__range=(change.effective_from, change.last_day or date.max)
    )
    if ignored := [one for one in asked.distinct().order_by("pk") if one.answer_by.value < actor.day]:
        book = ignored[0].book
        message = Phrase(
            "The factory has not answered %(pickups)s, for those days. Confirm or set their plans first.",
            pickups=name_some(ignored),
        )
        raise Refusal(message, citation=book.cite(book.require_factory().answer, readings=("R22",)))
