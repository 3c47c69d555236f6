"""An open declaration follows its owner to a new member. A deposit follows once that member puts it up."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Q, QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_DECIDE
from exchange.participants.access import EXCHANGE, party
from exchange.participants.models import Participant
from exchange.participants.standing import Change, Stake, stakes, standing_changed
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import final
from toolkit.actors import Actor, Who
from warehouses.declarations.deposit_holder import follow_the_owner, is_left_behind
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations

State = Declaration.State
OPEN = (State.SUBMITTED, State.RETURNED, State.APPROVED, State.RECEIVED)
PRESENT_MEMBER = party(Phrase("the owner's present member"), "owner__agent") | EXCHANGE


def _open_ones(owner: Participant) -> QuerySet[Declaration]:
    return Declaration.objects.filter(owner=owner, state__in=OPEN).order_by("pk")


@receiver(standing_changed)
def hand_over_those_without_a_deposit(actor: Actor, change: Change, **_signal: Any) -> None:
    for found in _open_ones(change.participant) if change.moved else ():
        with declarations.changing(actor, found) as declaration:
            if declaration.state in OPEN and not declaration.deposit.value:
                follow_the_owner(actor, declaration)


@declarations.action(
    _("Take over the deposit"),
    name="take-over",
    done=_("Deposit taken over"),
    by=Who(
        Phrase("%(who)s, after a change of member", who=PRESENT_MEMBER.label),
        lambda actor, declaration: (
            is_left_behind(declaration) and PRESENT_MEMBER.includes(actor, declaration)
        ),
    ),
    states=OPEN,
    help=_("The deposit leaves the new member's reserve, and the former member gets its own back."),
    remedy=final(Phrase("The owner's member must hold the deposit. If the owner moves again, so does that.")),
)
def take_over(actor: Actor, declaration: Declaration) -> None:
    follow_the_owner(actor, declaration)


@declarations.waits
def _awaiting_the_new_member(declaration: Declaration) -> Iterator[Wait]:
    if declaration.state in OPEN and declaration.deposit.value and is_left_behind(declaration):
        label = _("Take over the deposit from the former member")
        yield Wait(label, declaration.owner.agent.pk, TO_DECIDE, take_over, otherwise=("take-over",))


@stakes
def _deposits(participant: Participant) -> Iterator[Stake]:
    theirs = Declaration.objects.filter(Q(owner=participant) | Q(member=participant), state__in=OPEN)
    yield Stake(
        _("Deposits"),
        sum(bool(declaration.deposit.value) for declaration in theirs),
        _("They stay held, and are forfeited if the goods do not come in time."),
        _("They stay with the former member until the new one takes them over."),
    )
