"""Acting on a pickup's assessment: posting its charges, and ending it."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_ANSWER
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import Charge, charge_kind
from exchange.market.prices import import_prices, prices_changed
from exchange.notices.services import notify
from receipts.agreements.consent import set_proposal_aside
from receipts.pickups.application import pickups
from receipts.pickups.assessment import assess_stage, stages_of
from receipts.pickups.goods_money import settle_goods
from receipts.pickups.models import Pickup, PickupWarrant
from receipts.pickups.serving import serve, terminated_of
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from rulebook.pickup import Assessment
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.process import Wait
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import Actor
from toolkit.db.records import about
from toolkit.timeline import record
from toolkit.wording import Text
from warehouses.guarantees.cover import cny, flag_overreach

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


def settle(actor: Actor, pickup: Pickup, *, agreed: bool = False) -> None:
    """Bring warrants, charges and state in line with the facts. Today counts once nothing is left to ship."""
    if pickup.state not in (*Pickup.RUNNING, *Pickup.ENDED):
        settle_goods(actor, pickup, list(pickup.items.select_related("warrant")))
        return
    ended_day = actor.last_ended_day
    # Only a correction reopens a warrant, and a night makes none.
    closed = (
        set() if actor.closing else set(pickup.items.exclude(closed_on=None).values_list("pk", flat=True))
    )
    was_terminated = terminated_of(pickup.items_in_order()) if pickup.price_day else Decimal(0)
    items = serve(actor, pickup, ended_day, agreed=agreed)
    if items is None:
        if not actor.closing:
            text = _("This is on record. Its effect on warrants and charges waits until the freeze ends.")
            announce(actor, pickup, text)
        return
    as_of = actor.day if all(item.closed_on for item in items) else ended_day
    assessments = [assess_stage(actor, pickup, stage, as_of) for stage in stages_of(pickup)]
    if not pickup.refund_agreed:
        _post_charges(actor, pickup, assessments)
    found = assessments[-1]
    _follow_termination(actor, pickup, found, was_terminated)
    _follow_lapse(actor, pickup, found)
    was = pickup.state
    if found.lapsed:
        pickup.state = State.LAPSED
    elif not found.outstanding:
        pickup.state = State.TERMINATED if found.terminated else State.COMPLETED
    else:
        pickup.state = State.CONFIRMED if as_of < found.window_end or found.accruing else State.STALLED
    if pickup.state != was:
        pickup.stopped_on = None if pickup.state == State.CONFIRMED else actor.day
    settle_goods(actor, pickup, items, reopened=was in Pickup.ENDED)
    if any(item.pk in closed and not item.closed_on for item in items):
        cause = Phrase("A correction of %(pickup)s has restored warrants.", pickup=pickup)
        flag_overreach(pickup.facility, pickup.product, actor.day, cause)


def debts_of(pickup: Pickup, found: Assessment) -> list[tuple[str, Any, Any, Any]]:
    """Each kind of charge, with its payer, its payee and its working."""
    owner, factory = pickup.owner, pickup.facility.operator
    return [
        (LATE_FEE, owner, factory, found.late_fee),
        (LAPSE_FEE, owner, factory, found.lapse_fee),
        (COMPENSATION, factory, owner, found.compensation),
        (TERMINATION_REFUND, factory, owner, found.termination_refund),
    ]


def _post_charges(actor: Actor, pickup: Pickup, assessments: Sequence[Assessment]) -> None:
    """Each plan has charges of its own. Those of a plan that a correction left nothing for are taken back."""
    needless = Working(Decimal("0.00"), Phrase("Nothing was left to ship under this plan"))
    owed = []
    for index in range(_plans_charged(pickup)):
        ran = index < len(assessments)
        for kind, payer, payee, working in debts_of(pickup, assessments[index if ran else -1]):
            computed = not pickup.amounts_agreed or (kind == TERMINATION_REFUND and ran)
            if computed and working.value is not None:
                part = f"plan {index + 1}" if index else ""
                owed.append(Owed(pickup, kind, payer, payee, working if ran else needless, part))
    set_charges(actor, owed)


def _plans_charged(pickup: Pickup) -> int:
    """A plan that followed a freeze is gone once the freeze is struck out, but its charges are not."""
    charged = Charge.objects.filter(**about(pickup), part__startswith="plan ")
    parts = charged.values_list("part", flat=True) if pickup.barred else ()
    return max([pickup.earlier_plans.count() + 1, *(int(part.split()[1]) for part in parts)])


def _follow_lapse(actor: Actor, pickup: Pickup, found: Assessment) -> None:
    if found.lapsed == (pickup.state == State.LAPSED):
        return
    if not found.lapsed:
        text = _("The lapse is undone: the owner did come in the window.")
    elif found.lapse_cancels:
        text = _("The owner never came. The warrants are cancelled, and the goods turn to spot.")
    else:
        text = _("The owner never came. The warrants stay locked until the two sides file an agreement.")
    announce(actor, pickup, text)


def _follow_termination(actor: Actor, pickup: Pickup, found: Assessment, before: Decimal) -> None:
    unpriced = found.termination_refund.value is None and not pickup.refund_agreed
    pickup.awaited_price = found.price_contract if unpriced else ""
    if found.terminated and not pickup.price_day:
        text = Phrase("The termination took effect for %(quantity)s t.", quantity=found.terminated)
        announce(actor, pickup, text)
    elif pickup.price_day and not found.terminated:
        announce(actor, pickup, _("The termination is undone: it no longer covers any goods."))
    elif found.terminated != before:
        text = Phrase(
            "The termination now covers %(quantity)s t, not %(before)s t.",
            quantity=found.terminated,
            before=before,
        )
        announce(actor, pickup, text)
    pickup.price_day = found.price_day if found.terminated else None


def announce(actor: Actor, pickup: Pickup, text: Text) -> None:
    record(actor, pickup, text)
    notify([pickup.owner_id, pickup.facility.operator_id], pickup, text)


@receiver(prices_changed)
def reprice_terminations(actor: Actor, days: set[date], **_signal: Any) -> None:
    # A termination whose night has not been run yet has no price day so far.
    unseen = Pickup.objects.filter(termination_lodged_on__isnull=False, wake_on__lt=actor.day)
    for found in (Pickup.objects.filter(price_day__in=days) | unseen).order_by("pk"):
        with pickups.changing(actor, found) as pickup:
            if pickup.price_day in days:
                before = _refund_of(pickup)
                settle(actor, pickup)
                if (after := _refund_of(pickup)) != before:
                    text = Phrase(
                        "At the price of %(day)s, the refund is %(amount)s CNY. It stood at %(before)s CNY.",
                        day=pickup.price_day,
                        amount=cny(after),
                        before=cny(before),
                    )
                    announce(actor, pickup, text)
                    if before:
                        set_proposal_aside(actor, pickup, _("a corrected price"))


def _refund_of(pickup: Pickup) -> Decimal:
    refunds = Charge.objects.filter(**about(pickup), kind=TERMINATION_REFUND)
    return sum(refunds.values_list("amount", flat=True), Decimal(0))


@pickups.waits
def _each_night(pickup: Pickup) -> Iterator[Wait]:
    if pickup.state == State.CONFIRMED:
        earlier = list(pickup.earlier_plans.all())
        yield Wait(None, due=earlier[-1].through if earlier else pickup.pickup_day, then=settle)
    if pickup.awaited_price:
        label = Phrase(
            "Import the settlement price of %(contract)s on %(day)s: a termination refund waits for it",
            contract=pickup.awaited_price,
            day=pickup.price_day,
        )
        yield Wait(label, None, TO_ANSWER, import_prices, otherwise=LAST_RESORT)
