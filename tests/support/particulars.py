"""Warrants that state all that the law wants, and reading what they state."""

from portal.demo.cast import BRAND, PRODUCER, party_of
from portal.demo.goods import sample_of
from portal.demo.seal_image import seal_image
from receipts.transfers import services as transfers
from tests.support.steps import key_of
from warehouses.facilities.services import edit_facility
from warehouses.keeper_seals.services import set_seal


def prepare(world, api):
    api.do("owner", "participants/C001", "set-address", address="示例路1号")
    for keeper, facility in ((world.warehouse, world.depot), (world.factory, world.mill)):
        edit_facility(
            world.exchange, facility, name=facility.name, region=facility.region, address="示例港8号"
        )
        set_seal(keeper, image=seal_image(100))


def stated(api, warrant, user="exchange", column="value"):
    rows = api.read(user, f"warrants/{warrant}")["particulars"]
    return {row["item"]: row[column] for row in rows if row[column]}


def gaps(api, warrant):
    """Each with the party that is to fill it."""
    return {item: text.split()[-5] for item, text in stated(api, warrant, column="gap").items()}


def from_the_factory(portal, product="RB", count=1, by="factory", **inputs):
    goods = {"producer": PRODUCER, "brand": BRAND, "grade": sample_of(product).grade}
    issue = portal.do(
        "factory", "issues", "new", facility="MILL", product=product, owner="C001", count=count, **goods
    )
    portal.do("exchange", issue, "approve")
    portal.do(by, issue, "issue", **inputs)
    portal.do("owner", issue, "accept")
    return sorted(one["number"] for one in portal.list("owner", "warrants", issue=key_of(issue)))


def sell(world, warrants, seller=None, buyer=None):
    seller, buyer = seller or world.owner, buyer or world.owner2
    sale = transfers.offer(seller, warrants=warrants, buyer=party_of(buyer))
    transfers.accept(buyer, sale)
    transfers.approve(world.warehouse, sale)
    transfers.release(seller, sale)
