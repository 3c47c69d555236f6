"""The price is paid outside the portal. Once the buyer says it has paid, the seller cannot walk away."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_DECIDE
from exchange.participants.access import THE_OWNER
from receipts.transfers.models import Transfer
from receipts.transfers.services import THE_BUYER, State, transfers
from receipts.warrants import endings
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Wait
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


def _require_unsaid(actor: Actor, transfer: Transfer) -> None:
    if transfer.paid_on:
        raise Refusal(Phrase("The buyer has already said that it paid."))


def _require_said(actor: Actor, transfer: Transfer) -> None:
    if not transfer.paid_on:
        raise Refusal(Phrase("The buyer has not said that it paid."))


def _require_undenied(actor: Actor, transfer: Transfer) -> None:
    _require_said(actor, transfer)
    if transfer.payment_denied:
        raise Refusal(Phrase("The seller has already denied the payment."))


@transfers.action(
    _("Say that we have paid"),
    done=_("The buyer says that it has paid"),
    by=THE_BUYER,
    states=AGREED,
    form=PaidForm,
    check=_require_unsaid,
    help=_("The seller can no longer withdraw. If it does not release the warrants, the exchange decides."),
    remedy=put_right_by("take-back-payment", "deny-payment"),
)
def say_paid(actor: Actor, transfer: Transfer, *, paid_on: date, document: Any) -> None:
    if paid_on > actor.day:
        raise Refusal(Phrase("%(day)s is in the future.", day=paid_on), field="paid_on")
    transfer.paid_on = paid_on
    attach(actor, transfer, _("Proof of payment"), document)
    endings.tell(actor, transfer, _("The buyer says that it has paid"))


@transfers.action(
    _("Say that we have not paid after all"),
    done=_("The buyer has not paid after all"),
    by=THE_BUYER,
    states=AGREED,
    check=_require_said,
    remedy=put_right_by("say-paid"),
)
def take_back_payment(actor: Actor, transfer: Transfer) -> None:
    transfer.paid_on, transfer.payment_denied = None, False
    endings.tell(actor, transfer, _("The buyer has not paid after all"))


@transfers.action(
    _("Deny the payment"),
    done=_("Payment denied"),
    by=THE_OWNER,
    states=AGREED,
    form=ReasonForm,
    check=_require_undenied,
    help=_("The exchange then releases the warrants to the buyer, or rejects the transfer."),
    remedy=put_right_by("release", "reject"),
)
def deny_payment(actor: Actor, transfer: Transfer, *, reason: str) -> None:
    transfer.payment_denied = True
    endings.tell(actor, transfer, Phrase("The seller denies that it was paid: %(reason)s", reason=reason))


@transfers.waits
def _awaiting_the_exchange(transfer: Transfer) -> Iterator[Wait]:
    if transfer.state in AGREED and transfer.payment_denied:
        yield Wait(_("Decide whether the buyer has paid"), None, TO_DECIDE, otherwise=("decline", "release"))
