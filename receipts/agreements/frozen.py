"""A freeze stops a running pickup. What accrued stands, and a new plan follows the freeze (R24).

The plan is replaced by one that is always kept ahead of today, so nothing falls due meanwhile. As the freeze
ends, that plan is given its real days. They bind unless the two sides agree on others, so neither gains by
silence.
"""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import Max
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from receipts.agreements.after_a_freeze import first_day_after, plan_from
from receipts.agreements.consent import set_proposal_aside
from receipts.agreements.void_freezes import undo_void_freezes
from receipts.freezes.corrections import struck_out
from receipts.freezes.models import Freeze
from receipts.pickups.application import call_off, pickups
from receipts.pickups.assessment import facts_of
from receipts.pickups.models import Pickup
from receipts.pickups.replanning import earliest_new_day, left_to_ship, replace_plan
from receipts.pickups.settlement import announce, settle
from receipts.pickups.stakes import at_worst, refund_for
from receipts.pickups.stoppages import last_line, orders_in
from receipts.scheduling.plans import Plan, as_rows
from receipts.warrants.calling_off import making_way
from receipts.warrants.models import Movement, Standstill
from receipts.warrants.standstill import UnderAFreeze, resumed, standstills_of, stopped
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.wording import as_phrase

KEPT_AHEAD = 90 * DAY
AGREED = (*Pickup.RUNNING, *Pickup.ENDED)


def _takes_a_new_plan(pickup: Pickup, standstill: Standstill) -> bool:
    """Not once a termination has taken effect, or may yet after the window: a new plan would undo it."""
    since = standstill.since
    terminable = pickup.termination_lodged_on or since <= pickup.terminate_by.value
    decided = pickup.price_day or (terminable and pickup.window_end.value < since)
    stands = decided or standstill.set_aside.get("plan_stands")
    return pickup.state == Pickup.State.CONFIRMED and not stands and bool(left_to_ship(pickup))


def _set_plan(pickup: Pickup, plan: Plan) -> None:
    """In place of the present plan's days, leaving those that ran under earlier ones."""
    replaced = pickup.earlier_plans.last()
    pickup.plan.filter(day__gt=replaced.through if replaced else date.min).delete()
    for day, quantity in sorted(plan.items()):
        pickup.plan.create(day=day, quantity=quantity)
    pickup.pickup_day, pickup.arrived_on, pickup.termination_lodged_on = min(plan), None, None
    pickup.read_afresh()


def _is_postponed(pickup: Pickup, standstill: Standstill) -> bool:
    """False again if the two sides have since agreed on a plan of their own."""
    return standstill.set_aside.get("postponed_to") == str(pickup.pickup_day)


def _postpone(actor: Actor, pickup: Pickup) -> None:
    standstill = standstills_of(pickup)[-1]
    plan = plan_from(actor, pickup, actor.day + KEPT_AHEAD, left_to_ship(pickup))
    if _is_postponed(pickup, standstill):
        _set_plan(pickup, plan)
    else:
        pickup.read_afresh()
        text = _(
            "A freeze has stopped the pickup. The new plan's days are provisional until the freeze ends."
        )
        announce(actor, pickup, text)
        _tell_what_falls(actor, pickup)
        standstill.set_aside["replaced"] = replace_plan(actor, pickup, as_rows(plan), standstill.since).pk
        settle(actor, pickup)
    standstill.set_aside["postponed_to"] = str(pickup.pickup_day)
    standstill.save()


def _tell_what_falls(actor: Actor, pickup: Pickup) -> None:
    if pickup.termination_lodged_on:
        worst = at_worst(pickup, facts_of(pickup), actor.day)
        text = Phrase(
            "The termination lodged on %(day)s falls with the plan: %(quantity)s t, whose refund is "
            "%(refund)s. It holds again if the freeze is struck out. Otherwise it must be lodged anew.",
            day=pickup.termination_lodged_on,
            quantity=worst.terminated,
            refund=refund_for(pickup, worst.terminated, worst.price_contract, actor.day),
        )
        announce(actor, pickup, text)


@receiver(stopped, sender=Pickup)
def stop(actor: Actor, case: Pickup, standstill: Standstill, **_signal: Any) -> None:
    """A plan that has not begun stands, if the freeze ends in time."""
    if case.state in Pickup.RUNNING:
        standstill.last_days = []
    standstill.set_aside["first_line"] = _first_line(case)
    standstill.save()
    case.barred = [*case.barred, [str(earliest_new_day(actor, case)), None]]
    if _takes_a_new_plan(case, standstill) and case.pickup_day <= actor.day:
        _postpone(actor, case)


def _first_line(pickup: Pickup) -> int:
    """The freeze has just written the last line of each warrant that it took."""
    lines = Movement.objects.filter(warrant__claim_key=pickup.key, warrant__overlying_freeze__gt="")
    return int(
        min(lines.order_by().values("warrant").annotate(last=Max("pk")).values_list("last", flat=True))
    )


def _each_night(pickup: Pickup) -> Iterator[Wait]:
    standstill = standstills_of(pickup)[-1]
    if _takes_a_new_plan(pickup, standstill):
        yield Wait(None, due=pickup.pickup_day - DAY, then=_postpone)
    if _is_postponed(pickup, standstill):
        # If goods had left on the day of the freeze, that day still ends under the old plan.
        yield Wait(None, due=standstill.since, then=settle)


@receiver(resumed, sender=Pickup)
def resume(actor: Actor, case: Pickup, standstill: Standstill, **_signal: Any) -> None:
    last = str(actor.last_ended_day)
    case.barred = [[first, until or last] for first, until in case.barred]
    standstill.set_aside["last_line"] = last_line(case)
    follows = case.state == Pickup.State.CONFIRMED and _is_postponed(case, standstill) and left_to_ship(case)
    if follows:
        _set_plan(case, plan_from(actor, case, first_day_after(case, actor.day), left_to_ship(case)))
        standstill.set_aside["postponed_to"] = str(case.pickup_day)
    standstill.save()
    if case.state not in AGREED:
        return
    if not (any(order.void for order in orders_in(case, standstill)) and undo_void_freezes(actor, case)):
        # Rulings and corrections may have waited for this.
        priced_before = case.price_day
        settle(actor, case, agreed=True)
        if case.price_day != priced_before:
            set_proposal_aside(actor, case, _("a change to a freeze"))
    if follows and case.state == Pickup.State.CONFIRMED and _is_postponed(case, standstill):
        text = Phrase(
            "The freeze has ended. The pickup day for what is left is %(day)s, unless a new plan is agreed.",
            day=case.pickup_day,
        )
        announce(actor, case, text)


@receiver(struck_out)
def restore_plan(actor: Actor, freeze: Freeze, **_signal: Any) -> None:
    """Also for a pickup that has ended since, unless it was by agreement."""
    over = Pickup.objects.filter(items__warrant__in=freeze.warrants)
    for given in over.filter(state__in=(*AGREED, Pickup.State.APPLIED)).distinct().order_by("pk"):
        with pickups.changing(actor, given) as pickup:
            if pickup.state == Pickup.State.APPLIED:
                _give_no_time_to_answer(pickup)
            elif pickup.state in AGREED and pickup.barred:
                undo_void_freezes(actor, pickup)


def _give_no_time_to_answer(pickup: Pickup) -> None:
    for standstill in standstills_of(pickup):
        orders = orders_in(pickup, standstill)
        if all(order.void and order.author_id == pickup.facility.operator_id for order in orders):
            standstill.last_days = []
            standstill.save()


@receiver(making_way, sender=Pickup)
def drop_application(actor: Actor, case: Pickup, reason: str, **_signal: Any) -> None:
    """A running pickup has debts on both sides, and ends only by an agreement."""
    if case.state in (Pickup.State.APPLIED, Pickup.State.OFFERED):
        text = _("Pickup withdrawn")
        call_off(actor, case, text)
        announce(actor, case, Phrase("%(event)s: %(reason)s", event=as_phrase(text), reason=reason))


def _surely_unfrozen(pickup: Pickup) -> bool:
    running = pickup.is_read_ahead and pickup.state in (*Pickup.RUNNING, *Pickup.ENDED)
    return running and not any(item.warrant.frozen for item in pickup.items.all())


pickups.under_a_freeze = UnderAFreeze(
    held_up=("announce-trucks", "check-in", "ship", "ship-many"),
    meanwhile=("terminate",),
    each_night=_each_night,
    surely_unfrozen=_surely_unfrozen,
)
