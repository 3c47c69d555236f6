"""Each way to claim the owner's factory warrants of alumina."""

from portal.demo.cast import party_of
from receipts.changes.services import apply_for_change
from receipts.freezes.services import freeze_warrants
from receipts.margin.services import lodge
from receipts.pickups.application import apply_for_pickup
from receipts.pledges import services as pledges
from receipts.transfers import services as transfers
from tests.support.steps import plan_rows, upload


def pickup_on(world, some, day="06-01"):
    contact = {"method": "road", "collector": "甲", "collector_id": "1", "phone": "1"}
    return apply_for_pickup(world.owner, warrants=some, plan=plan_rows({day: 300 * len(some)}), **contact)


CLAIMS = {
    "transfer": lambda world, some: transfers.offer(world.owner, warrants=some, buyer=party_of(world.owner2)),
    "pledge": lambda world, some: pledges.offer(
        world.owner, warrants=some, bank=party_of(world.bank), reference="1"
    ),
    "margin": lambda world, some: lodge(world.owner, warrants=some),
    "freeze": lambda world, some: freeze_warrants(
        world.exchange, warrants=some, authority="示例法院", reference="1", document=upload()
    ),
    "change": lambda world, some: apply_for_change(world.factory, warrants=some, grade="AO-2", reason="typo"),
    "pickup": pickup_on,
}
