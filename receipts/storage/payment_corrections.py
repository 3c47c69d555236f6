"""A bill's payment that was recorded by mistake, or not at all."""

from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.ledger.charges import enter_payment
from exchange.ledger.models import ZERO, Charge
from exchange.ledger_corrections.payments import (
    correction_memo,
    paid_otherwise,
    require_at_least,
    require_at_most,
    total_of,
)
from exchange.ledger_corrections.totals import Noted, change_of_total
from exchange.participants.access import EXCHANGE, THE_FACILITY, party
from exchange.participants.models import Participant, the_exchange
from receipts.storage.models import Bill
from receipts.storage.services import bills
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.forms.fields import MoneyField


def _holders_charges(bill: Bill) -> QuerySet[Charge]:
    return bill.charges.filter(payer=bill.holder_id)


def _paid(bill: Bill) -> Decimal:
    return sum(_holders_charges(bill).values_list("paid", flat=True), ZERO)


class BillPaidForm(CorrectionForm):
    paid = MoneyField(label=_("Really paid in all (CNY)"), min_value=Decimal(0))

    def prepare(self) -> None:
        if self.subject:
            self.fields["paid"].initial = _paid(self.subject)


def _costs(bill: Bill, inputs: dict[str, Any]) -> Participant:
    if inputs["paid"] < _paid(bill):
        return bill.holder
    owed_to_the_exchange = _holders_charges(bill).exclude(payee=bill.facility.operator_id).exists()
    return the_exchange() if owed_to_the_exchange else bill.facility.operator


@correction(
    bills,
    _("Correct what was paid"),
    name="correct-payment",
    by=THE_FACILITY | party(Phrase("the holder or its member"), "holder") | EXCHANGE,
    form=BillPaidForm,
    costs=_costs,
)
def correct_bill_payment(
    actor: Actor, bill: Bill, asked: Correction, *, paid: Decimal, recorded: Noted | None = None
) -> None:
    """A payment clears the oldest charges first, so it is taken back from the newest."""
    charges = lock(_holders_charges(bill).select_related("payer", "payee"))
    now = total_of(charges)
    change = change_of_total(asked, now, paid, recorded, "paid")
    if change > 0:
        room = [(charge, max(ZERO, charge.outstanding)) for charge in charges]
        # What a reserve paid may have been paid at the bank too.
        room += [(one, max(ZERO, paid_otherwise(one) + min(ZERO, one.outstanding))) for one in charges]
        require_at_most(now.paid + change, now.paid + sum(most for _charge, most in room), "paid")
    else:
        room = [(charge, charge.paid - paid_otherwise(charge)) for charge in reversed(charges) if charge.paid]
        require_at_least(now.paid + change, now.paid - sum(most for _charge, most in room), "paid")
    left = abs(change)
    for charge, most in room:
        if share := min(left, most):
            enter_payment(
                actor, charge, share if change > 0 else -share, correction_memo(asked), subject=asked
            )
            left -= share
