"""Where the rulebook says so, the two sides confirm a late charge, or agree on another (AD art. 27)."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet, Sum
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from delivery.invoices import lateness
from delivery.invoices.corrections import tell_the_members
from delivery.invoices.models import Invoice
from delivery.invoices.services import EITHER_SIDE, THE_PAYEE, TRACKED, State, invoices, where_it_has
from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.deadlines.overdue import is_overdue
from exchange.deadlines.periods import TO_DECIDE
from exchange.ledger.charges import Owed, charges_changed, set_charges
from exchange.ledger.clearing import clear_what_can_be
from exchange.ledger.demands import demand_what_is_left
from exchange.ledger.models import ZERO, Charge, charge_kind
from exchange.notices.services import notice, notify, send
from exchange.participants.access import EXCHANGE
from exchange.participants.models import Participant, the_exchange
from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import Wait
from toolkit.actors import Actor, Who, current_actor
from toolkit.db.locking import lock
from toolkit.db.records import about
from toolkit.forms.fields import MoneyField, ReasonForm

RECOURSE = charge_kind("invoice_recourse", _("Late charge that the member paid for its client"))
THE_PAYER = Who(Phrase("the payer"), lambda actor, invoice: actor.party_id == invoice.payer_id)
SETTLED = (State.CONFIRMED, State.NEVER_GIVEN)
"""The charge has stopped growing."""
CAN_BE_GIVEN_BACK = put_right_by("correct-receipt", "agree-charge", "charges/return-to-reserve")


def _amount(invoice: Invoice) -> Decimal:
    return invoice.late_charge.value if invoice.late_charge else ZERO


def _require_unpaid(actor: Actor, invoice: Invoice) -> None:
    if invoice.awaits_vat_rate or not lateness.unpaid(invoice).exists():
        raise Refusal(Phrase("No late charge is waiting to be paid."))


def _yet_to_confirm(invoice: Invoice) -> list[int]:
    """A confirmation is of an amount, so it lapses when that changes."""
    words = ((invoice.payer_id, invoice.payer_confirmed), (invoice.payee_id, invoice.payee_confirmed))
    return [side for side, confirmed in words if confirmed != _amount(invoice)]


def _require_unconfirmed(actor: Actor, invoice: Invoice) -> None:
    _require_unpaid(actor, invoice)
    if actor.party_id not in _yet_to_confirm(invoice):
        raise Refusal(Phrase("You have confirmed this amount."))


@invoices.action(
    _("Confirm the late charge"),
    name="confirm-charge",
    done=_("Late charge confirmed"),
    by=where_it_has("agreed_charges", THE_PAYER | THE_PAYEE),
    states=SETTLED,
    check=_require_unconfirmed,
    help=_("Once both sides have, it moves from the payer's reserve to the payee's."),
    remedy=CAN_BE_GIVEN_BACK,
)
def confirm_charge(actor: Actor, invoice: Invoice) -> None:
    if actor.party_id == invoice.payer_id:
        invoice.payer_confirmed = _amount(invoice)
    else:
        invoice.payee_confirmed = _amount(invoice)
    if not _yet_to_confirm(invoice):
        _collect(actor, invoice)


def _require_silence(actor: Actor, invoice: Invoice) -> None:
    _require_unpaid(actor, invoice)
    if not any(is_overdue(actor, invoice, side) for side in (invoice.payer, invoice.payee)):
        raise Refusal(Phrase("The two sides still have time to confirm the late charge."))


@invoices.action(
    _("Collect the late charge"),
    name="collect",
    done=_("Confirmed in a silent side's place"),
    by=where_it_has("agreed_charges", EXCHANGE),
    states=SETTLED,
    check=_require_silence,
    form=ReasonForm,
    danger=True,
    remedy=CAN_BE_GIVEN_BACK,
)
def collect(actor: Actor, invoice: Invoice, *, reason: str) -> None:
    invoice.payer_confirmed = invoice.payee_confirmed = _amount(invoice)
    _collect(actor, invoice)


def _collect(actor: Actor, invoice: Invoice) -> None:
    for charge in lock(lateness.unpaid(invoice)):
        before = charge.outstanding
        clear_what_can_be(actor, charge)
        demand_what_is_left(actor, charge, before)
        text = Phrase(
            "The late charge is confirmed. %(taken)s CNY was taken from the reserve, and %(left)s is left.",
            taken=f"{before - charge.outstanding:,.2f}",
            left=f"{charge.outstanding:,.2f}",
        )
        notify([invoice.payer_id, invoice.payee_id, invoice.seller_id], invoice, text)


@invoices.action(
    _("Waive the late charge"),
    done=_("Late charge waived"),
    by=where_it_has("agreed_charges", THE_PAYEE),
    states=TRACKED,
    form=ReasonForm,
    danger=True,
    help=_("No fee or penalty is owed, however late the invoice. For a part, agree on another amount."),
    remedy=put_right_by("agree-charge"),
)
def waive(actor: Actor, invoice: Invoice, *, reason: str) -> None:
    _agree(actor, invoice, ZERO)
    text = Phrase("The late charge is waived: %(reason)s", reason=reason)
    notify([invoice.seller_id, invoice.member_id, invoice.buyer_id], invoice, text)


def _agree(actor: Actor, invoice: Invoice, amount: Decimal | None) -> None:
    if amount == invoice.agreed_charge:
        raise Refusal(Phrase("That is what is recorded."), field="amount")
    invoice.agreed_charge = amount
    lateness.assess(actor, invoice)


class AgreementForm(CorrectionForm):
    amount = MoneyField(
        label=_("Amount (CNY)"),
        required=False,
        min_value=ZERO,
        help_text=_("In place of the fee and the penalty. Blank to go back to the rulebook's."),
    )


def _the_other_side(invoice: Invoice, inputs: dict[str, Any]) -> Participant:
    """A fixed sum can cost either side, since the rulebook's may still grow or shrink."""
    facing = {invoice.payer_id: invoice.payee, invoice.payee_id: invoice.payer}
    return facing.get(current_actor().party_id or 0) or the_exchange()


@correction(
    invoices,
    _("Agree on another late charge"),
    name="agree-charge",
    by=where_it_has("agreed_charges", EITHER_SIDE),
    states=TRACKED,
    form=AgreementForm,
    costs=_the_other_side,
)
def agree_charge(actor: Actor, invoice: Invoice, asked: Correction, *, amount: Decimal | None = None) -> None:
    tell_the_members(invoice, asked)
    _agree(actor, invoice, amount)


def _paid(invoice: Invoice) -> Decimal:
    return lateness.late_charges(invoice).aggregate(paid=Sum("paid"))["paid"] or ZERO


def _require_paid_for_a_client(actor: Actor, invoice: Invoice) -> None:
    if invoice.payer_id == invoice.seller_id or not _paid(invoice):
        raise Refusal(Phrase("You have paid no late charge for a client."))
    if _recourse(invoice).exists():
        raise Refusal(Phrase("It is already claimed, and follows what you have paid."))


def _recourse(invoice: Invoice) -> QuerySet[Charge]:
    return Charge.objects.filter(**about(invoice), kind=RECOURSE)


@invoices.action(
    _("Recover it from the client"),
    name="recover",
    done=_("Late charge claimed from the client"),
    by=where_it_has("agreed_charges", THE_PAYER),
    states=TRACKED,
    check=_require_paid_for_a_client,
    help=_("The seller then owes you what you have paid of the late charge."),
    remedy=put_right_by("correct-receipt", "agree-charge", "charges/correct-payment"),
)
def recover(actor: Actor, invoice: Invoice) -> None:
    _claim_from_the_client(actor, invoice)


def _claim_from_the_client(actor: Actor, invoice: Invoice) -> None:
    citation = invoice.book.cite(invoice.rule.agreed_charges)
    paid = Working(_paid(invoice), Phrase("What the member has paid of the late charge"), (), citation)
    if set_charges(actor, [Owed(invoice, RECOURSE, invoice.seller, invoice.payer, paid)]):
        text = Phrase(
            "Your member claims the %(amount)s CNY that it paid for you.", amount=f"{paid.value:,.2f}"
        )
        send([notice(invoice.seller_id, invoice, text)], no_copy_to=[invoice.payer_id])


@receiver(charges_changed)
def follow_payments(actor: Actor, changed: Iterable[Charge], **_signal: Any) -> None:
    """A charge that is paid directly needs no confirming, and one whose payment is undone does."""
    kinds = (lateness.LATE_FEE, lateness.PENALTY)
    if numbers := {one.subject_key for one in changed if one.kind in kinds}:
        for invoice in Invoice.objects.filter(number__in=numbers).order_by("pk"):
            if _recourse(invoice).exists():
                _claim_from_the_client(actor, invoice)
            if invoice.state in SETTLED and not actor.closing:
                invoices.refresh(invoice, actor.day)


@invoices.waits
def _the_confirmations(invoice: Invoice) -> Iterator[Wait]:
    owed = invoice.state in SETTLED and _amount(invoice) and not invoice.awaits_vat_rate
    if owed and invoice.rule.agreed_charges and lateness.unpaid(invoice).exists():
        for side in _yet_to_confirm(invoice):
            yield Wait(_("Confirm the late charge"), side, TO_DECIDE, confirm_charge, otherwise=("collect",))
