"""What the board and the day picker are asked, by page and by API."""

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from receipts.pickups.application_forms import LotForm
from rulebook.catalog import product_codes, rulebook_for
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, RecordField
from warehouses.facilities.models import Facility


class DaysForm(LotForm):
    start = DayField(label=_("From"), required=False)


class BoardForm(ActionForm):
    facility = RecordField(Facility, Q(kind=Facility.Kind.FACTORY), label=_("Factory"))
    product = forms.ChoiceField(label=_("Product"))
    start = DayField(label=_("From"), required=False)

    def prepare(self) -> None:
        codes = [code for code in product_codes() if rulebook_for(code, self.actor.day).factory]
        self.choices_of("product").choices = [(code, code) for code in codes]
