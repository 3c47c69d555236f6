"""The rolls or bags that left under a factory's warrant, for the warrant's own page (OP art. 18)."""

from collections.abc import Sequence

from receipts.particulars.contents import COUNTS_ON_LEAVING
from receipts.pickups.assessment import logged_shipments
from receipts.pickups.goods_record import pieces_by_warrant
from receipts.pickups.joint_checks import loads_by_warrant
from receipts.pickups.models import Pickup, PickupWarrant
from receipts.warrants.models import Warrant


def _pieces_shipped(warrants: Sequence[Warrant]) -> dict[int, int]:
    shipped = PickupWarrant.objects.filter(warrant__in=warrants, ending=PickupWarrant.Ending.SHIPPED)
    keys = dict(shipped.values_list("warrant", "pickup"))
    return {
        warrant.pk: count
        for pickup in Pickup.objects.filter(pk__in=keys.values())
        for warrant, count in pieces_by_warrant(loads_by_warrant(pickup, logged_shipments(pickup))).items()
        if warrant.pk in keys
    }


COUNTS_ON_LEAVING.append(_pieces_shipped)
