"""Where the two sides settle, a buyer that has paid says so, and then does not depend on the seller."""

from django import forms
from django.utils.translation import gettext_lazy as _

from delivery.efp.models import Efp
from delivery.efp.services import THE_BUYER, THE_SELLER, TITLE_HAS_PASSED, State, complete, efps
from exchange.participants.access import EXCHANGE
from receipts.transfers import buyers_word
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import ReasonForm


class ReportForm(ActionForm):
    reference = forms.CharField(label=_("Bank reference"), max_length=100)


def _require_unreported(actor: Actor, efp: Efp) -> None:
    if efp.through_exchange:
        raise Refusal(Phrase("This EFP is paid through the exchange."))
    buyers_word.require_unsaid(actor, efp)


@efps.action(
    _("Report the payment"),
    done=_("The buyer reported its payment"),
    by=THE_BUYER,
    states=(State.APPROVED,),
    check=_require_unreported,
    form=ReportForm,
    help=_("The EFP then no longer runs out. If the seller does not release, the exchange decides."),
    remedy=put_right_by("retract-payment", "deny-payment"),
)
def report_payment(actor: Actor, efp: Efp, *, reference: str) -> None:
    buyers_word.give(actor, efp, actor.day)


@efps.action(
    _("Retract the report of payment"),
    done=_("Report of payment retracted"),
    by=THE_BUYER | EXCHANGE,
    states=(State.APPROVED,),
    check=buyers_word.require_said,
    form=ReasonForm,
    help=_("The EFP runs out on its last day again, or tonight if that has passed."),
    remedy=put_right_by("report-payment"),
)
def retract_payment(actor: Actor, efp: Efp, *, reason: str) -> None:
    buyers_word.take_back(actor, efp)


@efps.action(
    _("Deny being paid"),
    done=_("The seller denied being paid"),
    by=THE_SELLER,
    states=(State.APPROVED,),
    check=buyers_word.require_undenied,
    form=ReasonForm,
    help=_("The exchange decides."),
    remedy=put_right_by("release", "order-release"),
)
def deny_payment(actor: Actor, efp: Efp, *, reason: str) -> None:
    buyers_word.deny(actor, efp, reason)


@efps.action(
    _("Release in the seller's place"),
    done=_("Released by the exchange"),
    by=EXCHANGE,
    states=(State.APPROVED,),
    check=buyers_word.require_seller_heard,
    form=ReasonForm,
    danger=True,
    help=_("On proof that the seller was paid. Title passes at once, and cannot be taken back."),
    remedy=TITLE_HAS_PASSED,
)
def order_release(actor: Actor, efp: Efp, *, reason: str) -> None:
    complete(actor, efp)
