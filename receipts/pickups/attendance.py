"""What the owner does while a pickup runs: check in, and terminate."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import THE_OWNER
from receipts.pickups.application import pickups
from receipts.pickups.assessment import assessment_of, facts_of
from receipts.pickups.models import Pickup
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actors import Actor, Who

State = Pickup.State


def _can_check_in(actor: Actor, pickup: Pickup) -> None:
    if pickup.arrived_on:
        raise Refusal(Phrase("You checked in on %(day)s.", day=pickup.arrived_on))
    if actor.day < pickup.pickup_day:
        raise Refusal(Phrase("Check-in opens on the pickup day, %(day)s.", day=pickup.pickup_day))


@pickups.action(
    _("Check in"),
    done=_("Owner checked in"),
    by=THE_OWNER,
    states=(State.CONFIRMED,),
    check=_can_check_in,
    help=_(
        "Record that your collector is at the site today. "
        "Only an owner who came on the pickup day is compensated."
    ),
)
def check_in(actor: Actor, pickup: Pickup) -> None:
    pickup.arrived_on = actor.day
    notify([pickup.facility.operator_id], pickup, _("The owner has checked in."))


def _window_open(actor: Actor, pickup: Pickup) -> None:
    if actor.day > pickup.window_end.value:
        message = Phrase("The last day to decide on termination was %(day)s.", day=pickup.window_end.value)
        raise Refusal(message, citation=pickup.book.cite(pickup.book.require_factory().termination))


def _can_terminate(actor: Actor, pickup: Pickup) -> None:
    _window_open(actor, pickup)
    if pickup.termination_lodged_on:
        raise Refusal(Phrase("You lodged it on %(day)s.", day=pickup.termination_lodged_on))
    if not assessment_of(actor, pickup, actor.day).terminable:
        message = Phrase(
            "Nothing can be terminated. That needs an owner who came on the pickup day, "
            "and a factory that fails to ship."
        )
        raise Refusal(message, citation=pickup.book.cite(pickup.book.require_factory().termination))


@pickups.action(
    _("Terminate the rest"),
    done=_("Termination lodged"),
    by=THE_OWNER,
    states=Pickup.RUNNING,
    check=_can_terminate,
    danger=True,
    help=_("It takes effect as the window ends, for whatever the factory has failed to ship by then."),
)
def terminate(actor: Actor, pickup: Pickup) -> None:
    pickup.termination_lodged_on = actor.day
    text = Phrase("The owner will terminate whatever is not shipped by %(day)s.", day=pickup.window_end.value)
    notify([pickup.facility.operator_id], pickup, text)


@pickups.action(
    _("Withdraw the termination"),
    done=_("Termination withdrawn"),
    by=Who(
        Phrase("an owner who has lodged a termination, or its member,"),
        lambda actor, pickup: bool(pickup.termination_lodged_on) and THE_OWNER.includes(actor, pickup),
    ),
    states=Pickup.RUNNING,
    check=_window_open,
    help=_("You can lodge it again until the window ends."),
)
def withdraw_termination(actor: Actor, pickup: Pickup) -> None:
    pickup.termination_lodged_on = None
    notify([pickup.facility.operator_id], pickup, _("The owner has withdrawn its termination."))


@pickups.waits
def _awaiting_owner(pickup: Pickup) -> Iterator[Wait]:
    if pickup.state == State.CONFIRMED and not pickup.arrived_on and not facts_of(pickup).shipments:
        yield Wait(_("Check in at the factory"), pickup.owner_id, pickup.pickup_day, check_in)
