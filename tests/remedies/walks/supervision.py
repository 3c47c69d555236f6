from tests.remedies.walks import walk
from tests.support.supervision import insure
from warehouses.insurance.models import Policy


@walk(Policy)
def insurance(world):
    insure(world, last="05-20")
    world.go_to("05-12")
