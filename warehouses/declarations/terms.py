"""The exchange's own deposit, approval period and least quantities for a product, from a day (R7)."""

from datetime import date
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE
from exchange.products import ProductField
from rulebook.catalog import rulebook_for
from rulebook.declarations import LONGEST_APPROVAL_DAYS
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.process import Process
from toolkit.actions.remedies import (
    DO_IT_AGAIN,
)
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, MoneyField, QuantityField
from warehouses.declarations.models import DeclarationTerms

terms = Process(DeclarationTerms)


class TermsForm(ActionForm):
    product = ProductField()
    effective_from = DayField(label=_("Effective from"), initial=clock.today)
    deposit_rate = MoneyField(
        label=_("Deposit a unit (CNY)"),
        required=False,
        min_value=Decimal(0),
        max_value=Decimal(100_000),
        help_text=_("Empty for the rulebook's."),
    )
    approval_days = forms.IntegerField(
        label=_("Days an approval lasts"),
        required=False,
        min_value=1,
        max_value=LONGEST_APPROVAL_DAYS,
        help_text=_("Empty for the rulebook's."),
    )
    inbound_minimum = QuantityField(
        label=_("Least intake"), required=False, help_text=_("Where the rulebook leaves it to a notice.")
    )
    outbound_minimum = QuantityField(
        label=_("Least outbound"), required=False, help_text=_("Where the rulebook leaves it to a notice.")
    )
    less_by_agreement = forms.BooleanField(label=_("A warehouse may let less leave"), required=False)
    notice = forms.CharField(label=_("Notice"), max_length=120, required=False)


@terms.start(
    _("Set terms"),
    done=_("Terms set"),
    by=EXCHANGE,
    form=TermsForm,
    help=_(
        "A declaration keeps the deposit of the day it was made, and the period of the day it was approved."
    ),
    remedy=DO_IT_AGAIN,
)
def set_terms(
    actor: Actor,
    *,
    product: str,
    effective_from: date,
    deposit_rate: Decimal | None = None,
    approval_days: int | None = None,
    inbound_minimum: Decimal | None = None,
    outbound_minimum: Decimal | None = None,
    less_by_agreement: bool = False,
    notice: str = "",
) -> DeclarationTerms:
    if effective_from < actor.day:
        raise Refusal(Phrase("Terms cannot take effect before today."), field="effective_from")
    book = rulebook_for(product, effective_from)
    fixed = book.declaration.deposit
    if fixed and deposit_rate not in (None, fixed.rate):
        message = Phrase("The rulebook fixes this deposit at %(rate)s CNY.", rate=fixed.rate)
        raise Refusal(message, field="deposit_rate", citation=book.cite(fixed))
    least = {"inbound_minimum": inbound_minimum, "outbound_minimum": outbound_minimum}
    if not (book.liquid and book.liquid.minimum_set_by_notice):
        message = Phrase("The rulebook of %(product)s leaves no minimum to a notice.", product=book.code)
        refuse_if_any(Problem(message, name) for name, quantity in least.items() if quantity)
    if less_by_agreement and not outbound_minimum:
        raise Refusal(Phrase("Give the least outbound too."), field="less_by_agreement")
    values = {
        **least,
        "less_by_agreement": less_by_agreement,
        "deposit_rate": deposit_rate,
        "approval_days": approval_days,
        "notice": notice,
    }
    return DeclarationTerms.objects.update_or_create(values, product=product, effective_from=effective_from)[
        0
    ]


def terms_on(product: str, day: date) -> DeclarationTerms:
    """Empty terms, which leave everything to the rulebook, if the exchange has set none."""
    begun = DeclarationTerms.objects.filter(product=product, effective_from__lte=day)
    return begun.order_by("effective_from").last() or DeclarationTerms()
