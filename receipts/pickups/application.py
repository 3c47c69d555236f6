"""A pickup, from the owner's application to the factory's confirmation."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.notices.services import notify
from exchange.participants.access import ANY_HOLDER, THE_FACILITY, THE_OWNER, acts_for, on_behalf
from receipts.pickups.models import Pickup, PickupWarrant, PlanDay
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Claim, State, Warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.notice import apply_by
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actors import Actor, NotAllowed
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, QuantityField, RecordField
from toolkit.forms.rows import RowsField
from toolkit.forms.selection import SelectionField
from warehouses.facilities.models import Facility, Site

pickups = Process(Pickup)
PlanRows = Sequence[dict[str, Any]]


class PickupForm(ActionForm):
    private = ("collector_id",)

    warrants = SelectionField(Warrant, label=_("Warrants"), help_text=_("Of one product, at one factory."))
    site = RecordField(Site, label=_("Pickup site"), required=False, help_text=_("Needed for steel."))
    plan = RowsField(
        {"day": DayField(label=_("Day")), "quantity": QuantityField(label=_("Tonnes"))},
        label=_("Daily plan"),
        help_text=_("Its first day is the pickup day, and its tonnes add up to the warrants."),
    )
    method = forms.ChoiceField(label=_("Carried by"), choices=Pickup.Method, initial=Pickup.Method.ROAD)
    collector = forms.CharField(label=_("Collector"), max_length=60)
    collector_id = forms.CharField(label=_("Collector's ID number"), max_length=30)
    phone = forms.CharField(label=_("Phone"), max_length=30)

    def prepare(self) -> None:
        free = Warrant.objects.filter(
            on_behalf(self.actor, "holder"), state=State.LIVE, claim="", facility__kind=Facility.Kind.FACTORY
        )
        self.choices_of("warrants").offer(free.select_related("facility").order_by("product", "pk"))


@pickups.start(_("Apply for a pickup"), done=_("Pickup applied for"), by=ANY_HOLDER, form=PickupForm)
def apply_for_pickup(
    actor: Actor, *, warrants: Sequence[Warrant], plan: PlanRows, site: Site | None = None, **contact: str
) -> Pickup:
    warrants = lock_warrants(actor, warrants)
    _require_one_lot(actor, warrants)
    first = warrants[0]
    pickup = Pickup(
        **contact,
        owner=first.holder,
        facility=first.facility,
        product=first.product,
        site=site,
        quantity=sum(warrant.quantity for warrant in warrants),
        pickup_day=min(row["day"] for row in plan),
    )
    refuse_if_any(
        [*journal.obstacles(warrants), *_plan_problems(pickup, plan), *_site_problems(pickup, actor.day)]
    )
    pickup.save()
    for row in plan:
        PlanDay.objects.create(pickup=pickup, **row)
    PickupWarrant.objects.bulk_create(PickupWarrant(pickup=pickup, warrant=warrant) for warrant in warrants)
    journal.move(actor, warrants, _("Pickup applied for"), pickup, **journal.claimed(Claim.PICKUP, pickup))
    return pickup


def _require_one_lot(actor: Actor, warrants: Sequence[Warrant]) -> None:
    if len({(warrant.holder_id, warrant.facility_id, warrant.product) for warrant in warrants}) != 1:
        raise Refusal(
            Phrase("Name warrants of one holder and one product, at one factory."), field="warrants"
        )
    if not acts_for(actor, warrants[0].holder):
        raise NotAllowed(
            Phrase("Only the holder of the warrants, or its member, can do this."), field="warrants"
        )
    if warrants[0].facility.kind != Facility.Kind.FACTORY:
        raise Refusal(Phrase("These are warehouse warrants. A pickup is from a factory."), field="warrants")


def _plan_problems(pickup: Pickup, plan: PlanRows) -> Iterator[Problem]:
    citation = pickup.book.cite(pickup.book.require_factory().notice)
    for day, times in Counter(row["day"] for row in plan).items():
        if times > 1:
            yield Problem(Phrase("%(day)s is in the plan more than once.", day=day), "plan")
    planned = sum((row["quantity"] for row in plan), Decimal(0))
    if planned != pickup.quantity:
        message = Phrase(
            "The plan adds up to %(planned)s t, but the warrants hold %(held)s t.",
            planned=planned,
            held=pickup.quantity,
        )
        yield Problem(message, "plan", citation)


def _site_problems(pickup: Pickup, today: date) -> Iterator[Problem]:
    book, site = pickup.book, pickup.site
    sites = book.require_factory().sites
    if (site and (site.facility_id, site.product) != (pickup.facility_id, pickup.product)) or (
        sites and not site
    ):
        message = Phrase(
            "Choose a site of %(factory)s for %(product)s.", factory=pickup.facility, product=book.code
        )
        yield Problem(message, "site", book.cite(sites))
        return
    if site and pickup.quantity < site.minimum:
        message = Phrase(
            "%(site)s hands over at least %(minimum)s t at a time.", site=site, minimum=site.minimum
        )
        yield Problem(message, "warrants", book.cite(sites))
    last_day = apply_by(book, calendar(), pickup.pickup_day, site.notice_days if site else None)
    if today > last_day.value:
        message = Phrase(
            "A pickup on %(day)s had to be applied for by %(last_day)s.",
            day=pickup.pickup_day,
            last_day=last_day.value,
        )
        yield Problem(message, "plan", last_day.citation)


def _day_not_past(actor: Actor, pickup: Pickup) -> None:
    if actor.day > pickup.pickup_day:
        raise Refusal(
            Phrase("The pickup day, %(day)s, has passed. The owner must apply again.", day=pickup.pickup_day)
        )


@pickups.action(
    _("Confirm the plan"),
    done=_("Plan confirmed"),
    by=THE_FACILITY,
    states=(Pickup.State.APPLIED,),
    check=_day_not_past,
)
def confirm(actor: Actor, pickup: Pickup) -> None:
    pickup.state, pickup.agreed_on = Pickup.State.CONFIRMED, actor.day


@pickups.action(_("Withdraw"), done=_("Withdrawn"), by=THE_OWNER, states=(Pickup.State.APPLIED,), danger=True)
def withdraw(actor: Actor, pickup: Pickup) -> None:
    warrants = lock_warrants(actor, Warrant.objects.filter(pickups__pickup=pickup))
    journal.move(actor, warrants, _("Pickup withdrawn"), pickup, **journal.UNCLAIMED)
    pickup.state = Pickup.State.WITHDRAWN
    notify([pickup.facility.operator_id], pickup, _("The owner withdrew its application."))


@pickups.waits
def _awaiting_answer(pickup: Pickup) -> Iterator[Wait]:
    if pickup.state == Pickup.State.APPLIED:
        yield Wait(_("Answer the pickup application"), pickup.facility.operator_id, pickup.answer_by, confirm)
