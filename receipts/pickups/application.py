"""A pickup, from the owner's application to the factory's confirmation."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.deadlines.overdue import in_place_of
from exchange.notices.services import notify
from exchange.participants.access import ANY_HOLDER, THE_FACILITY, THE_OWNER, acts_for, is_exchange
from exchange.participants.models import the_exchange
from receipts.agreements.hearing import end_hearing, pending_hearing
from receipts.agreements.models import Agreement, Hearing, is_negotiated
from receipts.pickups.application_forms import PickupForm
from receipts.pickups.models import Pickup, PickupWarrant, PlanDay
from receipts.pickups.orders import order_problems, site_promised
from receipts.scheduling.capacity import Diary, plan_of
from receipts.scheduling.last_day import last_pickup_day, overrun, overrun_today
from receipts.scheduling.models import UNAGREED, Offer
from receipts.scheduling.places import has_missed_its_day, queue_jumping, suggest_plan
from receipts.scheduling.plans import Plan, PlanRows, as_plan, plan_problems
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Claim, Warrant
from receipts.warrants.standstill import ClaimProcess
from rulebook import notice
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.remedies import ENDS_A_REQUEST, put_right_by
from toolkit.actors import Actor, NotAllowed
from toolkit.forms.base import ActionForm
from toolkit.timeline import record
from toolkit.wording import Text
from warehouses.facilities.models import Facility, Site

pickups = ClaimProcess(Pickup, ends=(*Pickup.ENDED, Pickup.State.SETTLED, Pickup.State.WITHDRAWN))


@pickups.start(
    _("Apply for a pickup"),
    done=_("Pickup applied for"),
    by=ANY_HOLDER,
    form=PickupForm,
    remedy=put_right_by("withdraw", "propose-plan"),
)
def apply_for_pickup(
    actor: Actor, *, warrants: Sequence[Warrant], plan: PlanRows, site: Site | None = None, **contact: Any
) -> Pickup:
    warrants = lock_warrants(actor, warrants)
    pickup = draft(actor, warrants, site, **contact)
    pickup.site = site_promised(pickup, warrants)
    problems = [*site_problems(pickup)] or [
        *notice_problems(pickup, plan),
        *_overrun_when_applied(actor, pickup, warrants, as_plan(plan)),
    ]
    lodge(actor, pickup, warrants, plan, problems)
    return pickup


def _overrun_when_applied(
    actor: Actor, pickup: Pickup, warrants: Sequence[Warrant], plan: Plan
) -> Iterator[Problem]:
    if last := last_pickup_day(pickup, warrants):
        yield from overrun(pickup, plan, last, Diary.read(pickup.facility, pickup.product, actor.day))


def draft(actor: Actor, warrants: Sequence[Warrant], site: Site | None, **contact: Any) -> Pickup:
    """An unsaved pickup of these warrants, with no plan yet."""
    if len({(warrant.holder_id, warrant.facility_id, warrant.product) for warrant in warrants}) != 1:
        raise Refusal(
            Phrase("Name warrants of one holder and one product, at one factory."), field="warrants"
        )
    first = warrants[0]
    if not acts_for(actor, first.holder):
        raise NotAllowed(
            Phrase("Only the holder of the warrants, or its member, can do this."), field="warrants"
        )
    if first.facility.kind != Facility.Kind.FACTORY:
        raise Refusal(Phrase("These are warehouse warrants. A pickup is from a factory."), field="warrants")
    return Pickup(
        **contact,
        owner=first.holder,
        facility=first.facility,
        product=first.product,
        site=site,
        quantity=sum(warrant.quantity for warrant in warrants),
    )


def lodge(
    actor: Actor,
    pickup: Pickup,
    warrants: Sequence[Warrant],
    plan: PlanRows,
    problems: Iterable[Problem] = (),
    *,
    spot_too: bool = False,
) -> None:
    """Save a draft and claim its locked warrants, or refuse with all that stands in the way."""
    obstacles = journal.obstacles(warrants, spot_too=spot_too)
    refuse_if_any(
        [*obstacles, *whole_plan_problems(pickup, plan, actor.day), *order_problems(pickup), *problems]
    )
    pickup.pickup_day = min(as_plan(plan))
    pickup.save()
    set_plan(pickup, as_plan(plan))
    PickupWarrant.objects.bulk_create(PickupWarrant(pickup=pickup, warrant=warrant) for warrant in warrants)
    journal.move(actor, warrants, _("Pickup applied for"), pickup, **journal.claimed(Claim.PICKUP, pickup))


def set_plan(pickup: Pickup, plan: Plan) -> None:
    """For a pickup that is not agreed yet."""
    pickup.plan.all().delete()
    for day, quantity in sorted(plan.items()):
        PlanDay.objects.create(pickup=pickup, day=day, quantity=quantity)
    pickup.pickup_day = min(plan)


def whole_plan_problems(pickup: Pickup, plan: PlanRows, today: date) -> Iterator[Problem]:
    return plan_problems(plan, pickup.quantity, today, pickup.book.cite(pickup.book.require_factory().notice))


def site_problems(pickup: Pickup) -> Iterator[Problem]:
    book, site = pickup.book, pickup.site
    sites = book.require_factory().sites
    if (site and (site.facility_id, site.product) != (pickup.facility_id, pickup.product)) or (
        sites and not site
    ):
        message = Phrase(
            "Choose a site of %(factory)s for %(product)s.", factory=pickup.facility, product=book.code
        )
        yield Problem(message, "site", book.cite(sites))
    elif site and pickup.quantity < site.minimum:
        message = Phrase(
            "%(site)s hands over at least %(minimum)s t at a time.", site=site, minimum=site.minimum
        )
        yield Problem(message, "warrants", book.cite(sites))


def apply_by(pickup: Pickup, day: date) -> Working[date]:
    site = pickup.site_as_applied
    return notice.apply_by(pickup.book, calendar(), day, site.notice_days if site else None)


def notice_problems(pickup: Pickup, plan: PlanRows) -> Iterator[Problem]:
    """Notice runs from the application, also for a day that the owner asks for later."""
    day = min(as_plan(plan))
    last_day = apply_by(pickup, day)
    if pickup.opened_on > last_day.value:
        message = Phrase(
            "A pickup on %(day)s had to be applied for by %(last_day)s.", day=day, last_day=last_day.value
        )
        yield Problem(message, "plan", last_day.citation)


def require_ordinary(actor: Actor, pickup: Pickup) -> None:
    if not is_negotiated(pickup):
        return
    hearing = pending_hearing(pickup)
    if hearing and not pickup.agreements.filter(state=Agreement.State.PROPOSED).exists():
        message = Phrase(
            "The exchange decides on these warrants in %(hearing)s. "
            "State your case there, or ask it to dismiss the hearing.",
            hearing=hearing,
        )
        raise Refusal(message)
    raise Refusal(Phrase("This is a negotiated pickup. Answer or withdraw its agreement instead."))


class ConfirmationForm(ActionForm):
    beyond_capacity = forms.BooleanField(
        label=_("We undertake to ship more than our daily capacity"),
        required=False,
        help_text=_(
            "Only where the rulebook makes the daily capacity a minimum. The whole plan then binds you."
        ),
    )

    def prepare(self) -> None:
        if not self.subject.book.require_factory().daily_capacity_is_minimum:
            del self.fields["beyond_capacity"]


@pickups.action(
    _("Confirm the plan"),
    done=_("Plan confirmed"),
    by=THE_FACILITY | in_place_of("facility__operator"),
    states=(Pickup.State.APPLIED,),
    check=require_ordinary,
    form=ConfirmationForm,
    help=_(
        "If the day requested has passed, the exchange's confirmation moves the plan to the earliest room."
    ),
    remedy=put_right_by("propose-plan", "ask-exchange"),
)
def confirm(actor: Actor, pickup: Pickup, *, beyond_capacity: bool = False) -> None:
    diary = Diary.lock_for(pickup, actor.day)
    if has_missed_its_day(pickup, actor.day):
        set_plan(pickup, _moved_plan(actor, pickup, diary))
    else:
        refuse_if_any(overrun_today(pickup, plan_of(pickup), diary, actor.day))
    plan = plan_of(pickup)
    if not (beyond_capacity and pickup.book.require_factory().daily_capacity_is_minimum):
        refuse_if_any(
            [*diary.overbookings(pickup, plan, None), *queue_jumping(diary, pickup, plan, actor.day)]
        )
    if is_exchange(actor):
        agree(actor, pickup, Hearing.State.DECIDED)
        text = Phrase("The exchange confirmed the plan. The pickup day is %(day)s.", day=pickup.pickup_day)
        record(actor, pickup, text)
        notify([pickup.owner_id, pickup.facility.operator_id], pickup, text)
    else:
        agree(actor, pickup)


def _moved_plan(actor: Actor, pickup: Pickup, diary: Diary) -> Plan:
    """The factory cannot bind the owner to a day of its own choosing."""
    citation = pickup.book.cite(pickup.book.require_factory().answer, readings=("R22",))
    if not is_exchange(actor):
        message = Phrase("It is too late to confirm %(day)s. Offer other days.", day=pickup.pickup_day)
        raise Refusal(message, citation=citation)
    if plan := suggest_plan(diary, pickup, plan_of(pickup), actor.day):
        return plan
    raise Refusal(Phrase("The factory has no room within a year."), citation=citation)


def agree(actor: Actor, pickup: Pickup, hearing_ends: Hearing.State = Hearing.State.CLOSED) -> None:
    """The plan that the pickup has now binds both sides."""
    pickup.state, pickup.agreed_on = Pickup.State.CONFIRMED, actor.day
    end_hearing(actor, pickup, hearing_ends)


@pickups.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_OWNER,
    states=UNAGREED,
    check=require_ordinary,
    danger=True,
    help=_("It gives up its place in the queue. An expired warrant can then only be negotiated for."),
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, pickup: Pickup) -> None:
    call_off(actor, pickup, _("Pickup withdrawn"))
    notify([pickup.facility.operator_id], pickup, _("The owner withdrew its application."))


def call_off(actor: Actor, pickup: Pickup, text: Text) -> None:
    """End an application that was never agreed, and free its warrants."""
    warrants = lock_warrants(actor, Warrant.objects.filter(pickups__pickup=pickup))
    journal.move(actor, warrants, text, pickup, **journal.UNCLAIMED)
    close_offer(actor, pickup, Offer.State.VOID)
    end_hearing(actor, pickup, Hearing.State.CLOSED)
    pickup.state = Pickup.State.WITHDRAWN


def close_offer(actor: Actor, pickup: Pickup, state: Offer.State) -> None:
    for offer in pickup.offers.filter(state=Offer.State.OPEN):
        offer.state, offer.answered_on = state, actor.day
        offer.save()


def run_out(actor: Actor, pickup: Pickup) -> None:
    text = _(
        "The pickup day passed with no plan agreed. The application has ended, and the warrants are free."
    )
    call_off(actor, pickup, _("Pickup application ran out"))
    record(actor, pickup, text)
    notify([pickup.owner_id, pickup.facility.operator_id, the_exchange().pk], pickup, text)
