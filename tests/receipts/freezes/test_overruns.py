import pytest

from receipts.freezes.corrections import correct
from receipts.freezes.services import extend
from receipts.pickups.attendance import terminate
from receipts.pickups.models import Pickup
from receipts.warrants.models import Warrant
from tests.support.freezes import freeze, order, unfreeze
from tests.support.pickups import agree, send
from tests.support.world import as_day


def frozen_pickup(world, through, by):
    pickup = agree(world, "RB", [1])
    return pickup, freeze(world, list(Warrant.objects.filter(claim_key=pickup.number)), through, by)


def true_last_day(world, case, day):
    same = {"authority": case.authority, "reference": case.reference}
    correct(world.exchange, case, ends_on=as_day(day), reason="示例", **same)


@pytest.mark.parametrize("lifted", [False, True])
def test_a_factory_gains_nothing_by_extending_a_real_order_on_its_own_word(world, lifted):
    pickup, case = frozen_pickup(world, "05-20", world.factory)
    extend(world.factory, case, ends_on=as_day("12-31"), **order())
    world.go_to("06-24")
    if lifted:
        unfreeze(world, case)
    true_last_day(world, case, "05-20")
    terminate(world.owner, pickup)
    world.go_to("07-01")
    pickup = Pickup.objects.get(pk=pickup.pk)
    world.publish_price("rb2607", pickup.price_day, 3000)
    assert (world.charges(pickup), case.unchecked_since) == ({"termination_refund": 1_170_000}, None)


def test_goods_may_have_left_on_days_that_the_order_never_covered(world):
    pickup, case = frozen_pickup(world, "07-28", world.exchange)
    world.go_to("06-10")
    true_last_day(world, case, "05-28")
    send(world, Pickup.objects.get(pk=pickup.pk), 1, 30)
    assert pickup.shipments.get().day == as_day("06-09")
