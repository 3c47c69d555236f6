"""Acting on a pickup's assessment: posting its charges, and ending it."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import charge_kind
from exchange.market.prices import import_prices, prices_changed
from exchange.notices.services import notify
from receipts.pickups.application import pickups
from receipts.pickups.assessment import assessment_of
from receipts.pickups.models import Pickup, PickupWarrant
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from rulebook.pickup import Assessment
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.timeline import record
from toolkit.wording import Text

State = Pickup.State
LATE_FEE = charge_kind("late_fee", _("Late fee"))
LAPSE_FEE = charge_kind("lapse_fee", _("Fee for a lapsed pickup"))
COMPENSATION = charge_kind("compensation", _("Compensation"))
TERMINATION_REFUND = charge_kind("termination_refund", _("Termination refund"))


def open_items(pickup: Pickup) -> list[PickupWarrant]:
    return list(pickup.items.filter(closed_on=None).select_related("warrant").order_by("warrant"))


def close_items(actor: Actor, pickup: Pickup, items: Sequence[PickupWarrant], day: date, text: Text) -> None:
    """Cancel the warrants of these items."""
    if items:
        PickupWarrant.objects.filter(pk__in=[item.pk for item in items]).update(closed_on=day)
        journal.move(
            actor, lock_warrants(actor, (item.warrant for item in items)), text, pickup, **journal.CANCELLED
        )


def settle(actor: Actor, pickup: Pickup) -> None:
    """Post what is owed for the days that have ended. Today counts once nothing is left to ship."""
    day_is_over = actor.closing or not pickup.items.filter(closed_on=None).exists()
    as_of = actor.day if day_is_over else actor.day - DAY
    found = assessment_of(actor, pickup, as_of)
    if not pickup.amounts_agreed:
        _post_charges(actor, pickup, found)
    if found.terminated:
        _terminate(actor, pickup, found)
    if pickup.state not in Pickup.RUNNING:
        return
    if found.lapsed:
        _lapse(actor, pickup, found)
    elif not found.outstanding:
        pickup.state = State.TERMINATED if found.terminated else State.COMPLETED
    elif as_of >= found.window_end:
        pickup.state = State.CONFIRMED if found.accruing else State.STALLED


def _post_charges(actor: Actor, pickup: Pickup, found: Assessment) -> None:
    owner, factory = pickup.owner, pickup.facility.operator
    debts: list[tuple[str, Any, Any, Any]] = [
        (LATE_FEE, owner, factory, found.late_fee),
        (LAPSE_FEE, owner, factory, found.lapse_fee),
        (COMPENSATION, factory, owner, found.compensation),
        (TERMINATION_REFUND, factory, owner, found.termination_refund),
    ]
    set_charges(actor, [Owed(pickup, *debt) for debt in debts if debt[-1].value is not None])


def _lapse(actor: Actor, pickup: Pickup, found: Assessment) -> None:
    pickup.state = State.LAPSED
    if found.lapse_cancels:
        text = _("The owner never came. The warrants are cancelled, and the goods turn to spot.")
        close_items(actor, pickup, open_items(pickup), actor.day, _("Cancelled: the pickup lapsed"))
    else:
        text = _("The owner never came. The warrants stay locked until the two sides file an agreement.")
    _announce(actor, pickup, text)


def _terminate(actor: Actor, pickup: Pickup, found: Assessment) -> None:
    pickup.awaited_price = found.price_contract if found.termination_refund.value is None else ""
    first_time = pickup.price_day is None
    pickup.price_day = found.price_day
    if not first_time:
        return
    items, left = open_items(pickup), found.terminated
    for item in reversed(items):
        item.terminated = min(item.remaining, left)
        left -= item.terminated
    PickupWarrant.objects.bulk_update(items, ["terminated"], batch_size=500)
    ended = [item for item in items if item.remaining == Decimal(0)]
    close_items(actor, pickup, ended, actor.day, _("Cancelled: the owner terminated the pickup"))
    _announce(
        actor, pickup, Phrase("The termination took effect for %(quantity)s t.", quantity=found.terminated)
    )


def _announce(actor: Actor, pickup: Pickup, text: Text) -> None:
    record(actor, pickup, text)
    notify([pickup.owner_id, pickup.facility.operator_id], pickup, text)


@receiver(prices_changed)
def reprice_terminations(actor: Actor, days: set[date], **_signal: Any) -> None:
    # A termination whose night has not been run yet has no price day so far.
    unseen = Pickup.objects.filter(termination_lodged_on__isnull=False, wake_on__lt=actor.day)
    for found in (Pickup.objects.filter(price_day__in=days) | unseen).order_by("pk"):
        with pickups.changing(actor, found) as pickup:
            if pickup.price_day in days:
                settle(actor, pickup)


@pickups.waits
def _each_night(pickup: Pickup) -> Iterator[Wait]:
    if pickup.state == State.CONFIRMED:
        yield Wait(None, due=pickup.pickup_day, then=settle)
    if pickup.awaited_price:
        label = Phrase(
            "Import the settlement price of %(contract)s on %(day)s: a termination refund waits for it",
            contract=pickup.awaited_price,
            day=pickup.price_day,
        )
        yield Wait(label, None, action=import_prices)
