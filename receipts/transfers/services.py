from collections.abc import Iterator, Sequence
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.deadlines.overdue import in_place_of
from exchange.deadlines.periods import TO_ANSWER, TO_DECIDE
from exchange.participants.access import (
    ANY_HOLDER,
    EXCHANGE,
    HOLDING_ROLES,
    THE_FACILITY,
    THE_OWNER,
    is_exchange,
    party,
)
from exchange.participants.forms import CounterpartyField
from exchange.participants.models import Participant
from receipts.transfers import buyers_word
from receipts.transfers.models import Transfer
from receipts.warrants import claims, endings, journal
from receipts.warrants.models import Warrant
from receipts.warrants.standstill import ClaimProcess, UnderAFreeze
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import ENDS_A_REQUEST, final, put_right_by
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField, ReasonForm
from warehouses.tariffs.fees import charge_fee
from warehouses.tariffs.models import FeeKind

State = Transfer.State
transfers = ClaimProcess(
    Transfer, ends=(State.COMPLETED, State.DECLINED, State.REJECTED, State.WITHDRAWN, State.LAPSED)
)
transfers.under_a_freeze = UnderAFreeze(
    held_up=("accept", "approve", "order-release"),
    called_off_by=("reject",),
    surely_unfrozen=lambda transfer: transfer.state not in Transfer.HOLDING,
)
THE_BUYER = party(Phrase("the buyer or its member"), "buyer")
TITLE_HAS_PASSED = final(Phrase("The buyer has title, and may pass it on. Only a transfer back undoes that."))


class OfferForm(ActionForm):
    warrants = claims.WarrantsField()
    buyer = CounterpartyField(*HOLDING_ROLES, label=_("Buyer"))
    price = MoneyField(
        label=_("Agreed price a unit (CNY)"),
        required=False,
        help_text=_("For the record. The two sides settle the payment between themselves."),
    )


@transfers.start(
    _("Transfer"),
    done=_("Offered"),
    by=ANY_HOLDER,
    form=OfferForm,
    remedy=put_right_by("withdraw", "decline"),
)
def offer(
    actor: Actor, *, warrants: Sequence[Warrant], buyer: Participant, price: Decimal | None = None
) -> Transfer:
    transfer, warrants = claims.draft(actor, Transfer, warrants, buyer=buyer, price=price)
    problems = endings.recipient_problems(transfer, buyer, actor.day, "buyer")
    claims.take(actor, transfer, warrants, _("Offered for transfer"), claimant=buyer, problems=problems)
    return transfer


@transfers.action(
    _("Accept the offer"),
    done=_("Accepted"),
    by=THE_BUYER,
    states=(State.OFFERED,),
    remedy=put_right_by("decline"),
)
def accept(actor: Actor, transfer: Transfer) -> None:
    transfer.state = State.ACCEPTED


@transfers.action(
    _("Approve"),
    done=_("Reviewed and approved"),
    by=THE_FACILITY | in_place_of("facility__operator"),
    states=(State.ACCEPTED,),
    remedy=put_right_by("reject"),
)
def approve(actor: Actor, transfer: Transfer) -> None:
    transfer.state = State.REVIEWED


@transfers.action(
    _("Release to the buyer"),
    done=_("Released to the buyer"),
    by=THE_OWNER,
    states=(State.REVIEWED,),
    remedy=TITLE_HAS_PASSED,
    help=_("Title passes at once, and cannot be taken back. Make sure that you have been paid."),
)
def release(actor: Actor, transfer: Transfer) -> None:
    complete(actor, transfer)


def complete(actor: Actor, transfer: Transfer) -> None:
    warrants = claims.lock_held(actor, transfer)
    if not transfer.paid_on:
        endings.require_live(warrants)
    # Only a rulebook's bar stops an agreed sale. A buyer that was switched off since still gets its goods.
    problems = endings.holder_problems(transfer.buyer, transfer.product, actor.day, None)
    refuse_if_any(problem for problem in problems if problem.citation)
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
    states=Transfer.HOLDING,
    remedy=ENDS_A_REQUEST,
    form=ReasonForm,
    danger=True,
)
def decline(actor: Actor, transfer: Transfer, *, reason: str) -> None:
    endings.call_off(actor, transfer, State.DECLINED, _("Transfer declined"), reason)


def _require_unpaid(actor: Actor, transfer: Transfer) -> None:
    if transfer.paid_on and not is_exchange(actor):
        raise Refusal(
            Phrase("The buyer says that it has paid. Only the buyer or the exchange can call it off.")
        )


@transfers.action(
    _("Reject"),
    done=_("Rejected"),
    by=THE_FACILITY | EXCHANGE,
    check=_require_unpaid,
    remedy=ENDS_A_REQUEST,
    states=Transfer.HOLDING,
    form=ReasonForm,
    danger=True,
)
def reject(actor: Actor, transfer: Transfer, *, reason: str) -> None:
    endings.call_off(actor, transfer, State.REJECTED, _("Transfer rejected"), reason)


@transfers.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_OWNER,
    states=Transfer.HOLDING,
    check=_require_unpaid,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, transfer: Transfer) -> None:
    endings.call_off(actor, transfer, State.WITHDRAWN, _("Transfer withdrawn"))


@transfers.waits
def _waits(transfer: Transfer) -> Iterator[Wait]:
    if transfer.state == State.OFFERED:
        yield Wait(
            _("Answer the offer of warrants"), transfer.buyer_id, TO_ANSWER, accept, otherwise=("withdraw",)
        )
    elif transfer.state == State.ACCEPTED:
        reviewer = transfer.facility.operator_id
        yield Wait(_("Review the transfer"), reviewer, TO_ANSWER, approve, otherwise=("approve",))
    elif transfer.state == State.REVIEWED and transfer.paid_on:
        yield from buyers_word.awaiting_release(transfer, release)
    elif transfer.state == State.REVIEWED:
        label, ways = _("Release the warrants to the buyer"), ("say-paid", "decline")
        yield Wait(label, transfer.owner_id, TO_DECIDE, release, otherwise=ways)
    if transfer.state in Transfer.HOLDING:
        yield from buyers_word.awaiting_a_decision(transfer)
        yield from buyers_word.awaiting_expiry(transfer)
