"""The shipment form asks only for what the product's rulebook needs, and starts from the last shipment."""

from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.products import Origin
from receipts.pickups.models import Pickup, Shipment
from receipts.warrants.models import Warrant
from rulebook.pickup.goods import details_needed, origin_matters
from rulebook.schema import Rulebook
from toolkit import clock
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField, QuantityField
from toolkit.forms.selection import SelectionField

CARRIED_OVER = ("origin", "goods_date", "last_produced_on", "size", "producer", "brand", "certificate")
DETAILS = (*CARRIED_OVER, "temperature", "sample_seal")
DATE_LABELS = {
    frozenset({"production"}): _("Earliest production date"),
    frozenset({"port_arrival"}): _("Date of arrival in port, if imported"),
}


def details_asked(book: Rulebook, quantity: Decimal | None = None) -> set[str]:
    """What a shipment must or may state, for a pickup of this quantity or of any."""
    rules = book.require_factory()
    optional = {
        "origin": origin_matters(book),
        "last_produced_on": rules.production_span,
        "brand": rules.registered_goods_only,
        "size": rules.size_mix and quantity is None,
    }
    needed = (details_needed(book, quantity or book.warrant.quantity, origin) for origin in Origin.values)
    return {name for name, asked in optional.items() if asked}.union(*needed)


class ShipmentForm(ActionForm):
    day = DayField(label=_("Shipped on"), initial=clock.today)
    quantity = QuantityField(label=_("Weight (t)"))
    vehicle = forms.CharField(label=_("Vehicle"), max_length=60, required=False)
    origin = forms.ChoiceField(label=_("Origin"), choices=Origin, required=False)
    goods_date = DayField(label=_("Earliest production date or, if imported, port date"), required=False)
    last_produced_on = DayField(
        label=_("Latest production date"), required=False, help_text=_("Only if the goods span several days.")
    )
    size = QuantityField(
        label=_("Diameter or thickness (mm)"),
        required=False,
        help_text=_("Log each size on a vehicle as its own shipment."),
    )
    producer = forms.CharField(label=_("Producer"), max_length=120, required=False)
    brand = forms.CharField(label=_("Brand"), max_length=60, required=False)
    certificate = forms.CharField(label=_("Number of the quality certificate"), max_length=60, required=False)
    temperature = QuantityField(label=_("Temperature (°C)"), required=False)
    sample_seal = forms.CharField(label=_("Seal on the samples"), max_length=60, required=False)
    warrants = SelectionField(
        Warrant,
        label=_("Warrants served"),
        required=False,
        help_text=_(
            "Name them to spread an over or short weight across them. Otherwise they are served in order."
        ),
    )

    def prepare(self) -> None:
        self._fit(self.subject)
        last = self.subject.shipments.filter(state=Shipment.State.LOGGED).order_by("pk").last()
        for name in self.fields.keys() & CARRIED_OVER if last else ():
            self.fields[name].initial = getattr(last, name)
        unserved = Warrant.objects.filter(pickups__pickup=self.subject, pickups__closed_on=None)
        self.choices_of("warrants").offer(unserved.select_related("facility").order_by("pk"))

    def _fit(self, pickup: Pickup) -> None:
        book, rules = pickup.book, pickup.book.require_factory()
        domestic, imported = (set(details_needed(book, pickup.quantity, origin)) for origin in Origin.values)
        if label := DATE_LABELS.get(frozenset(age.runs_from for age in rules.goods_age)):
            self.fields["goods_date"].label = label
        for name in DETAILS:
            self.fields[name].required = name in domestic & imported
            if name not in details_asked(book, pickup.quantity):
                del self.fields[name]


class MissedShipmentForm(ShipmentForm):
    reason = NoteField(label=_("Why it was not logged at the time"))


class CorrectionForm(ShipmentForm):
    edits = True

    reason = NoteField(label=_("Reason"))

    def prepare(self) -> None:
        self._fit(self.subject.pickup)
        named = Warrant.objects.in_bulk(self.subject.named)
        self.fields["warrants"].initial = [named[warrant].key for warrant in self.subject.named]
        warrants = Warrant.objects.filter(pickups__pickup=self.subject.pickup)
        self.choices_of("warrants").offer(warrants.select_related("facility").order_by("pk"))
