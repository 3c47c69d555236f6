"""A pledge binds once the bank accepts. Only the bank ends it; enforcing needs the exchange too."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import ANY_HOLDER, EXCHANGE, HOLDING_ROLES, THE_OWNER, Role, party
from exchange.participants.forms import CounterpartyField, PartyField
from exchange.participants.models import Participant
from receipts.pledges.models import Pledge
from receipts.warrants import claims, endings, journal
from receipts.warrants.models import Warrant
from receipts.warrants.standstill import ClaimProcess
from rulebook.errors import refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actors import Actor
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField, ReasonForm
from toolkit.forms.uploads import UploadField

pledges = ClaimProcess(Pledge)
State = Pledge.State
THE_BANK = party(Phrase("the bank"), "bank")


class PledgeForm(ActionForm):
    warrants = claims.WarrantsField()
    bank = PartyField(Role.BANK, label=_("Bank"))
    reference = forms.CharField(label=_("Pledge contract number"), max_length=80)
    secured = MoneyField(label=_("Amount secured (CNY)"), required=False)
    document = UploadField(label=_("Pledge contract"), required=False)


@pledges.start(_("Pledge"), done=_("Pledge offered"), by=ANY_HOLDER, form=PledgeForm)
def offer(
    actor: Actor,
    *,
    warrants: Sequence[Warrant],
    bank: Participant,
    reference: str,
    secured: Decimal | None = None,
    document: Any = None,
) -> Pledge:
    pledge, warrants = claims.draft(actor, Pledge, warrants, bank=bank, reference=reference, secured=secured)
    problems = endings.recipient_problems(pledge, bank, actor.day, "bank")
    claims.take(actor, pledge, warrants, _("Offered as a pledge"), claimant=bank, problems=problems)
    if document:
        attach(actor, pledge, _("Pledge contract"), document)
    return pledge


@pledges.action(_("Accept the pledge"), done=_("Accepted"), by=THE_BANK, states=(State.OFFERED,))
def accept(actor: Actor, pledge: Pledge) -> None:
    warrants = claims.lock_held(actor, pledge)
    endings.require_live(warrants)
    journal.move(actor, warrants, _("Pledge in force"), pledge)
    pledge.state = State.ACTIVE
    endings.tell(actor, pledge, _("The bank accepted the pledge."))


@pledges.action(
    _("Decline"),
    done=_("Declined"),
    by=THE_BANK | EXCHANGE,
    states=(State.OFFERED,),
    form=ReasonForm,
    danger=True,
)
def decline(actor: Actor, pledge: Pledge, *, reason: str) -> None:
    endings.call_off(actor, pledge, State.DECLINED, _("Pledge declined"), reason)


@pledges.action(_("Withdraw"), done=_("Withdrawn"), by=THE_OWNER, states=(State.OFFERED,), danger=True)
def withdraw(actor: Actor, pledge: Pledge) -> None:
    endings.call_off(actor, pledge, State.WITHDRAWN, _("Pledge withdrawn"))


@pledges.action(
    _("Release"), done=_("Released"), by=THE_BANK, states=(State.ACTIVE,), form=claims.SomeHeldForm
)
def release(actor: Actor, pledge: Pledge, *, warrants: Sequence[Warrant] = ()) -> None:
    endings.set_free(actor, pledge, _("Released from pledge"), warrants)
    if not pledge.held.exists():
        pledge.state = State.RELEASED


class EnforceForm(claims.SomeHeldForm, ReasonForm):
    field_order = ["warrants", "recipient"]

    recipient = CounterpartyField(
        *HOLDING_ROLES,
        label=_("Hand to"),
        required=False,
        help_text=_("A buyer's code. Leave blank for the bank."),
    )
    document = UploadField(label=_("Agreement or legal document"))


@pledges.action(
    _("Apply to enforce"),
    done=_("Enforcement applied for"),
    by=THE_BANK,
    states=(State.ACTIVE,),
    form=EnforceForm,
    danger=True,
)
def enforce(
    actor: Actor,
    pledge: Pledge,
    *,
    reason: str,
    document: Any,
    warrants: Sequence[Warrant] = (),
    recipient: Participant | None = None,
) -> None:
    recipient = recipient or pledge.bank
    refuse_if_any(endings.recipient_problems(pledge, recipient, actor.day, "recipient"))
    pledge.to_enforce = [warrant.number for warrant in claims.lock_held(actor, pledge, warrants)]
    pledge.state, pledge.recipient = State.ENFORCING, recipient
    attach(actor, pledge, _("Grounds for enforcement"), document)
    endings.tell(actor, pledge, Phrase("The bank applied to enforce the pledge: %(reason)s", reason=reason))


@pledges.action(
    _("Approve enforcement"), done=_("Enforced"), by=EXCHANGE, states=(State.ENFORCING,), danger=True
)
def approve_enforcement(actor: Actor, pledge: Pledge) -> None:
    assert pledge.recipient
    named = list(Warrant.objects.filter(number__in=pledge.to_enforce))
    endings.hand_over(actor, pledge, pledge.recipient, _("Pledge enforced"), named)
    _close_application(pledge, State.ACTIVE if pledge.held.exists() else State.ENFORCED)


@pledges.action(
    _("Stop enforcement"),
    done=_("Enforcement stopped"),
    by=EXCHANGE | THE_BANK,
    states=(State.ENFORCING,),
    form=ReasonForm,
)
def stop_enforcement(actor: Actor, pledge: Pledge, *, reason: str) -> None:
    _close_application(pledge, State.ACTIVE)
    endings.tell(
        actor, pledge, Phrase("Enforcement was stopped, and the pledge stands: %(reason)s", reason=reason)
    )


def _close_application(pledge: Pledge, state: str) -> None:
    pledge.state, pledge.recipient, pledge.to_enforce = state, None, []


@pledges.waits
def _waits(pledge: Pledge) -> Iterator[Wait]:
    if pledge.state == State.OFFERED:
        yield Wait(_("Answer the offer of a pledge"), pledge.bank_id, action=accept)
        yield from endings.lapse_on_expiry(pledge)
    elif pledge.state == State.ENFORCING:
        yield Wait(_("Decide on enforcing the pledge"), None, action=approve_enforcement)
