"""A freeze stops a running pickup. What accrued stands, and a new plan follows the freeze (R24).

The plan is replaced by one that is always kept ahead of today, so nothing falls due meanwhile. As the freeze
ends, that plan is given its real days. They bind unless the two sides agree on others, so neither gains by
silence.
"""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_ANSWER
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import charge_kind
from receipts.freezes.corrections import struck_out
from receipts.freezes.execution import making_way
from receipts.freezes.models import Freeze
from receipts.pickups.application import apply_by, call_off, pickups
from receipts.pickups.assessment import assessment_of
from receipts.pickups.models import Pickup
from receipts.pickups.replanning import left_to_ship, replan
from receipts.pickups.settlement import announce, settle
from receipts.scheduling.capacity import Diary
from receipts.scheduling.plans import Plan, as_rows
from receipts.warrants.models import Standstill
from receipts.warrants.standstill import UnderAFreeze, is_frozen, resumed, standstills_of, stopped
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.process import Wait
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.wording import as_phrase

KEPT_AHEAD = 90 * DAY
FROZEN_DAYS = charge_kind("late_fee_returned", _("Late fee returned for a freeze"))


def _takes_a_new_plan(pickup: Pickup, today: date) -> bool:
    """Not once a termination has taken effect, or may yet by a ruling: a new plan would undo it."""
    decided = pickup.price_day or (pickup.termination_lodged_on and pickup.window_end.value < today)
    return pickup.state == Pickup.State.CONFIRMED and not decided


def _plan_from(actor: Actor, pickup: Pickup, first_day: date) -> Plan:
    """At the pace agreed before, on the first days for which the factory has room."""
    left, pace = left_to_ship(pickup), max(pickup.plan.values_list("quantity", flat=True))
    diary = Diary.lock_for(pickup, actor.day)
    return diary.earliest_plan(left, first_day, most_a_day=pace) or {first_day: left}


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
    standstill, plan = standstills_of(pickup)[-1], _plan_from(actor, pickup, actor.day + KEPT_AHEAD)
    if _is_postponed(pickup, standstill):
        _set_plan(pickup, plan)
    else:
        lodged_on = pickup.termination_lodged_on
        pickup.read_afresh()
        replan(actor, pickup, as_rows(plan))
        replaced = max(pickup.earlier_plans.values_list("pk", flat=True))
        standstill.set_aside |= {"replaced": replaced, "lodged_on": lodged_on and str(lodged_on)}
        text = _(
            "A freeze has stopped the pickup. The new plan's days are provisional until the freeze ends."
        )
        announce(actor, pickup, text)
    standstill.set_aside["postponed_to"] = str(pickup.pickup_day)
    standstill.save()


@receiver(stopped, sender=Pickup)
def stop(actor: Actor, case: Pickup, standstill: Standstill, **_signal: Any) -> None:
    """A plan that has not begun stands, if the freeze ends in time."""
    if case.state in Pickup.RUNNING:
        standstill.last_days = []
    standstill.set_aside["freezes"] = sorted(
        {item.warrant.frozen_under for item in case.items_in_order()} - {""}
    )
    standstill.save()
    if _takes_a_new_plan(case, actor.day) and case.pickup_day <= actor.day:
        _postpone(actor, case)


def _each_night(pickup: Pickup) -> Iterator[Wait]:
    standstill = standstills_of(pickup)[-1]
    if _takes_a_new_plan(pickup, standstill.since):
        yield Wait(None, due=pickup.pickup_day - DAY, then=_postpone)
    if _is_postponed(pickup, standstill):
        # If goods had left on the day of the freeze, that day still ends under the old plan.
        yield Wait(None, due=standstill.since, then=settle)


def _first_day_after(actor: Actor, pickup: Pickup) -> date:
    """With the notice that an application made today would give, and time to agree on other days."""
    day = calendar().add_working_days(actor.day, TO_ANSWER.working_days) + DAY
    while apply_by(pickup, day).value < actor.day:
        day += DAY
    return calendar().working_day_on_or_after(day)


@receiver(resumed, sender=Pickup)
def resume(actor: Actor, case: Pickup, standstill: Standstill, **_signal: Any) -> None:
    if case.state != Pickup.State.CONFIRMED:
        return
    if _is_postponed(case, standstill):
        _set_plan(case, _plan_from(actor, case, _first_day_after(actor, case)))
        text = Phrase(
            "The freeze has ended. The pickup day for what is left is %(day)s, unless a new plan is agreed.",
            day=case.pickup_day,
        )
        announce(actor, case, text)
    elif not _takes_a_new_plan(case, standstill.since):
        _return_late_fee(actor, case, standstill)


def _return_late_fee(actor: Actor, pickup: Pickup, standstill: Standstill) -> None:
    """The plan has run on, and with it the owner's late fee."""
    last = actor.day if actor.closing else actor.day - DAY
    before, after = (assessment_of(actor, pickup, day).late_fee for day in (standstill.since - DAY, last))
    figures = ((Phrase("As the freeze began"), before.value), (Phrase("As it ended"), after.value))
    fee = Working(
        after.value - before.value, Phrase("The late fee of the frozen days"), figures, after.citation
    )
    if fee.value and not pickup.amounts_agreed:
        settle(actor, pickup)
        owed = Owed(pickup, FROZEN_DAYS, pickup.facility.operator, pickup.owner, fee, str(standstill.since))
        set_charges(actor, [owed])


@receiver(struck_out)
def restore_plan(actor: Actor, freeze: Freeze, **_signal: Any) -> None:
    """A factory gains no time by a freeze that it made up. Another's slip is undone only on its own day."""
    for given in Pickup.objects.filter(
        items__warrant__in=freeze.warrants, state__in=Pickup.RUNNING
    ).distinct():
        with pickups.changing(actor, given) as pickup:
            replaced, own_word = (
                pickup.earlier_plans.last(),
                freeze.recorder_id == pickup.facility.operator_id,
            )
            for standstill in standstills_of(pickup)[-1:]:
                kept = standstill.set_aside
                its_doing = (
                    replaced and kept.get("replaced") == replaced.pk and kept["freezes"] == [freeze.number]
                )
                if its_doing and not is_frozen(pickup) and (own_word or standstill.since == actor.day):
                    _take_up_again(actor, pickup, kept["lodged_on"])


def _take_up_again(actor: Actor, pickup: Pickup, lodged_on: str | None) -> None:
    replaced = pickup.earlier_plans.latest("pk")
    plan, arrived_on = replaced.plan, replaced.arrived_on
    replaced.delete()
    _set_plan(pickup, plan)
    pickup.arrived_on = arrived_on
    pickup.termination_lodged_on = date.fromisoformat(lodged_on) if lodged_on else None
    announce(actor, pickup, _("The freeze was struck out, and the plan that it stopped holds again."))
    settle(actor, pickup)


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
    held_up=("announce-trucks", "check-in", "ship", "ship-late", "ship-many"),
    each_night=_each_night,
    surely_unfrozen=_surely_unfrozen,
)
