from decimal import Decimal

from portal.demo.stories.factory import issue_at_factory
from receipts.pickups.application import apply_for_pickup
from receipts.pickups.attendance import check_in, terminate
from receipts.pickups.blame import record_not_our_fault
from receipts.pickups.models import Pickup, Shipment
from receipts.pickups.shipping import void
from receipts.scheduling.offers import offer_days
from tests.remedies.walks import walk
from tests.support.pickups import P, agree, close_nights, send, skip_to
from toolkit.clock import DAY


def offered(world):
    """Two applications each want a whole day's capacity."""
    contact = {"method": "road", "collector": "示例", "collector_id": "0000", "phone": "000"}
    daily = world.mill.capacities.get(product="AO").daily
    for _application in range(2):
        warrants = issue_at_factory(world, world.owner, "AO", int(daily // 300))
        plan = [{"day": P, "quantity": Decimal(300 * len(warrants))}]
        pickup = apply_for_pickup(world.owner, warrants=warrants, plan=plan, **contact)
    offer_days(world.factory, pickup, plan=[plan[0] | {"day": P + DAY}], reason="示例")


@walk(Pickup, Shipment)
def pickups_that_go_wrong(world):
    offered(world)
    absent = agree(world, "SS", [1])
    stalled, excused, terminated, voided = (agree(world, "BU", [1]) for _pickup in range(4))
    skip_to(world, 0)
    for pickup in (stalled, excused, terminated):
        check_in(world.owner, pickup)
    terminate(world.owner, terminated)
    send(world, voided, 0, 10)
    skip_to(world, 2)
    record_not_our_fault(world.factory, excused, day=P, reason="示例")
    void(world.factory, voided.shipments.get(), reason="示例")
    skip_to(world, 16)
    ends = [close_nights(pickup).state for pickup in (absent, stalled, excused, terminated)]
    assert ends == ["lapsed", "stalled", "confirmed", "terminated"]
