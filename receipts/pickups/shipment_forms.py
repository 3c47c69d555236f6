"""The shipment form asks only for what the product's rulebook needs, and starts from the last shipment."""

from collections.abc import Iterator
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.products import Origin
from receipts.pickups.goods_record import warrants_begun
from receipts.pickups.kinds import NAMED
from receipts.pickups.models import Pickup, Shipment
from receipts.pickups.orders import CHOICES
from receipts.warrants.models import Warrant
from rulebook.pickup.goods import details_needed, details_wanted, origin_matters, span_rule
from rulebook.schema import Rulebook
from toolkit import clock
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField, QuantityField
from toolkit.forms.selection import SelectionField
from toolkit.grids import Grid
from toolkit.wording import Text

CARRIED_OVER = (
    *("origin", "goods_date", "produced_on", "last_produced_on", "producer", "brand", "grade", "size"),
    *("length", "width", "edge", "packaging", "grammage", "roll_diameter", "core_diameter", "certificate"),
)
DETAILS = (*CARRIED_OVER, "pieces", "temperature", "tank", "sample_seal")
MOST_PIECES = 10_000_000
WEIGHTS = {
    "factory_scale": _("As weighed on your scale."),
    "label": _("As the labels give it."),
    "theoretical": _("The theoretical weight."),
    "inspector": _("Air-dry. It stands until an inspector has weighed the load."),
}
DATE_LABELS = {
    frozenset({"production"}): _("Earliest production date"),
    frozenset({"port_arrival"}): _("Date of arrival in port, if imported"),
}


def details_asked(book: Rulebook, quantity: Decimal | None = None) -> set[str]:
    """What a shipment must or may state, for a pickup of this quantity or of any."""
    asked = {"origin"} if origin_matters(book) else set()
    for origin in Origin.values:
        asked.update(
            details_needed(book, quantity or book.warrant.quantity, origin), details_wanted(book, origin)
        )
        if span_rule(book, origin):
            asked.add("last_produced_on")
    return asked


class ShipmentForm(ActionForm):
    day = DayField(label=_("Shipped on"), initial=clock.today)
    quantity = QuantityField(label=_("Weight (t)"))
    vehicle = forms.CharField(label=_("Vehicle"), max_length=60, required=False)
    origin = forms.ChoiceField(label=_("Origin"), choices=Origin, required=False)
    goods_date = DayField(label=_("Earliest production date or, if imported, port date"), required=False)
    produced_on = DayField(label=_("Earliest production date, if imported"), required=False)
    last_produced_on = DayField(
        label=_("Latest production date"), required=False, help_text=_("Only if the goods span several days.")
    )
    producer = forms.CharField(label=_("Producer"), max_length=120, required=False)
    brand = forms.CharField(label=_("Brand"), max_length=60, required=False)
    grade = forms.CharField(label=_("Grade"), max_length=60, required=False)
    size = QuantityField(
        label=_("Diameter or thickness (mm)"),
        required=False,
        help_text=_("Log each size on a vehicle as its own shipment."),
    )
    length = QuantityField(label=_("Length (m)"), required=False)
    width = QuantityField(label=_("Width (mm)"), required=False)
    edge = forms.CharField(label=_("Edge"), max_length=60, required=False)
    packaging = forms.CharField(label=_("Packaging"), max_length=60, required=False)
    grammage = QuantityField(label=_("Grammage (g/m²)"), required=False)
    roll_diameter = QuantityField(label=_("Roll diameter (mm)"), required=False)
    core_diameter = QuantityField(label=_("Core diameter (mm)"), required=False)
    pieces = forms.IntegerField(label=_("Rolls or bags"), required=False, min_value=1, max_value=MOST_PIECES)
    certificate = forms.CharField(label=_("Number of the quality certificate"), max_length=60, required=False)
    temperature = QuantityField(label=_("Temperature (°C)"), required=False)
    tank = forms.CharField(label=_("Tank"), max_length=40, required=False)
    sample_seal = forms.CharField(label=_("Seal on the samples"), max_length=60, required=False)
    warrants = SelectionField(
        Warrant,
        label=_("Warrants served"),
        required=False,
        help_text=_(
            "Name them to spread an over or short weight across them. Otherwise each kind of goods goes on "
            "with the warrant that it began, and then takes the next empty one."
        ),
    )

    def prepare(self) -> None:
        self._fit(self.subject)
        last = self.subject.shipments.filter(state=Shipment.State.LOGGED).order_by("pk").last()
        for name in self.fields.keys() & CARRIED_OVER if last else ():
            self.fields[name].initial = getattr(last, name)
        unserved = Warrant.objects.filter(pickups__pickup=self.subject, pickups__closed_on=None)
        self.choices_of("warrants").offer(unserved.select_related("facility").order_by("pk"))

    def prepare_page(self) -> None:
        """The first load starts from what the warrants promised and the owner ordered."""
        pickup = self.subject
        if not isinstance(pickup, Pickup):
            return
        if pickup.shipments.exists():
            # The next truck may be of another size, and a wrong one would begin a warrant of its own.
            if "size" in self.fields and pickup.quantity > pickup.book.warrant.quantity:
                self.initial.setdefault("size", None)
            return
        promised = set(pickup.items.values_list(*(f"warrant__{name}" for name in NAMED)))
        known = dict(zip(NAMED, promised.pop(), strict=True)) if len(promised) == 1 else {}
        known |= {name: getattr(pickup, name) for name in CHOICES}
        self.initial.update({name: value for name, value in known.items() if value and name in self.fields})

    def briefing(self) -> Iterator[tuple[Text, Grid]]:
        if isinstance(self.subject, Pickup) and (begun := warrants_begun(self.subject)):
            yield _("Warrants begun"), begun

    def _fit(self, pickup: Pickup) -> None:
        book, rules = pickup.book, pickup.book.require_factory()
        domestic, imported = (set(details_needed(book, pickup.quantity, origin)) for origin in Origin.values)
        if label := DATE_LABELS.get(frozenset(age.runs_from for age in rules.goods_age)):
            self.fields["goods_date"].label = label
        if "quantity" in self.fields:
            self.fields["quantity"].help_text = WEIGHTS[rules.weighing.counts]
        asked = details_asked(book, pickup.quantity)
        for name in DETAILS:
            self.fields[name].required = name in domestic & imported
            if name not in asked:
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
