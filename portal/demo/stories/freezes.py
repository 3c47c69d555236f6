"""Two courts freeze zinc that is already pledged."""

from django.core.files.base import ContentFile

from portal.demo.cast import Cast, party_of
from portal.demo.stories.script import Script
from receipts.freezes.services import freeze_warrants
from receipts.moving_in.importing import import_warrants
from receipts.pledges import services as pledges
from receipts.warrants.models import Warrant
from toolkit import clock

NUMBER = "OLD-ZN-001"


def pledged_zinc_is_frozen(cast: Cast) -> Script:
    yield 3
    row = f"{NUMBER},ZN,DEPOT,C002,{clock.today() - 100 * clock.DAY},示例锌业有限公司,示例"
    register = f"number,product,facility,holder,issued on,producer,brand\n{row}"
    import_warrants(cast.exchange, files=[ContentFile(register.encode(), "示例仓单.csv")])
    zinc = [Warrant.objects.get(number=NUMBER)]
    pledge = pledges.offer(cast.owner2, warrants=zinc, bank=party_of(cast.bank), reference="示例质字003号")
    pledges.accept(cast.bank, pledge)
    for authority, days in (("示例区人民法院", 120), ("示例中级人民法院", 300)):
        freeze_warrants(
            cast.warehouse,
            warrants=zinc,
            authority=authority,
            reference=f"示例执保{days}号",
            document=ContentFile("示例协助执行通知书".encode(), "示例通知书.txt"),
            ends_on=clock.today() + days * clock.DAY,
        )


STORIES = (pledged_zinc_is_frozen,)
