from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import ANY_HOLDER, EXCHANGE, HOLDING_ROLES, THE_FACILITY, THE_OWNER, party
from exchange.participants.forms import CounterpartyField
from exchange.participants.models import Participant
from receipts.transfers.models import Transfer
from receipts.warrants import claims, endings, journal
from receipts.warrants.models import Warrant
from receipts.warrants.standstill import ClaimProcess
from rulebook.errors import refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField, ReasonForm
from warehouses.tariffs.fees import charge_fee
from warehouses.tariffs.models import FeeKind

transfers = ClaimProcess(Transfer)
State = Transfer.State
THE_BUYER = party(Phrase("the buyer or its member"), "buyer")


class OfferForm(ActionForm):
    warrants = claims.WarrantsField()
    buyer = CounterpartyField(*HOLDING_ROLES, label=_("Buyer"))
    price = MoneyField(
        label=_("Agreed price a unit (CNY)"),
        required=False,
        help_text=_("For the record. The two sides settle the payment between themselves."),
    )


@transfers.start(_("Transfer"), done=_("Offered"), by=ANY_HOLDER, form=OfferForm)
def offer(
    actor: Actor, *, warrants: Sequence[Warrant], buyer: Participant, price: Decimal | None = None
) -> Transfer:
    transfer, warrants = claims.draft(actor, Transfer, warrants, buyer=buyer, price=price)
    problems = endings.recipient_problems(transfer, buyer, actor.day, "buyer")
    claims.take(actor, transfer, warrants, _("Offered for transfer"), claimant=buyer, problems=problems)
    return transfer


@transfers.action(_("Accept the offer"), done=_("Accepted"), by=THE_BUYER, states=(State.OFFERED,))
def accept(actor: Actor, transfer: Transfer) -> None:
    transfer.state = State.ACCEPTED


@transfers.action(_("Approve"), done=_("Reviewed and approved"), by=THE_FACILITY, states=(State.ACCEPTED,))
def approve(actor: Actor, transfer: Transfer) -> None:
    transfer.state = State.REVIEWED


@transfers.action(
    _("Release to the buyer"),
    done=_("Released to the buyer"),
    by=THE_OWNER,
    states=(State.REVIEWED,),
    help=_("Title passes at once, and cannot be taken back. Make sure that you have been paid."),
)
def release(actor: Actor, transfer: Transfer) -> None:
    warrants = claims.lock_held(actor, transfer)
    endings.require_live(warrants)
    refuse_if_any(endings.holder_problems(transfer.buyer, transfer.product, actor.day, None))
    journal.move(actor, warrants, _("Transferred"), transfer, holder=transfer.buyer, **journal.UNCLAIMED)
    charge_fee(
        actor,
        transfer,
        FeeKind.TRANSFER,
        facility=transfer.facility,
        product=transfer.product,
        payer=transfer.buyer,
        quantity=transfer.quantity,
    )
    transfer.state, transfer.completed_on = State.COMPLETED, actor.day
    endings.tell(actor, transfer, _("The warrants have passed to the buyer."))


@transfers.action(
    _("Decline"),
    done=_("Declined"),
    by=THE_BUYER,
    states=(State.OFFERED, State.ACCEPTED),
    form=ReasonForm,
    danger=True,
)
def decline(actor: Actor, transfer: Transfer, *, reason: str) -> None:
    endings.call_off(actor, transfer, State.DECLINED, _("Transfer declined"), reason)


@transfers.action(
    _("Reject"),
    done=_("Rejected"),
    by=THE_FACILITY | EXCHANGE,
    states=Transfer.HOLDING,
    form=ReasonForm,
    danger=True,
)
def reject(actor: Actor, transfer: Transfer, *, reason: str) -> None:
    endings.call_off(actor, transfer, State.REJECTED, _("Transfer rejected"), reason)


@transfers.action(_("Withdraw"), done=_("Withdrawn"), by=THE_OWNER, states=Transfer.HOLDING, danger=True)
def withdraw(actor: Actor, transfer: Transfer) -> None:
    endings.call_off(actor, transfer, State.WITHDRAWN, _("Transfer withdrawn"))


@transfers.waits
def _waits(transfer: Transfer) -> Iterator[Wait]:
    if transfer.state == State.OFFERED:
        yield Wait(_("Answer the offer of warrants"), transfer.buyer_id, action=accept)
    elif transfer.state == State.ACCEPTED:
        yield Wait(_("Review the transfer"), transfer.facility.operator_id, action=approve)
    elif transfer.state == State.REVIEWED:
        yield Wait(_("Release the warrants to the buyer"), transfer.owner_id, action=release)
    if transfer.state in Transfer.HOLDING:
        yield from endings.lapse_on_expiry(transfer)
