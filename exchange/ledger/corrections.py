"""Payments that were recorded by mistake."""

from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.ledger.charges import THE_PAYEE, THE_PAYER, charges, enter_payment
from exchange.ledger.models import Charge
from exchange.participants.access import EXCHANGE
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.fields import MoneyField


class PaidForm(CorrectionForm):
    edits = True

    paid = MoneyField(label=_("Really paid in all (CNY)"), min_value=Decimal(0))


@correction(
    charges,
    _("Correct what was paid"),
    name="correct-payment",
    by=THE_PAYEE | THE_PAYER | EXCHANGE,
    form=PaidForm,
    costs=lambda charge, inputs: charge.payer if inputs["paid"] < charge.paid else charge.payee,
)
def correct_payment(actor: Actor, charge: Charge, asked: Correction, *, paid: Decimal) -> None:
    if paid == charge.paid:
        raise Refusal(Phrase("That is what is recorded."), field="paid")
    enter_payment(actor, charge, paid - charge.paid, Phrase("Payment corrected, %(number)s", number=asked))
