from receipts.count_orders.models import CountOrder
from tests.remedies.walks import walk
from tests.support.supervision import insure, ordered
from warehouses.insurance.models import Policy


@walk(Policy)
def insurance(world):
    insure(world, last="05-20")
    world.go_to("05-12")


@walk(CountOrder)
def ordered_counts(world):
    ordered(world)
