"""A factory's word against its owner's."""

from disputes.blame.shipments import deny_shipments
from portal.demo.cast import Cast
from portal.demo.shipments import send_trucks
from portal.demo.stories.factory import NOTICE, agree_pickup
from portal.demo.stories.script import Script
from receipts.pickups.attendance import check_in
from receipts.pickups.blame import record_not_our_fault


def factory_records_what_suits_it(cast: Cast) -> Script:
    """The owner has denied a load, and has yet to contest the blame and to lodge termination."""
    yield 6 + NOTICE
    pickup = agree_pickup(cast, cast.owner2, "SS", 2)
    yield 6
    check_in(cast.owner2, pickup)
    yield 5
    send_trucks(cast, pickup, [pickup.book.warrant.quantity])
    yield 2
    record_not_our_fault(cast.factory, pickup, day=pickup.pickup_day, reason="示例：货主车辆不足。")
    yield 1
    deny_shipments(
        cast.owner2, pickup, shipments=list(pickup.shipments.all()), reason="示例：当日我方车辆空车离厂。"
    )


STORIES = (factory_records_what_suits_it,)
