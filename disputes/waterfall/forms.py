from collections.abc import Iterable

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.ledger.demands import CAUTIONS
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField, RecordField
from toolkit.grids import Grid
from toolkit.wording import Text
from warehouses.guarantees.models import Guarantee


class AmountForm(ActionForm):
    amount = MoneyField(label=_("Amount (CNY)"))
    reference = forms.CharField(label=_("Bank reference"), max_length=100, required=False)

    def prepare(self) -> None:
        self.fields["amount"].initial = abs(self.subject.outstanding)


class RecoveryForm(AmountForm):
    def prepare(self) -> None:
        self.fields["amount"].initial = self.subject.unrecovered


class PayoutForm(AmountForm):
    def briefing(self) -> Iterable[tuple[Text, Grid]]:
        return [caution(self.subject.charge) for caution in CAUTIONS]


class DrawForm(PayoutForm):
    field_order = ["guarantee"]

    guarantee = RecordField(Guarantee, label=_("Guarantee"))

    def prepare(self) -> None:
        drawable = self.subject.drawable
        self.choices_of("guarantee").narrow(pk__in=drawable)
        if first := drawable.order_by("ends_on").first():
            self.fields["guarantee"].initial = first.key
            self.fields["amount"].initial = min(first.undrawn, self.subject.outstanding)
