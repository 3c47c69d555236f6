from decimal import Decimal

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import is_exchange
from exchange.products import ProductField
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, MoneyField, QuantityField, RecordField
from warehouses.facilities.models import Facility
from warehouses.tariffs.models import Area, FeeKind, TaxRate
from warehouses.transport import ModeField

LARGEST = Decimal(100_000)


class PublishedForm(ActionForm):
    product = ProductField()
    effective_from = DayField(label=_("Effective from"))
    reference = forms.CharField(
        label=_("Published in"), max_length=120, required=False, help_text=_("The notice's number or title.")
    )

    field_order = ["product", "kind", "facility", "mode", "area", "brand", "grade", "rate", "amount"]

    def prepare(self) -> None:
        self.fields["effective_from"].initial = self.actor.day


class TariffForm(PublishedForm):
    kind = forms.ChoiceField(label=_("Kind"), choices=FeeKind.choices)
    facility = RecordField(
        Facility,
        label=_("Facility"),
        required=False,
        help_text=_("Leave empty for every facility that has no tariff of its own."),
    )
    mode = ModeField(help_text=_("For handling. Leave empty for every mode that has no tariff of its own."))
    area = forms.ChoiceField(
        label=_("Indoors or yard"),
        choices=[("", "—"), *Area.choices],
        required=False,
        help_text=_("For storage. Leave empty for every place that has no tariff of its own."),
    )
    rate = QuantityField(
        label=_("Rate (CNY)"),
        min_value=Decimal(0),
        max_value=LARGEST,
        help_text=_("For a tonne, a kilogram of silver or a gram of gold. Storage is by the day."),
    )


class AreaForm(ActionForm):
    facility = RecordField(Facility, Q(kind=Facility.Kind.WAREHOUSE), label=_("Warehouse"))
    slots = forms.CharField(
        label=_("Slots beginning with"),
        max_length=40,
        required=False,
        help_text=_(
            "Such as A- for A-01 and A-02. The longest match counts. Leave empty for all other slots."
        ),
    )
    area = forms.ChoiceField(label=_("Indoors or yard"), choices=[("", "—"), *Area.choices])
    effective_from = DayField(label=_("Effective from"))

    def prepare(self) -> None:
        self.fields["effective_from"].initial = self.actor.day
        if not is_exchange(self.actor):
            self.choices_of("facility").narrow(operator=self.actor.party_id)


class PremiumForm(PublishedForm):
    facility = RecordField(Facility, label=_("Facility"), required=False)
    brand = forms.CharField(label=_("Brand"), max_length=60, required=False)
    grade = forms.CharField(label=_("Grade"), max_length=60, required=False)
    amount = MoneyField(
        label=_("Premium a unit (CNY)"),
        min_value=-LARGEST,
        max_value=LARGEST,
        help_text=_("For one facility, one brand or one grade. A discount is negative."),
    )


class TaxRateForm(PublishedForm):
    kind = forms.ChoiceField(label=_("Kind"), choices=TaxRate.Kind.choices)
    rate = QuantityField(
        label=_("Rate"),
        min_value=Decimal(0),
        max_value=LARGEST,
        help_text=_("VAT and duty in percent, such as 13. Excise and import fees in CNY a unit."),
    )
