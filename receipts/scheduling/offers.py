"""The factory offers other days; the owner picks one or counters, until the two agree."""

from collections.abc import Iterator
from datetime import date

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import THE_FACILITY, THE_OWNER
from exchange.participants.models import the_exchange
from receipts.pickups.application import (
    agree,
    close_offer,
    notice_problems,
    pickups,
    require_ordinary,
    set_plan,
    whole_plan_problems,
)
from receipts.pickups.models import Pickup
from receipts.scheduling.capacity import Diary, plan_of
from receipts.scheduling.last_day import binding_last_day, overrun, overrun_today, past_the_last_day
from receipts.scheduling.late_offers import idle_day_problems, late_offer_problems
from receipts.scheduling.models import Offer, OfferDay
from receipts.scheduling.places import (
    first_day_to_offer,
    has_missed_its_day,
    lateness_problems,
    out_of_order,
    queue_jumping,
    suggest_plan,
)
from receipts.scheduling.plans import Plan, PlanField, PlanRows, as_plan, as_rows, days_from, starting_on
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from rulebook.working import Citation
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField
from toolkit.wording import as_phrase

LONGEST_RANGE_DAYS = 31
SUGGESTED_RANGE_DAYS = 3


def _article(pickup: Pickup) -> Citation:
    return pickup.book.cite(pickup.book.require_factory().rescheduling)


def suggest_last_day(diary: Diary, plan: Plan) -> date:
    last = min(plan)
    while (last - min(plan)).days + 1 < SUGGESTED_RANGE_DAYS and diary.fits(starting_on(plan, last + DAY)):
        last += DAY
    return last


def ground_for(pickup: Pickup, given: str, today: date) -> str:
    """A factory that let the day pass must offer others, and cannot put that down to anything else."""
    return Offer.Ground.LATE if has_missed_its_day(pickup, today) else given


class OfferForm(ActionForm):
    plan = PlanField(
        help_text=_("From the earliest day that you offer. It moves with the day that the owner picks.")
    )
    last_day = DayField(
        label=_("Latest pickup day offered"), required=False, help_text=_("Leave it empty to offer one day.")
    )
    ground = forms.ChoiceField(label=_("Ground"), choices=Offer.Ground, initial=Offer.Ground.OVER_CAPACITY)
    reason = NoteField(label=_("Reason"), help_text=_("Filed with the exchange, and shown to the owner."))

    def prepare(self) -> None:
        pickup, today = self.subject, self.actor.day
        if not self.is_bound:
            diary = Diary.read(pickup.facility, pickup.product, today, without=pickup)
            self.fields["plan"].initial = as_rows(suggest_plan(diary, pickup, plan_of(pickup), today))


@pickups.action(
    _("Offer other days"),
    name="offer",
    done=_("Other days offered"),
    by=THE_FACILITY,
    states=(Pickup.State.APPLIED,),
    check=require_ordinary,
    form=OfferForm,
    remedy=put_right_by("counter", "ask-exchange"),
)
def offer_days(
    actor: Actor,
    pickup: Pickup,
    *,
    plan: PlanRows,
    reason: str,
    last_day: date | None = None,
    ground: str = Offer.Ground.OVER_CAPACITY,
) -> None:
    diary, offered = Diary.lock_for(pickup, actor.day), as_plan(plan)
    last_day, ground = last_day or min(offered), ground_for(pickup, ground, actor.day)
    limit = binding_last_day(pickup, diary, first_day_to_offer(pickup, actor.day))
    refuse_if_any(
        [
            *_ground_problems(diary, pickup, ground, actor.day),
            *whole_plan_problems(pickup, plan, actor.day),
            *lateness_problems(pickup, min(offered), actor.day),
            *(
                [*late_offer_problems(diary, pickup, offered, actor.day)]
                or idle_day_problems(diary, pickup, offered, actor.day)
            ),
            *([*past_the_last_day(last_day, limit)] or overrun(pickup, offered, limit, diary)),
            *queue_jumping(diary, pickup, offered, actor.day),
            *(
                [*diary.overbookings(pickup, offered, "plan")]
                or _range_problems(diary, pickup, offered, last_day)
            ),
        ]
    )
    file_offer(actor, pickup, offered, last_day, ground, reason)


def file_offer(actor: Actor, pickup: Pickup, plan: Plan, last_day: date, ground: str, reason: str) -> None:
    """The caller holds the diary's lock, and has found room for the plan."""
    offer = Offer.objects.create(
        pickup=pickup,
        requested_day=pickup.pickup_day,
        first_day=min(plan),
        last_day=last_day,
        ground=ground,
        reason=reason,
        made_on=actor.day,
    )
    OfferDay.objects.bulk_create(OfferDay(offer=offer, **row) for row in as_rows(plan))
    pickup.state = Pickup.State.OFFERED
    text = Phrase(
        "%(factory)s filed its reason for rescheduling %(pickup)s: %(ground)s",
        factory=pickup.facility,
        pickup=pickup,
        ground=as_phrase(Offer.Ground(ground).label),
    )
    notify([the_exchange().pk], offer, text)


def _ground_problems(diary: Diary, pickup: Pickup, ground: str, today: date) -> Iterator[Problem]:
    if has_missed_its_day(pickup, today):
        return
    if ground not in pickup.book.require_factory().rescheduling.grounds:
        message = Phrase("That is no ground for moving a pickup of %(product)s.", product=pickup.product)
    elif ground == Offer.Ground.RAIL:
        if pickup.method == Pickup.Method.RAIL:
            return
        message = Phrase("The owner does not collect by rail.")
    elif pickup.offers.filter(ground=ground).exists() or any(
        diary.is_oversubscribed(day, quantity) for day, quantity in plan_of(pickup).items()
    ):
        # Once the talks have begun on this ground, they go on until the two sides agree.
        return
    else:
        message = Phrase("The days requested are within the daily capacity. Confirm the plan.")
    yield Problem(message, "ground", _article(pickup))


def _range_problems(diary: Diary, pickup: Pickup, plan: Plan, last_day: date) -> Iterator[Problem]:
    first, furthest = min(plan), min(plan) + (LONGEST_RANGE_DAYS - 1) * DAY
    if not first <= last_day <= furthest:
        yield Problem(
            Phrase("Give a day from %(first)s to %(last)s.", first=first, last=furthest), "last_day"
        )
    elif full := [day for day in days_from(first, last_day) if not diary.fits(starting_on(plan, day))]:
        message = Phrase("Begun on %(day)s, the plan would exceed the daily capacity.", day=full[0])
        yield Problem(message, "last_day", _article(pickup))


def open_offer(pickup: Pickup) -> Offer:
    return pickup.offers.get(state=Offer.State.OPEN)


class ChoiceOfDayForm(ActionForm):
    day = DayField(label=_("Pickup day"))

    def prepare(self) -> None:
        if offer := self.subject.offers.filter(state=Offer.State.OPEN).first():
            field, first = self.fields["day"], max(offer.first_day, self.actor.day)
            field.initial = first
            field.widget.attrs |= {"min": str(first), "max": str(offer.last_day)}
            field.help_text = _("From %(first)s to %(last)s. Begun on %(start)s, the plan is: %(plan)s") % {
                "first": first,
                "last": offer.last_day,
                "start": offer.first_day,
                "plan": PlanField().describe(as_rows(offer.plan)),
            }


@pickups.action(
    _("Pick an offered day"),
    done=_("Offered day accepted"),
    by=THE_OWNER,
    states=(Pickup.State.OFFERED,),
    form=ChoiceOfDayForm,
    help=_("The factory's plan starts on the day that you pick, and then binds both sides."),
    remedy=put_right_by("propose-plan", "ask-exchange"),
)
def pick_day(actor: Actor, pickup: Pickup, *, day: date) -> None:
    offer = open_offer(pickup)
    first = max(offer.first_day, actor.day)
    if first > offer.last_day:
        raise Refusal(Phrase("The days offered have passed. Ask for another plan."), field="day")
    if not first <= day <= offer.last_day:
        message = Phrase("Give a day from %(first)s to %(last)s.", first=first, last=offer.last_day)
        raise Refusal(message, field="day", citation=_article(pickup))
    plan = starting_on(offer.plan, day)
    diary = Diary.lock_for(pickup, actor.day)
    refuse_if_any(diary.overbookings(pickup, plan, "day"))
    if day != offer.first_day:
        # Only the plan from the first day was held, and checked.
        refuse_if_any(
            [*out_of_order(diary, pickup, plan, actor.day), *overrun_today(pickup, plan, diary, actor.day)]
        )
    set_plan(pickup, plan)
    close_offer(actor, pickup, Offer.State.ACCEPTED)
    agree(actor, pickup)
    notify([pickup.facility.operator_id], pickup, Phrase("The owner picked %(day)s.", day=day))


class CounterForm(ActionForm):
    plan = PlanField()
    note = NoteField(label=_("Note to the factory"), required=False)

    def prepare(self) -> None:
        self.fields["plan"].initial = as_rows(plan_of(self.subject))


@pickups.action(
    _("Ask for another plan"),
    done=_("Another plan asked for"),
    by=THE_OWNER,
    states=(Pickup.State.OFFERED,),
    form=CounterForm,
    help=_("This gives up the days offered. The factory confirms your plan, or makes a new offer."),
    remedy=put_right_by("withdraw", "ask-exchange"),
)
def counter(actor: Actor, pickup: Pickup, *, plan: PlanRows, note: str = "") -> None:
    diary = Diary.read(pickup.facility, pickup.product, actor.day, without=pickup)
    too_late = overrun_today(pickup, as_plan(plan), diary, actor.day)
    refuse_if_any([*whole_plan_problems(pickup, plan, actor.day), *notice_problems(pickup, plan), *too_late])
    set_plan(pickup, as_plan(plan))
    close_offer(actor, pickup, Offer.State.COUNTERED)
    pickup.state = Pickup.State.APPLIED
