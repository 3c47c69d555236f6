"""The factory logs shipments, and each is shared out among the pickup's warrants (R12)."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_FACILITY
from receipts.pickups.application import pickups
from receipts.pickups.models import Pickup, Shipment
from receipts.pickups.settlement import settle
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.process import Wait
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, QuantityField
from toolkit.forms.selection import SelectionField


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
    named = [warrant.pk for warrant in warrants]
    Shipment.objects.create(
        pickup=pickup, product=pickup.product, day=day, quantity=quantity, vehicle=vehicle, named=named
    )
    settle(actor, pickup)


@pickups.waits
def _awaiting_goods(pickup: Pickup) -> Iterator[Wait]:
    if pickup.state in Pickup.RUNNING:
        yield Wait(_("Ship to the plan"), pickup.facility.operator_id, action=log_shipment)
