"""A pledge binds once the bank accepts. The bank ends it; enforcing needs the exchange too."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_DECIDE
from exchange.participants.access import ANY_HOLDER, EXCHANGE, HOLDING_ROLES, THE_OWNER, Role, party
from exchange.participants.forms import CounterpartyField, PartyField
from exchange.participants.models import Participant, the_exchange
from receipts.freezes.execution import holdings_changed
from receipts.pledges.models import Pledge
from receipts.warrants import claims, endings, journal
from receipts.warrants.models import FROZEN, Warrant
from receipts.warrants.standstill import ClaimProcess, Regardless, UnderAFreeze
from rulebook.errors import refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import BINDS_NOBODY, ENDS_A_REQUEST, put_right_by
from toolkit.actors import Actor
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField, ReasonForm
from toolkit.forms.uploads import EvidenceField, UploadField

State = Pledge.State
pledges = ClaimProcess(
    Pledge,
    ends=(State.RELEASED, State.ENFORCED, State.DECLINED, State.WITHDRAWN, State.LAPSED),
    rests=(State.ACTIVE,),
)
pledges.under_a_freeze = UnderAFreeze(
    held_up=("accept",), meanwhile=("release", "discharge"), called_off_by=("decline",)
)
THE_BANK = party(Phrase("the bank"), "bank")


class PledgeForm(ActionForm):
    warrants = claims.WarrantsField()
    bank = PartyField(Role.BANK, label=_("Bank"))
    reference = forms.CharField(label=_("Pledge contract number"), max_length=80)
    secured = MoneyField(label=_("Amount secured (CNY)"), required=False)
    document = UploadField(label=_("Pledge contract"), required=False)


@pledges.start(
    _("Pledge"),
    done=_("Pledge offered"),
    by=ANY_HOLDER,
    form=PledgeForm,
    remedy=put_right_by("withdraw", "correct-terms", "ask-for-release"),
)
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


@pledges.action(
    _("Accept the pledge"),
    done=_("Accepted"),
    by=THE_BANK,
    states=(State.OFFERED,),
    remedy=put_right_by("release", "ask-for-release"),
)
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
    remedy=ENDS_A_REQUEST,
    danger=True,
)
def decline(actor: Actor, pledge: Pledge, *, reason: str) -> None:
    endings.call_off(actor, pledge, State.DECLINED, _("Pledge declined"), reason)


@pledges.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_OWNER,
    states=(State.OFFERED,),
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, pledge: Pledge) -> None:
    endings.call_off(actor, pledge, State.WITHDRAWN, _("Pledge withdrawn"))


class ReleaseForm(claims.SomeHeldForm):
    def prepare(self) -> None:
        super().prepare()
        if self.subject.to_release:
            self.fields["warrants"].help_text = _("Name none for those that the owner asked for.")


@pledges.action(
    _("Release"),
    done=_("Released"),
    by=THE_BANK,
    states=(State.ACTIVE,),
    form=ReleaseForm,
    remedy=put_right_by("reinstate"),
)
def release(actor: Actor, pledge: Pledge, *, warrants: Sequence[Warrant] = ()) -> None:
    named = warrants or list(Warrant.objects.filter(number__in=pledge.to_release))
    endings.set_free(actor, pledge, _("Released from pledge"), named)
    restate(pledge, State.RELEASED)


def restate(pledge: Pledge, ending: str) -> None:
    """After it has lost warrants or got some back. What is asked about those it lost falls away."""
    held = set(pledge.held.values_list("number", flat=True))
    pledge.to_release = [number for number in pledge.to_release if number in held]
    pledge.to_enforce = [number for number in pledge.to_enforce if number in held]
    pledge.release_refused = pledge.release_refused and bool(pledge.to_release)
    if not pledge.to_enforce:
        pledge.state, pledge.recipient = State.ACTIVE if held else ending, None


@receiver(holdings_changed, sender=Pledge)
def _follow_an_order(case: Pledge, **_signal: Any) -> None:
    restate(case, State.RELEASED)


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
    remedy=put_right_by("stop-enforcement", "oppose-enforcement"),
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


class OpposeForm(ReasonForm):
    evidence = EvidenceField()


@pledges.action(
    _("Oppose enforcement"),
    done=_("Enforcement opposed"),
    by=THE_OWNER,
    states=(State.ENFORCING,),
    form=OpposeForm,
    help=_("The exchange reads this before it decides."),
    remedy=BINDS_NOBODY,
)
def oppose_enforcement(actor: Actor, pledge: Pledge, *, reason: str, evidence: Sequence[Any] = ()) -> None:
    for upload in evidence:
        attach(actor, pledge, _("Evidence"), upload)
    text = Phrase("The owner opposes enforcement: %(reason)s", reason=reason)
    endings.tell(actor, pledge, text, the_exchange().pk)


def _frozen_among_those_named(pledge: Pledge) -> QuerySet[Warrant]:
    return _named(pledge).filter(FROZEN)


def _named(pledge: Pledge) -> QuerySet[Warrant]:
    return Warrant.objects.filter(number__in=pledge.to_enforce).order_by("pk")


def _can_be_enforced(actor: Actor, pledge: Pledge) -> None:
    refuse_if_any(journal.freezes_on(_frozen_among_those_named(pledge)))
    if not _named(pledge).filter(held_under="").exists():
        refuse_if_any(journal.holds_on(_named(pledge)))


@pledges.action(
    _("Approve enforcement"),
    done=_("Enforced"),
    by=EXCHANGE,
    states=(State.ENFORCING,),
    check=_can_be_enforced,
    help=_("Any that are held for damage or loss stay behind, for you to decide on after the ruling."),
    danger=True,
    remedy=put_right_by("hand-back"),
)
def approve_enforcement(actor: Actor, pledge: Pledge) -> None:
    assert pledge.recipient
    # The owner can bring a hold about by itself, so one must not keep the others back.
    named = list(_named(pledge).filter(held_under=""))
    endings.hand_over(actor, pledge, pledge.recipient, _("Pledge enforced"), named)
    restate(pledge, State.ENFORCED)


@pledges.action(
    _("Stop enforcement"),
    done=_("Enforcement stopped"),
    by=EXCHANGE | THE_BANK,
    states=(State.ENFORCING,),
    form=ReasonForm,
    remedy=ENDS_A_REQUEST,
)
def stop_enforcement(actor: Actor, pledge: Pledge, *, reason: str) -> None:
    pledge.state, pledge.recipient, pledge.to_enforce = State.ACTIVE, None, []
    endings.tell(
        actor, pledge, Phrase("Enforcement was stopped, and the pledge stands: %(reason)s", reason=reason)
    )


@pledges.waits
def _waits(pledge: Pledge) -> Iterator[Wait]:
    if pledge.state == State.OFFERED:
        yield Wait(
            _("Answer the offer of a pledge"), pledge.bank_id, TO_DECIDE, accept, otherwise=("withdraw",)
        )
        yield from endings.lapse_on_expiry(pledge)
    elif (
        pledge.state == State.ENFORCING
        and not _frozen_among_those_named(pledge).exists()
        and _named(pledge).filter(held_under="").exists()
    ):
        yield Regardless(
            _("Decide on enforcing the pledge"),
            None,
            TO_DECIDE,
            approve_enforcement,
            otherwise=("stop-enforcement",),
        )
