from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import OPERATING_ROLES, is_exchange
from exchange.participants.forms import PartyField
from exchange.products import ProductField
from toolkit import clock
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import CodeField, DayField, MoneyField, NoteField, QuantityField, RecordField
from warehouses.facilities.models import Facility


class OwnFacilityField(RecordField):
    """One of the actor's own facilities of this kind; any of them, for exchange staff."""

    def __init__(self, kind: str, **options: Any) -> None:
        super().__init__(Facility, Q(kind=kind), **options)

    def limit_to(self, actor: Actor) -> None:
        super().limit_to(actor)
        if not is_exchange(actor):
            self.narrow(operator=actor.party_id)


class EditFacilityForm(ActionForm):
    edits = True

    name = forms.CharField(label=_("Name"), max_length=120)
    region = forms.CharField(label=_("Region"), max_length=40)
    address = forms.CharField(label=_("Address"), max_length=200, required=False)


class FacilityForm(EditFacilityForm):
    field_order = ["operator", "code"]

    operator = PartyField(*OPERATING_ROLES, label=_("Operator"))
    code = CodeField(label=_("Code"))


class CapacityForm(ActionForm):
    product = ProductField()
    effective_from = DayField(label=_("Effective from"), initial=clock.today)
    approved = QuantityField(
        label=_("Approved capacity"), min_value=Decimal(0), help_text=_("0 ends the approval.")
    )
    daily = QuantityField(label=_("Daily capacity"), required=False, help_text=_("For a factory."))


class CapacityChangeForm(ActionForm):
    facility = OwnFacilityField(Facility.Kind.FACTORY, label=_("Factory"))
    product = ProductField(factory=True)
    daily = QuantityField(label=_("Daily capacity"))
    effective_from = DayField(label=_("Effective from"))
    last_day = DayField(
        label=_("Last day"), required=False, help_text=_("For a passing change, such as an overhaul.")
    )
    reason = NoteField(label=_("Reason"))


class EditSiteForm(ActionForm):
    edits = True

    name = forms.CharField(label=_("Name"), max_length=120)
    premium = MoneyField(
        label=_("Premium a tonne (CNY)"), min_value=Decimal(-10_000), max_value=Decimal(10_000), initial=0
    )
    minimum = QuantityField(label=_("Minimum quantity"), min_value=Decimal(0), initial=0)
    notice_days = forms.IntegerField(label=_("Notice days"), min_value=0, max_value=90)


class SiteForm(EditSiteForm):
    field_order = ["facility", "product", "code", "name", "is_base"]

    facility = OwnFacilityField(Facility.Kind.FACTORY, label=_("Factory"))
    product = ProductField(factory=True)
    code = CodeField(label=_("Code"))
    is_base = forms.BooleanField(
        label=_("Base site"), required=False, help_text=_("Only the exchange sets a base site.")
    )

    def prepare(self) -> None:
        self.fields["is_base"].initial = is_exchange(self.actor)
