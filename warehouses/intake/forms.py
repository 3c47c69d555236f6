"""What the clerk says about a truck as it is logged or corrected."""

from typing import Any

from django import forms
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from exchange.products import Origin
from rulebook.catalog import rulebook_for
from rulebook.schema import Rulebook
from rulebook.text import Phrase, plain
from toolkit import clock
from toolkit.forms.fields import DayField, NoteField, QuantityField, RecordField
from toolkit.forms.files import FileForm
from toolkit.forms.uploads import DataFileField
from warehouses.goods import GoodsForm
from warehouses.intake.dry_runs import list_as_checked
from warehouses.intake.models import Arrival, Depositor
from warehouses.transport import TRUCK_FIELDS, TruckForm

MOST_PASTED = 200_000
# Not the goods date: one truck's would pass for the next one's unseen.
AS_THE_LAST_TRUCK = ("mode", "origin", "bonded", "producer", "brand", "grade", "size", "slot")


def may_be_bonded(book: Rulebook) -> bool:
    return "bonded" in book.contract.delivery.tax_statuses


def always_bonded(book: Rulebook) -> bool:
    return set(book.contract.delivery.tax_statuses) == {"bonded"}


def list_page(arrival: Arrival | None) -> str:
    """Where a file that is sent again replaces the list, while that is in preview."""
    if not arrival or arrival.listing != Arrival.Listing.PREVIEW:
        return ""
    return reverse("arrivals:packing-list", args=[arrival.key])


class ParticularsForm(GoodsForm):
    quantity = QuantityField(
        label=_("Quantity"),
        help_text=_("As measured, or by the delivery note. A packing list then replaces it."),
    )
    goods_date = DayField(
        label=_("Goods date"),
        required=False,
        help_text=_(
            "The earliest production date of the goods that are to make warrants; "
            "for imports, the customs or port date that the rulebook names."
        ),
    )
    size = forms.CharField(label=_("Size"), max_length=60, required=False)
    slot = forms.CharField(label=_("Slot or tank"), max_length=40, required=False)


class ArrivalForm(ParticularsForm, TruckForm, FileForm):
    class Media:
        js = [forms.widgets.Script("cangdan/last-truck.js", defer=True)]

    private = ("pasted", "commit")
    field_order = [*TRUCK_FIELDS, "quantity", "file", "pasted", "commit", "slot", "arrived_on", "last"]

    file = DataFileField(
        label=_("Packing list"),
        required=False,
        help_text=_(
            "It can also be entered later. With no vehicle or ticket, each truck in it becomes an arrival."
        ),
    )
    pasted = NoteField(label=_("Or paste rows"), required=False, strip=False, max_length=MOST_PASTED)
    commit = forms.BooleanField(label=_("Commit it at once, if nothing is wrong"), required=False)
    arrived_on = DayField(label=_("Arrived on"), initial=clock.today)
    origin = forms.ChoiceField(label=_("Origin"), choices=Origin, initial=Origin.DOMESTIC)
    bonded = forms.BooleanField(label=_("Bonded"), required=False)
    depositor = RecordField(Depositor, Q(active=True), label=_("Depositor"), required=False)
    last = forms.BooleanField(
        label=_("No more goods will come under this declaration"), required=False, initial=True
    )
    quantity = QuantityField(
        label=_("Quantity"), required=False, help_text=_("If empty, the ticket's net or the list's total.")
    )

    def prepare(self) -> None:
        self.fields["producer"].initial = self.subject.producer
        self.fields["grade"].initial = self.subject.grade
        book = rulebook_for(self.subject.product, self.actor.day)
        self.fields["bonded"].initial = always_bonded(book)
        self.fields["quantity"].widget.attrs["placeholder"] = book.unit
        applies: dict[str, Any] = dict.fromkeys(("file", "pasted", "commit"), not book.liquid)
        applies |= {"depositor": book.bullion, "bonded": may_be_bonded(book)}
        self.fields = {name: field for name, field in self.fields.items() if applies.get(name, True)}

    def inputs(self) -> dict[str, Any]:
        inputs = super().inputs()
        self.trucks_before = (
            self.subject.arrivals.count() if inputs.get("file") or inputs.get("pasted") else 0
        )
        return inputs

    def as_checked(self, reply: Any) -> Phrase:
        return list_as_checked(reply)

    def read_again_at(self, subject: Any) -> str:
        """One arrival's page cannot replace the lists of several."""
        page = list_page(subject)
        return page if page and self.subject.arrivals.count() == self.trucks_before + 1 else ""

    def prepare_page(self) -> None:
        trucks = self.subject.arrivals.exclude(state=Arrival.State.VOID)
        if previous := trucks.order_by("pk").last():
            self.initial.update(
                (name, value) for name in AS_THE_LAST_TRUCK if (value := getattr(previous, name))
            )
        to_come = self.subject.quantity - self.subject.arrived
        self.initial.update(last=to_come <= 0, commit=bool(previous))
        self.fields["last"].widget.attrs |= {"data-to-come": plain(to_come), "data-unit": self.subject.unit}
        if to_come > 0:
            still = {"quantity": plain(to_come), "unit": self.subject.unit}
            self.fields["last"].help_text = (
                _("Before this truck, %(quantity)s %(unit)s is still to come.") % still
            )
