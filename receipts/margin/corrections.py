"""Margin that was valued, released or disposed of by mistake."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import EXCHANGE, THE_OWNER
from exchange.participants.models import the_exchange
from receipts.margin.models import Lodgement
from receipts.margin.services import State, carry_on_or_end, lodgements
from receipts.warrants import journal, undoing
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.fields import MoneyField

EVER_IN_FORCE = (*Lodgement.IN_FORCE, State.RELEASED, State.DISPOSED)


class CreditForm(CorrectionForm):
    edits = True

    credit = MoneyField(label=_("Margin credited (CNY)"))


@correction(
    lodgements,
    _("Correct the margin credited"),
    name="correct-credit",
    by=EXCHANGE | THE_OWNER,
    states=Lodgement.IN_FORCE,
    form=CreditForm,
    costs=for_the_exchange,
)
def correct_credit(actor: Actor, lodgement: Lodgement, asked: Correction, *, credit: Decimal) -> None:
    if credit == lodgement.credit:
        raise Refusal(Phrase("That is what is recorded."), field="credit")
    lodgement.credit = credit


@correction(
    lodgements,
    _("Reinstate"),
    name="reinstate",
    by=EXCHANGE,
    states=EVER_IN_FORCE,
    form=undoing.UndoForm,
    costs=lambda lodgement, inputs: lodgement.owner,
    help=_("The warrants are margin again at once, and the owner is told."),
    remedy=put_right_by("release", "ask-for-release"),
)
def reinstate(
    actor: Actor, lodgement: Lodgement, asked: Correction, *, warrants: Sequence[Warrant] = ()
) -> None:
    undoing.claim_again(actor, lodgement, the_exchange().pk, warrants)
    carry_on_or_end(lodgement, State.RELEASED)


@correction(
    lodgements,
    _("Hand the warrants back"),
    name="hand-back",
    by=EXCHANGE | THE_OWNER,
    states=EVER_IN_FORCE,
    form=undoing.UndoForm,
    costs=undoing.exchange_with_the_recipient_told,
    help=_("The exchange decides. The record stands until then."),
    remedy=put_right_by("corrections/withdraw", "dispose"),
)
def hand_back(
    actor: Actor, lodgement: Lodgement, asked: Correction, *, warrants: Sequence[Warrant] = ()
) -> None:
    claim = journal.claimed(lodgement.claim, lodgement, the_exchange().pk)
    lines = undoing.handovers_of(lodgement, warrants)
    undoing.hand_back(actor, lodgement, lines, **claim)
    undoing.tell_the_recipient(asked, lines)
    carry_on_or_end(lodgement, State.DISPOSED)
