"""The factory logs shipments, and each is shared out among the pickup's warrants (R12)."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_FACILITY
from receipts.pickups.application import pickups
from receipts.pickups.models import Pickup, PickupWarrant, Shipment, ShipmentLine
from receipts.pickups.settlement import close_items, open_items, settle
from receipts.shares import even_shares
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.process import Wait
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, QuantityField
from toolkit.forms.selection import SelectionField, name_some


class ShipmentForm(ActionForm):
    day = DayField(label=_("Shipped on"), initial=clock.today)
    quantity = QuantityField(label=_("Weight (t)"))
    vehicle = forms.CharField(label=_("Vehicle"), max_length=60, required=False)
    warrants = SelectionField(
        Warrant,
        label=_("Warrants served"),
        required=False,
        help_text=_(
            "Name them to spread an over or short weight across them. Otherwise they are served in order."
        ),
    )

    def prepare(self) -> None:
        unserved = Warrant.objects.filter(pickups__pickup=self.subject, pickups__closed_on=None)
        self.choices_of("warrants").offer(unserved.select_related("facility").order_by("pk"))


@pickups.action(
    _("Log a shipment"),
    name="ship",
    done=_("Shipped"),
    by=THE_FACILITY,
    states=Pickup.RUNNING,
    form=ShipmentForm,
)
def log_shipment(
    actor: Actor,
    pickup: Pickup,
    *,
    day: date,
    quantity: Decimal,
    vehicle: str = "",
    warrants: Sequence[Warrant] = (),
) -> None:
    if not (pickup.agreed_on or actor.day) <= day <= actor.day:
        raise Refusal(
            Phrase("Give a day from the confirmation, %(first)s, to today.", first=pickup.agreed_on),
            field="day",
        )
    if pickup.price_day and day <= pickup.window_end.value:
        message = Phrase(
            "The termination took effect as %(day)s ended. Give a later day.", day=pickup.window_end.value
        )
        raise Refusal(message, field="day")
    items = _items_served(pickup, warrants)
    tolerance = pickup.book.over_short_limit(items[0].warrant.quantity, items[0].warrant.origin)
    shares = _share_out(pickup, items, quantity, tolerance, named=bool(warrants))
    finished = [item for item, share in shares.items() if item.remaining - share <= tolerance]
    counted = sum(item.remaining if item in finished else share for item, share in shares.items())
    shipment = Shipment.objects.create(
        pickup=pickup, product=pickup.product, day=day, quantity=quantity, counted=counted, vehicle=vehicle
    )
    ShipmentLine.objects.bulk_create(
        ShipmentLine(shipment=shipment, warrant=item.warrant, quantity=share)
        for item, share in shares.items()
    )
    for item, share in shares.items():
        item.shipped += share
    PickupWarrant.objects.bulk_update(shares, ["shipped"], batch_size=500)
    close_items(actor, pickup, finished, day, _("Shipped and cancelled"))
    settle(actor, pickup)


def _items_served(pickup: Pickup, warrants: Sequence[Warrant]) -> list[PickupWarrant]:
    items = {item.warrant: item for item in open_items(pickup)}
    if strangers := [warrant for warrant in warrants if warrant not in items]:
        message = Phrase(
            "Not waiting to be shipped under this pickup: %(warrants)s", warrants=name_some(strangers)
        )
        raise Refusal(message, field="warrants")
    return [items[warrant] for warrant in warrants or items]


def _share_out(
    pickup: Pickup, items: Sequence[PickupWarrant], quantity: Decimal, tolerance: Decimal, *, named: bool
) -> dict[PickupWarrant, Decimal]:
    due, leeway = sum(item.remaining for item in items), tolerance * len(items)
    if quantity > due + leeway:
        message = Phrase(
            "The warrants take %(due)s t more, and at most %(most)s t.", due=due, most=due + leeway
        )
        raise Refusal(message, field="quantity", citation=pickup.book.cite(pickup.book.over_short))
    if quantity >= (due - leeway if named else due):
        differences = even_shares(quantity - due, len(items))
        shares = {item: item.remaining + extra for item, extra in zip(items, differences, strict=True)}
        if min(shares.values()) > 0:
            return shares
    shares = {}
    for item in items:
        if quantity:
            shares[item] = min(item.remaining, quantity)
            quantity -= shares[item]
    return shares


@pickups.waits
def _awaiting_goods(pickup: Pickup) -> Iterator[Wait]:
    if pickup.state in Pickup.RUNNING:
        yield Wait(_("Ship to the plan"), pickup.facility.operator_id, action=log_shipment)
