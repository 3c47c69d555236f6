"""A pledge that was mistyped, or released or enforced by mistake."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import EXCHANGE, THE_OWNER, acts_for
from exchange.participants.models import Participant, the_exchange
from receipts.pledges.models import Pledge
from receipts.pledges.services import THE_BANK, State, pledges, restate
from receipts.warrants import journal, undoing
from receipts.warrants.models import FROZEN, Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.fields import MoneyField

EVER_IN_FORCE = (State.ACTIVE, State.ENFORCING, State.RELEASED, State.ENFORCED)


class TermsForm(CorrectionForm):
    edits = True

    reference = forms.CharField(label=_("Pledge contract number"), max_length=80)
    secured = MoneyField(label=_("Amount secured (CNY)"), required=False)


@correction(
    pledges,
    _("Correct the terms"),
    name="correct-terms",
    by=THE_OWNER | THE_BANK | EXCHANGE,
    states=(State.ACTIVE, State.ENFORCING),
    form=TermsForm,
)
def correct_terms(
    actor: Actor, pledge: Pledge, asked: Correction, *, reference: str, secured: Decimal | None = None
) -> None:
    if (reference, secured) == (pledge.reference, pledge.secured):
        raise Refusal(Phrase("That is what is recorded."))
    pledge.reference, pledge.secured = reference, secured


def _whom_it_costs(pledge: Pledge, inputs: dict[str, Any]) -> Participant:
    """An owner cannot put its bank back ahead of a court's order."""
    named = Warrant.objects.filter(pk__in=undoing.released_by(pledge, inputs.get("warrants") or ()))
    return the_exchange() if named.filter(FROZEN).exists() else pledge.owner


@correction(
    pledges,
    _("Reinstate"),
    name="reinstate",
    by=THE_BANK | EXCHANGE,
    states=EVER_IN_FORCE,
    form=undoing.UndoForm,
    costs=_whom_it_costs,
    remedy=put_right_by("corrections/withdraw", "corrections/contest", "release"),
)
def reinstate(actor: Actor, pledge: Pledge, asked: Correction, *, warrants: Sequence[Warrant] = ()) -> None:
    needs_the_exchange = _whom_it_costs(pledge, {"warrants": warrants}) != pledge.owner
    if needs_the_exchange and acts_for(actor, pledge.owner, pledge):
        raise Refusal(Phrase("The warrants have been frozen since, so the exchange decides."))
    undoing.claim_again(actor, pledge, pledge.bank_id, warrants)
    restate(pledge, State.RELEASED)


@correction(
    pledges,
    _("Hand the warrants back"),
    name="hand-back",
    by=THE_OWNER | EXCHANGE,
    states=EVER_IN_FORCE,
    form=undoing.UndoForm,
    costs=undoing.exchange_with_the_recipient_told,
    help=_("The exchange decides. The record stands until then."),
    remedy=put_right_by("corrections/withdraw", "enforce"),
)
def hand_back(actor: Actor, pledge: Pledge, asked: Correction, *, warrants: Sequence[Warrant] = ()) -> None:
    claim = journal.claimed(pledge.claim, pledge, pledge.bank_id)
    lines = undoing.handovers_of(pledge, warrants)
    undoing.hand_back(actor, pledge, lines, **claim)
    undoing.tell_the_recipient(asked, lines)
    restate(pledge, State.ENFORCED)
