from portal.demo.outbound import apply, make_ready
from receipts.gold.models import OverShortInvoice
from tests.remedies.walks import walk
from tests.support.warrants import stock


@walk(OverShortInvoice)
def over_short_invoices(world):
    world.publish_price("au2605", "05-08", 800)
    for weight in ("2990", "3010"):
        make_ready(world, apply(stock(world, "AU", pieces=1, weight=weight), world.owner)[0])
