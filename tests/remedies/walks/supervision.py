from disputes.losses.doubting import deny_loss
from disputes.losses.models import HeldAward
from receipts.count_orders.models import CountOrder
from tests.remedies.walks import walk
from tests.support.claims import CLAIMS
from tests.support.freezes import freeze
from tests.support.supervision import insure, ordered, reported, ruled
from tests.support.waits import faults_of
from tests.support.warrants import stock
from warehouses.insurance.models import Policy


@walk(Policy)
def insurance(world):
    insure(world, last="05-20")
    world.go_to("05-12")


@walk(CountOrder)
def ordered_counts(world):
    ordered(world)


@walk()
def losses(world):
    """A dispute's other states are met in its own walk."""
    warrants = stock(world)
    transfer = CLAIMS["transfer"](world, warrants)
    case = reported(world, warrants)
    assert [*faults_of(transfer), *faults_of(case)] == []
    deny_loss(world.owner, case, reason="示例")
    assert [*faults_of(transfer), *faults_of(case)] == []


@walk(HeldAward)
def compensation_that_the_exchange_holds(world):
    warrants = stock(world)
    freeze(world, warrants)
    ruled(world, reported(world, warrants), 100, destroyed=warrants)
