"""Whose fault a day's shortfall is, and when the owner came (R9)."""

from datetime import date

from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import THE_FACILITY
from receipts.agreements.consent import A_DECISION, set_proposal_aside
from receipts.pickups.application import pickups
from receipts.pickups.assessment import assess_stage, assessment_of, stages_of
from receipts.pickups.models import DayBlame, Pickup
from receipts.pickups.safeguards import give_time_to_terminate, tell_of_lost_refund, telling_the_cost
from receipts.pickups.settlement import announce, settle
from rulebook.errors import Refusal
from rulebook.pickup import Blame
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField

A_CHANGE_OF_BLAME = _("a change of blame")


def shortfalls(actor: Actor, pickup: Pickup) -> dict[date, Blame]:
    """The days so far whose goods did not all leave on time, each with the side that answers for it."""
    return {
        parcel.due_on: parcel.blame
        for stage in stages_of(pickup)
        for parcel in assess_stage(actor, pickup, stage, actor.day).parcels
        if parcel.blame is not Blame.NOBODY and parcel.due_on <= min(actor.day, stage.through)
    }


def _open_to_excuse(actor: Actor, pickup: Pickup) -> list[date]:
    ruled = set(pickup.blames.filter(ruled=True).values_list("day", flat=True))
    found = shortfalls(actor, pickup)
    return [day for day in sorted(found) if found[day] is Blame.FACTORY and day not in ruled]


def _has_a_shortfall(actor: Actor, pickup: Pickup) -> None:
    citation = pickup.book.cite(pickup.book.require_factory().late_fee)
    if pickup.price_day or (pickup.state not in Pickup.RUNNING and actor.day > pickup.window_end.value):
        raise Refusal(
            Phrase("The window has closed. Only a ruling can move the blame now."), citation=citation
        )
    if not _open_to_excuse(actor, pickup):
        raise Refusal(Phrase("No shortfall is down to the factory, except by a ruling."))


class ShortfallForm(ActionForm):
    day = DayField(label=_("Day of the plan"))
    reason = NoteField(label=_("What held the goods up"))

    def prepare(self) -> None:
        self.fields["day"].initial = max(_open_to_excuse(self.actor, self.subject), default=None)


@pickups.action(
    _("Record a shortfall as not ours"),
    name="not-our-fault",
    done=_("Shortfall recorded as not the factory's fault"),
    by=THE_FACILITY,
    states=(*Pickup.RUNNING, Pickup.State.COMPLETED),
    form=ShortfallForm,
    check=_has_a_shortfall,
    help=_("That day's goods then earn the late fee, not compensation. The owner may contest it."),
    remedy=put_right_by("take-back-excuse", "contest-blame"),
)
def record_not_our_fault(actor: Actor, pickup: Pickup, *, day: date, reason: str) -> None:
    if day not in (days := _open_to_excuse(actor, pickup)):
        message = Phrase(
            "Give a day that the factory fell short on: %(days)s.", days=", ".join(map(str, days))
        )
        raise Refusal(message, field="day", citation=pickup.book.cite(pickup.book.require_factory().late_fee))
    before = assessment_of(actor, pickup, actor.day)
    pickup.blames.update_or_create(day=day, defaults={"owner_fault": True, "recorded_on": actor.day})
    text = Phrase(
        "The factory says that the shortfall of %(day)s was not its fault: %(reason)s", day=day, reason=reason
    )
    notify([pickup.owner_id], pickup, text)
    set_proposal_aside(actor, pickup, A_CHANGE_OF_BLAME)
    entry = Phrase("Blaming you for %(day)s", day=day)
    with telling_the_cost(actor, pickup, entry):
        settle(actor, pickup)
    fewer = before.terminable - assessment_of(actor, pickup, actor.day).terminable
    if fewer and (pickup.termination_lodged_on or actor.day <= pickup.terminate_by.value):
        tell_of_lost_refund(actor, pickup, entry, fewer, before.price_contract)


def excuses(pickup: Pickup) -> list[DayBlame]:
    """The days that are down to the owner on the factory's word alone."""
    found = (blame for blame in pickup.blames.all() if blame.owner_fault and not blame.ruled)
    return sorted(found, key=lambda blame: blame.day)


def _has_an_excuse(actor: Actor, pickup: Pickup) -> None:
    if not excuses(pickup):
        raise Refusal(Phrase("No shortfall is recorded as not the factory's fault, except by a ruling."))


class ExcuseForm(ActionForm):
    day = DayField(label=_("Day of the plan"))
    reason = NoteField(label=_("Reason"))

    def prepare(self) -> None:
        self.fields["day"].initial = max((blame.day for blame in excuses(self.subject)), default=None)


@pickups.action(
    _("Take back “not our fault”"),
    done=_("Shortfall no longer recorded as not the factory's fault"),
    by=THE_FACILITY,
    states=(*Pickup.RUNNING, *Pickup.ENDED),
    form=ExcuseForm,
    check=_has_an_excuse,
    help=_("Charges, and a termination that was lodged, are then as if it had never been recorded."),
    remedy=put_right_by("not-our-fault", "contest-blame"),
)
def take_back_excuse(actor: Actor, pickup: Pickup, *, day: date, reason: str) -> None:
    recorded = {blame.day: blame for blame in excuses(pickup)}
    if day not in recorded:
        message = Phrase("Give a day that you recorded: %(days)s.", days=", ".join(map(str, recorded)))
        raise Refusal(message, field="day")
    recorded[day].delete()
    set_proposal_aside(actor, pickup, A_CHANGE_OF_BLAME)
    text = Phrase(
        "The factory no longer blames you for the shortfall of %(day)s: %(reason)s", day=day, reason=reason
    )
    notify([pickup.owner_id], pickup, text)
    settle(actor, pickup)


def move_blame(actor: Actor, pickup: Pickup, day: date, *, owner_fault: bool) -> None:
    """For a ruling, inside `pickups.changing`. The factory cannot record over it."""
    if not pickup.plan.filter(day=day).exists():
        raise Refusal(Phrase("%(day)s is not a day of the plan.", day=day), field="day")
    pickup.blames.update_or_create(day=day, defaults={"owner_fault": owner_fault, "ruled": True})
    set_proposal_aside(actor, pickup, A_DECISION)
    if owner_fault:
        text = Phrase("The shortfall of %(day)s was not the factory's fault.", day=day)
    else:
        text = Phrase("The shortfall of %(day)s was the factory's fault.", day=day)
    announce(actor, pickup, text)
    settle(actor, pickup)


def set_attendance(actor: Actor, pickup: Pickup, arrived_on: date | None) -> None:
    """For a ruling, inside `pickups.changing`. A shipment still proves that the owner came on its day."""
    had_lapsed = pickup.state == Pickup.State.LAPSED
    record_attendance(actor, pickup, arrived_on)
    set_proposal_aside(actor, pickup, A_DECISION)
    settle(actor, pickup)
    if had_lapsed and pickup.may_terminate_through and pickup.state in Pickup.RUNNING:
        # While it stood as lapsed, the owner could not use the time that it had been given.
        give_time_to_terminate(actor, pickup)


def record_attendance(
    actor: Actor, pickup: Pickup, arrived_on: date | None, field: str = "arrived_on"
) -> None:
    if arrived_on and not (pickup.agreed_on or actor.day) <= arrived_on <= actor.day:
        message = Phrase("Give a day from the confirmation, %(first)s, to today.", first=pickup.agreed_on)
        raise Refusal(message, field=field)
    if earlier := arrived_on and pickup.earlier_plans.filter(through__gte=arrived_on).first():
        earlier.arrived_on = arrived_on
        earlier.save()
    else:
        pickup.arrived_on = arrived_on
    if arrived_on:
        announce(actor, pickup, Phrase("The owner is held to have come on %(day)s.", day=arrived_on))
    else:
        announce(actor, pickup, _("The owner's check-in is struck out."))
