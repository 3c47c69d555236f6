"""What the owner does while a pickup runs: check in, and terminate."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import THE_OWNER
from receipts.agreements.consent import set_proposal_aside
from receipts.agreements.models import AGAINST_A_TERMINATION
from receipts.pickups.application import pickups
from receipts.pickups.assessment import assessment_of, facts_of
from receipts.pickups.models import Pickup
from receipts.pickups.settlement import announce, settle
from receipts.pickups.stakes import open_to_a_ruling, refund_for
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import Wait
from toolkit.actors import Actor, Who, current_actor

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
    remedy=put_right_by("contest-attendance"),
)
def check_in(actor: Actor, pickup: Pickup) -> None:
    pickup.arrived_on = actor.day
    notify([pickup.facility.operator_id], pickup, _("The owner has checked in."))


def _require_in_time(actor: Actor, pickup: Pickup, last_day: date) -> None:
    if actor.day > last_day:
        message = Phrase("The last day to decide on termination was %(day)s.", day=last_day)
        raise Refusal(message, citation=pickup.book.cite(pickup.book.require_factory().termination))


def _can_terminate(actor: Actor, pickup: Pickup) -> None:
    """Blame is no condition, since a ruling can move it after the window has closed (R10)."""
    _require_in_time(actor, pickup, pickup.terminate_by.value)
    if pickup.termination_lodged_on:
        raise Refusal(Phrase("You lodged it on %(day)s.", day=pickup.termination_lodged_on))
    if actor.day < pickup.pickup_day and not facts_of(pickup).shipments:
        message = Phrase("Termination can be lodged from the pickup day, %(day)s.", day=pickup.pickup_day)
        raise Refusal(message, citation=pickup.book.cite(pickup.book.require_factory().termination))


@pickups.action(
    _("Terminate the rest"),
    done=_("Termination lodged"),
    by=THE_OWNER,
    states=Pickup.RUNNING,
    check=_can_terminate,
    danger=True,
    help=_(
        "It takes effect as the window ends, for the goods then unshipped through the factory's fault. "
        "Lodge it even if you are blamed so far: a later ruling widens or narrows it."
    ),
    remedy=put_right_by("withdraw-termination", "file-agreement", "ask-exchange"),
)
def terminate(actor: Actor, pickup: Pickup) -> None:
    pickup.termination_lodged_on = actor.day
    text = Phrase("The owner will terminate whatever is not shipped by %(day)s.", day=pickup.window_end.value)
    notify([pickup.facility.operator_id], pickup, text)
    own = Q(proposer=pickup.owner_id) & AGAINST_A_TERMINATION
    set_proposal_aside(actor, pickup, _("the owner's termination"), own)
    if actor.day > pickup.window_end.value:
        settle(actor, pickup)
        tell_what_is_left_out(actor, pickup)


@pickups.action(
    _("Withdraw the termination"),
    done=_("Termination withdrawn"),
    by=Who(
        Phrase("an owner who has lodged a termination, or its member,"),
        lambda actor, pickup: bool(pickup.termination_lodged_on) and THE_OWNER.includes(actor, pickup),
    ),
    states=Pickup.RUNNING,
    check=lambda actor, pickup: _require_in_time(actor, pickup, pickup.window_end.value),
    help=_("You can lodge it again until the window ends."),
    remedy=put_right_by("terminate"),
)
def withdraw_termination(actor: Actor, pickup: Pickup) -> None:
    pickup.termination_lodged_on = None
    sides = [pickup.owner_id, pickup.facility.operator_id]
    notify(sides, pickup, _("The owner has withdrawn its termination."))


def tell_what_is_left_out(actor: Actor, pickup: Pickup) -> None:
    """Once the window has closed on a lodged termination, and before the owner collects anything more."""
    found = assessment_of(actor, pickup, actor.day)
    if found.lapsed:
        announce(actor, pickup, _("The termination falls away, since the pickup has lapsed."))
        return
    if not found.terminated:
        announce(actor, pickup, _("The window has closed, and as the record stands no goods are terminated."))
    if quantity := open_to_a_ruling(pickup, actor.day):
        text = Phrase(
            "A ruling on blame can still terminate %(quantity)s t, whose refund is %(refund)s. "
            "Whatever you collect before then earns no refund, only %(rate)s CNY a tonne if you win.",
            quantity=quantity,
            refund=refund_for(pickup, quantity, found.price_contract, actor.day),
            rate=0 if pickup.amounts_agreed else pickup.book.require_factory().compensation.rate,
        )
        notify([pickup.owner_id], pickup, text)


@pickups.waits
def _as_the_window_closes(pickup: Pickup) -> Iterator[Wait]:
    # That night's settlement may run first, and end the pickup as lapsed.
    if pickup.termination_lodged_on and pickup.state in (*Pickup.RUNNING, State.LAPSED):
        end = pickup.window_end.value
        if current_actor().day <= end:
            yield Wait(None, due=end, then=tell_what_is_left_out)
