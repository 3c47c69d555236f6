"""Copper moved in from an earlier register, and then sold, pledged, lodged, frozen and corrected."""

from decimal import Decimal

from django.core.files.base import ContentFile

from portal.demo.cast import Cast, party_of
from portal.demo.stories.script import Script
from receipts.changes.services import apply_for_change
from receipts.freezes.services import freeze_warrants
from receipts.margin import services as margin
from receipts.moving_in.importing import import_warrants
from receipts.pledges import services as pledges
from receipts.transfers import services as transfers
from receipts.warrants.models import Warrant
from toolkit import clock

PREFIX = "OLD-CU-"


def _move_in(cast: Cast, count: int) -> list[Warrant]:
    issued = clock.today() - 200 * clock.DAY
    rows = ["number,product,facility,holder,issued on,producer,brand,slot,piece,piece weight"] + [
        f"{PREFIX}{n:03d},CU,DEPOT,C001,{issued},示例铜业有限公司,示例,OLD-{n:02d},"
        f"OLD{n:03d}{piece},2.49{n % 10}"
        for n in range(1, count + 1)
        for piece in range(10)
    ]
    import_warrants(cast.exchange, files=[ContentFile("\n".join(rows).encode(), "示例仓单.csv")])
    return list(Warrant.objects.filter(number__startswith=PREFIX).order_by("number"))


def copper_changes_hands(cast: Cast) -> Script:
    yield 14
    copper, buyer, bank = _move_in(cast, 24), party_of(cast.owner2), party_of(cast.bank)
    sale = transfers.offer(cast.owner, warrants=copper[:4], buyer=buyer, price=Decimal(78_000))
    transfers.accept(cast.owner2, sale)
    pledge = pledges.offer(cast.owner, warrants=copper[4:8], bank=bank, reference="示例质字001号")
    pledges.accept(cast.bank, pledge)
    margin.accept(cast.exchange, margin.lodge(cast.member, warrants=copper[8:10]))
    yield 12
    transfers.approve(cast.warehouse, sale)
    transfers.release(cast.owner, sale)
    freeze_warrants(
        cast.exchange,
        warrants=copper[10:11],
        authority="示例人民法院",
        reference="示例执保001号",
        document=ContentFile("示例协助执行通知书".encode(), "示例通知书.txt"),
        ends_on=clock.today() + 90 * clock.DAY,
    )
    yield 0
    pledges.release(cast.bank, pledge, warrants=copper[4:5])
    transfers.offer(cast.owner, warrants=copper[11:13], buyer=buyer)
    pledges.offer(cast.owner, warrants=copper[13:15], bank=bank, reference="示例质字002号")
    apply_for_change(cast.warehouse, warrants=copper[15:16], grade="Cu-CATH-1", reason="示例：原登记漏填牌号")


STORIES = (copper_changes_hands,)
