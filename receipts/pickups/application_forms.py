"""What an owner fills in to apply for a pickup."""

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import on_behalf
from receipts.pickups.models import Pickup
from receipts.scheduling.plans import PlanField
from receipts.warrants.models import State, Warrant
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import QuantityField, RecordField
from toolkit.forms.rows import RowsInput
from toolkit.forms.selection import SelectionField
from warehouses.facilities.models import Facility, Site


class DayPicker(RowsInput):
    """A plan's rows, under a calendar of the lawful days that fills them in."""

    template_name = "scheduling/day_picker.html"


class LotForm(ActionForm):
    warrants = SelectionField(Warrant, label=_("Warrants"), help_text=_("Of one product, at one factory."))
    site = RecordField(Site, label=_("Pickup site"), required=False, help_text=_("Needed for steel."))

    def prepare(self) -> None:
        free = Warrant.objects.filter(
            on_behalf(self.actor, "holder"), state=State.LIVE, claim="", facility__kind=Facility.Kind.FACTORY
        )
        self.choices_of("warrants").offer(free.select_related("facility").order_by("product", "pk"))


class PickupForm(LotForm):
    private = ("collector_id",)

    plan = PlanField(widget=DayPicker)
    method = forms.ChoiceField(label=_("Carried by"), choices=Pickup.Method, initial=Pickup.Method.ROAD)
    collector = forms.CharField(label=_("Collector"), max_length=60)
    collector_id = forms.CharField(label=_("Collector's ID number"), max_length=30)
    phone = forms.CharField(label=_("Phone"), max_length=30)
    grammage = QuantityField(
        label=_("Grammage (g/m²)"), required=False, help_text=_("For paper. The factory must ship this.")
    )
    width = QuantityField(
        label=_("Width (mm)"), required=False, help_text=_("For paper. The factory must ship this.")
    )
    sizes_wanted = forms.CharField(
        label=_("Sizes wished for"),
        max_length=200,
        required=False,
        help_text=_("For steel. The factory takes them into account, but is not bound."),
    )
    full_particulars = forms.BooleanField(
        label=_("Every load must be fully described"),
        required=False,
        help_text=_(
            "The factory can then log no load that lacks a detail or a document that the rules name."
        ),
    )
