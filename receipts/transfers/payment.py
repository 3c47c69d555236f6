"""The price is paid outside the portal. Once the buyer says it has paid, the seller cannot walk away."""

from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE, THE_OWNER
from receipts.transfers import buyers_word
from receipts.transfers.models import Transfer
from receipts.transfers.services import THE_BUYER, TITLE_HAS_PASSED, State, complete, transfers
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.documents import attach
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, ReasonForm
from toolkit.forms.uploads import UploadField

AGREED = (State.ACCEPTED, State.REVIEWED)


class PaidForm(ActionForm):
    paid_on = DayField(label=_("Paid on"))
    document = UploadField(label=_("Proof of payment"))


@transfers.action(
    _("Say that we have paid"),
    done=_("The buyer says that it has paid"),
    by=THE_BUYER,
    states=AGREED,
    form=PaidForm,
    check=buyers_word.require_unsaid,
    help=_("The seller can no longer withdraw. If it does not release the warrants, the exchange decides."),
    remedy=put_right_by("take-back-payment", "deny-payment"),
)
def say_paid(actor: Actor, transfer: Transfer, *, paid_on: date, document: Any) -> None:
    if paid_on > actor.day:
        raise Refusal(Phrase("%(day)s is in the future.", day=paid_on), field="paid_on")
    if paid_on < transfer.opened_on:
        message = Phrase(
            "The offer was made on %(day)s. For a payment in advance, give that day.", day=transfer.opened_on
        )
        raise Refusal(message, field="paid_on")
    attach(actor, transfer, _("Proof of payment"), document)
    buyers_word.give(actor, transfer, paid_on)


@transfers.action(
    _("Say that we have not paid after all"),
    done=_("The buyer has not paid after all"),
    by=THE_BUYER | EXCHANGE,
    states=AGREED,
    check=buyers_word.require_said,
    remedy=put_right_by("say-paid"),
)
def take_back_payment(actor: Actor, transfer: Transfer) -> None:
    buyers_word.take_back(actor, transfer)


@transfers.action(
    _("Deny the payment"),
    done=_("Payment denied"),
    by=THE_OWNER,
    states=AGREED,
    form=ReasonForm,
    check=buyers_word.require_undenied,
    help=_("The exchange then releases the warrants to the buyer, or rejects the transfer."),
    remedy=put_right_by("release", "order-release", "reject"),
)
def deny_payment(actor: Actor, transfer: Transfer, *, reason: str) -> None:
    buyers_word.deny(actor, transfer, reason)


@transfers.action(
    _("Release in the seller's place"),
    done=_("Released by the exchange"),
    by=EXCHANGE,
    states=(State.REVIEWED,),
    check=buyers_word.require_seller_heard,
    form=ReasonForm,
    danger=True,
    help=_("On proof that the seller was paid. Title passes at once, and cannot be taken back."),
    remedy=TITLE_HAS_PASSED,
)
def order_release(actor: Actor, transfer: Transfer, *, reason: str) -> None:
    complete(actor, transfer)
