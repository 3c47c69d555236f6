"""A factory's daily capacity changes only with the exchange's approval, and never for days gone by."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import ENDS_A_REQUEST, put_right_by
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.db.locking import lock_one
from toolkit.forms.fields import ReasonForm
from warehouses.facilities.forms import CapacityChangeForm
from warehouses.facilities.models import Capacity, CapacityChange
from warehouses.facilities.services import A_FACTORY, require_approved

State = CapacityChange.State
changes = Process(CapacityChange, ends=(State.APPROVED, State.REJECTED, State.WITHDRAWN))
lowering = Signal()
"""Sent with `actor` and the `change` that is about to lower a capacity. A receiver may refuse."""
OPEN = (State.APPLIED,)


@changes.start(
    _("Apply to change the daily capacity"),
    done=_("Change applied for"),
    by=A_FACTORY,
    form=CapacityChangeForm,
    remedy=put_right_by("withdraw"),
)
def apply_for_daily_capacity(actor: Actor, **terms: Any) -> CapacityChange:
    change = CapacityChange(**terms)
    THE_FACILITY.require(actor, change)
    if change.effective_from < actor.day:
        raise Refusal(Phrase("A change must be applied for in advance."), field="effective_from")
    if change.last_day and change.last_day < change.effective_from:
        raise Refusal(Phrase("The last day is before the first."), field="last_day")
    require_approved(change.facility, change.product, change.effective_from)
    change.save()
    return change


def _not_over(actor: Actor, change: CapacityChange) -> None:
    if change.last_day and change.last_day < actor.day:
        raise Refusal(Phrase("Its last day, %(day)s, has passed.", day=change.last_day))


@changes.action(
    _("Approve"),
    done=_("Approved"),
    by=EXCHANGE,
    states=OPEN,
    check=_not_over,
    help=_("If its first day has passed, it applies from today. Plans already agreed stand."),
    remedy=put_right_by("facilities/set-capacity", "new"),
)
def approve(actor: Actor, change: CapacityChange) -> None:
    facility = lock_one(change.facility)
    change.effective_from = max(change.effective_from, actor.day)
    require_approved(facility, change.product, change.effective_from)
    affected = facility.capacities.filter(product=change.product, effective_from__gte=change.effective_from)
    if change.last_day:
        _begin_period(change, change.last_day + DAY)
        affected = affected.filter(effective_from__lte=change.last_day)
    _begin_period(change, change.effective_from)
    if affected.filter(daily__gt=change.daily).exists():
        lowering.send(CapacityChange, actor=actor, change=change)
    for capacity in affected:
        capacity.daily = change.daily
        capacity.save()
    change.state = State.APPROVED
    text = Phrase(
        "The daily capacity is %(daily)s t from %(day)s.", daily=change.daily, day=change.effective_from
    )
    notify([facility.operator_id], change, text)


def _begin_period(change: CapacityChange, day: date) -> None:
    """Give the capacity that holds on this day a row that starts on it."""
    held = change.facility.capacity_on(change.product, day)
    if held and held.effective_from != day:
        Capacity.objects.create(
            facility=change.facility,
            product=change.product,
            effective_from=day,
            approved=held.approved,
            daily=held.daily,
        )


@changes.action(
    _("Reject"),
    done=_("Rejected"),
    by=EXCHANGE,
    states=OPEN,
    form=ReasonForm,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def reject(actor: Actor, change: CapacityChange, *, reason: str) -> None:
    change.state = State.REJECTED
    notify(
        [change.facility.operator_id], change, Phrase("The change was rejected: %(reason)s", reason=reason)
    )


@changes.action(
    _("Withdraw"), done=_("Withdrawn"), by=THE_FACILITY, states=OPEN, danger=True, remedy=ENDS_A_REQUEST
)
def withdraw(actor: Actor, change: CapacityChange) -> None:
    change.state = State.WITHDRAWN


@changes.waits
def _waits(change: CapacityChange) -> Iterator[Wait]:
    if change.state == State.APPLIED:
        yield Wait(
            _("Decide on the daily capacity"), None, change.effective_from, approve, otherwise=("withdraw",)
        )
