"""A new plan for what is left of a running pickup (R9)."""

from datetime import date

from django.utils.translation import gettext_lazy as _

from receipts.agreements.consent import EITHER_SIDE, effect_of, propose, require_no_proposal
from receipts.agreements.models import Agreement
from receipts.pickups.application import pickups
from receipts.pickups.models import Pickup
from receipts.pickups.replanning import earliest_new_day, left_to_ship, replan, replan_problems
from receipts.pickups.settlement import announce
from receipts.scheduling.capacity import Diary, plan_of
from receipts.scheduling.last_day import overrun_today, put_off_again
from receipts.scheduling.places import queue_jumping
from receipts.scheduling.plans import Plan, PlanField, PlanRows, as_plan, as_rows
from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import NoteField


class NewPlanForm(ActionForm):
    plan = PlanField(
        help_text=_("Its first day is the new pickup day, and its tonnes add up to what is left.")
    )
    terms = NoteField(label=_("Reason"))

    def prepare(self) -> None:
        if not self.is_bound:
            self.fields["plan"].initial = as_rows(
                suggested_new_plan(self.actor, self.subject, self.actor.day + DAY)
            )


def suggested_new_plan(actor: Actor, pickup: Pickup, since: date) -> Plan:
    diary = Diary.read(pickup.facility, pickup.product, actor.day, without=pickup)
    since = max(since, earliest_new_day(actor, pickup), pickup.pickup_day)
    pace = max(pickup.plan.values_list("quantity", flat=True))
    return diary.earliest_plan(left_to_ship(pickup), since, most_a_day=pace)


def _require_room(actor: Actor, pickup: Pickup, plan: PlanRows) -> None:
    diary = Diary.lock_for(pickup, actor.day)
    refuse_if_any(
        [*replan_problems(actor, pickup, plan)]
        or [
            *diary.overbookings(pickup, as_plan(plan), "plan"),
            *overrun_today(pickup, as_plan(plan), diary, actor.day + DAY),
        ]
        or _taken_from_the_queue(diary, pickup, as_plan(plan), actor.day)
    )


def _taken_from_the_queue(diary: Diary, pickup: Pickup, plan: Plan, today: date) -> list[Problem]:
    """The room that the pickup already has is its own."""
    kept = {day: min(quantity, plan[day]) for day, quantity in plan_of(pickup).items() if day in plan}
    diary.hold(kept)
    more = {day: quantity - kept.get(day, 0) for day, quantity in plan.items()}
    return queue_jumping(diary, pickup, more, today)


@pickups.action(
    _("Propose a new plan"),
    done=_("New plan proposed"),
    by=EITHER_SIDE,
    states=Pickup.RUNNING,
    check=require_no_proposal,
    form=NewPlanForm,
    help=_(
        "The present plan runs on until the other side consents. What has accrued by then stands, "
        "and a termination that is already lodged falls away."
    ),
    remedy=put_right_by("agreements/withdraw", "agreements/decline"),
)
def propose_plan(actor: Actor, pickup: Pickup, *, plan: PlanRows, terms: str) -> Agreement:
    _require_room(actor, pickup, plan)
    refuse_if_any(put_off_again(pickup, as_plan(plan)))
    return propose(actor, pickup, Agreement.Kind.PLAN, plan=plan, terms=terms)


@effect_of(Agreement.Kind.PLAN)
def _adopt(actor: Actor, agreement: Agreement, pickup: Pickup) -> None:
    adopt(actor, pickup, as_rows(agreement.plan))


def adopt(actor: Actor, pickup: Pickup, plan: PlanRows) -> None:
    _require_room(actor, pickup, plan)
    if lodged_on := pickup.termination_lodged_on:
        text = Phrase(
            "The termination lodged on %(day)s falls away with the old plan, and earns no refund. "
            "The owner can lodge it again in the new window.",
            day=lodged_on,
        )
        announce(actor, pickup, text)
    replan(actor, pickup, plan)
