"""The proposed schedule for waiting applications: by requested day, then time of application."""

from collections.abc import Sequence
from hashlib import sha256

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_FACILITY, Role, role
from receipts.pickups.application import confirm, pickups
from receipts.pickups.models import Pickup
from receipts.scheduling.capacity import Diary
from receipts.scheduling.last_day import binding_last_day, overrun_today
from receipts.scheduling.models import Offer
from receipts.scheduling.offers import (
    file_offer,
    ground_for,
    offer_days,
    suggest_last_day,
)
from receipts.scheduling.places import Place, first_day_to_offer, out_of_order, propose, waiting
from receipts.scheduling.plans import as_rows
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import Reply
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock, lock_one
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import CodeField, NoteField, RecordField
from toolkit.timeline import record
from warehouses.facilities.models import Facility


def version_of(places: Sequence[Place]) -> str:
    """Ties what is sent to what the factory saw."""
    text = repr([(place.pickup.number, sorted(place.plan.items())) for place in places])
    return sha256(text.encode()).hexdigest()[:16]


class ScheduleForm(ActionForm):
    facility = RecordField(Facility, label=_("Factory"))
    product = CodeField(label=_("Product"))
    version = forms.CharField(
        label=_("Schedule version"),
        max_length=16,
        help_text=_("The shipping board shows the proposed schedule, and its button fills this in."),
    )
    reason = NoteField(
        label=_("Reason"), help_text=_("Filed with the exchange, and shown to the owners who are moved.")
    )

    def prepare(self) -> None:
        self.choices_of("facility").narrow(kind=Facility.Kind.FACTORY, operator=self.actor.party_id)


@pickups.start(
    _("Send the proposed schedule"),
    name="schedule",
    done=_("Schedule sent"),
    by=role(Phrase("a factory's staff"), Role.FACTORY),
    form=ScheduleForm,
    help=_(
        "Confirms each application that fits, and offers the others the days shown on the shipping board."
    ),
    remedy=put_right_by("propose-plan", "ask-exchange"),
)
def send_schedule(actor: Actor, *, facility: Facility, product: str, version: str, reason: str) -> Reply:
    THE_FACILITY.require(actor, Pickup(facility=facility))
    applications = lock(waiting(facility, product))
    if not applications:
        raise Refusal(Phrase("No application for %(product)s is waiting.", product=product), field="product")
    lock_one(facility)
    diary = Diary.read(facility, product, actor.day)
    places = propose(diary, applications, actor.day)
    if version != version_of(places):
        raise Refusal(Phrase("The schedule has changed. Look at the shipping board again."), field="version")
    confirmed, offered, left = [], [], []
    for place in places:
        if _is_barred(actor, place):
            left.append(place.pickup.number)
        elif place.as_requested:
            confirm(actor, place.pickup)
            confirmed.append(place.pickup.number)
        elif place.plan:
            _offer(actor, diary, place, reason)
            offered.append(place.pickup.number)
        else:
            left.append(place.pickup.number)
    message = Phrase(
        "Confirmed: %(confirmed)s. Offered other days: %(offered)s. Left for you to answer: %(left)s.",
        confirmed=len(confirmed),
        offered=len(offered),
        left=len(left),
    )
    return Reply(message=message, data={"confirmed": confirmed, "offered": offered, "left": left})


def _is_barred(actor: Actor, place: Place) -> bool:
    """By an owner ahead who is still weighing an offer, or by the warrants' last day."""
    pickup, rules = place.pickup, place.pickup.book.require_factory()
    if not place.plan or not (rules.rescheduling.states_order or rules.cancelled_by_expiry):
        return False
    diary = Diary.read(pickup.facility, pickup.product, actor.day, without=pickup)
    too_late = overrun_today(pickup, place.plan, diary, first_day_to_offer(pickup, actor.day))
    return any([*out_of_order(diary, pickup, place.plan, actor.day), *too_late])


def _offer(actor: Actor, diary: Diary, place: Place, reason: str) -> None:
    others = diary.without(place.plan)
    last_day = suggest_last_day(others, place.plan)
    if limit := binding_last_day(place.pickup, others, actor.day):
        last_day = max(min(place.plan), min(last_day, limit.value))
    with pickups.changing(actor, place.pickup) as pickup:
        inputs = {"plan": as_rows(place.plan), "last_day": last_day, "reason": reason}
        record(actor, pickup, offer_days.done, offer_days.form.describe(inputs))
        ground = ground_for(pickup, Offer.Ground.OVER_CAPACITY, actor.day)
        file_offer(actor, pickup, place.plan, last_day, ground, reason)
