"""What the law wants on a warrant. The second owner gives no address, so its warrants show a gap."""

from django.core.files.base import ContentFile

from exchange.participants.services import set_address
from portal.demo.cast import Cast, party_of
from portal.demo.seal_image import seal_image
from portal.demo.stories.script import Script
from receipts.particulars.amending import complete
from receipts.particulars.gaps import known_of
from receipts.particulars.items import Item
from receipts.quality_papers.filing import file_certificate
from receipts.warrants.models import State
from warehouses.facilities.services import edit_facility
from warehouses.keeper_seals.services import set_seal

PACKAGING = {"CU": "钢带捆扎", "AL": "钢带井字形捆扎", "RB": "定尺成捆"}


def parties_give_their_details(cast: Cast) -> Script:
    set_address(cast.owner, party_of(cast.owner), address="示例市示例区示例大道1号")
    for keeper, facility in ((cast.warehouse, cast.depot), (cast.factory, cast.mill)):
        address = f"{facility.region}示例港区示例路8号"
        edit_facility(cast.exchange, facility, name=facility.name, region=facility.region, address=address)
        set_seal(keeper, image=seal_image())
    yield 0
    for product, packaging in PACKAGING.items():
        live = list(cast.depot.warrants.filter(product=product, state=State.LIVE))
        if lacking := [
            one.warrant for one in known_of(live, cast.warehouse.day) if Item.PACKAGING in one.gaps()
        ]:
            complete(cast.warehouse, warrants=lacking, packaging=packaging)
    held = cast.mill.warrants.filter(product="RB", state=State.LIVE).order_by("pk")
    made_up = ContentFile("示例质量证明书 A made-up certificate.".encode(), "示例质量证明书.txt")
    file_certificate(cast.factory, warrants=list(held[:3]), file=made_up)


STORIES = (parties_give_their_details,)
