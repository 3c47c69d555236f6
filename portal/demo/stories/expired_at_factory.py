from datetime import date

from django.core.files.base import ContentFile

from portal.demo.cast import Cast
from portal.demo.stories.script import Script
from receipts.agreements.expired import refer_lot
from receipts.agreements.models import ExpiredLot
from receipts.moving_in.importing import import_warrants
from receipts.warrants.models import Warrant
from toolkit import clock


def move_in_at_factory(cast: Cast, number: str, product: str, holder: str, issued: date) -> Warrant:
    rows = f"number,product,facility,holder,issued on\n{number},{product},MILL,{holder},{issued}"
    import_warrants(cast.exchange, files=[ContentFile(rows.encode(), "示例厂库仓单.csv")])
    return Warrant.objects.get(number=number)


def alumina_has_expired(cast: Cast) -> Script:
    """One holder has gone to the exchange. The other has yet to propose anything."""
    yield 4
    for holder in ("C001", "C002"):
        move_in_at_factory(cast, f"OLD-AO-{holder}", "AO", holder, clock.today() - 179 * clock.DAY)
    yield 1
    lot = ExpiredLot.objects.get(owner=cast.owner2.party_id, product="AO")
    refer_lot(cast.owner2, lot, statement="示例：仓单已过期，厂库不愿商定提货日。")


STORIES = (alumina_has_expired,)
