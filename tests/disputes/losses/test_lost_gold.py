"""A bar that is found missing after its shipping notice."""

import pytest

from portal.demo import goods, outbound
from receipts.gold.models import Draw, Purchase
from tests.support.efp import completed
from tests.support.supervision import awards, reported, ruled
from tests.support.warrants import standing


@pytest.mark.parametrize("at_the_gate", [False, True])
def test_the_ruling_recalls_the_notice_and_cancels_the_warrant(world, api, at_the_gate):
    bars = goods.take_in(world, "AU", 2)
    completed(api, bars, price=800)
    case, password = outbound.apply(bars, world.owner2)
    outbound.make_ready(world, case)
    if at_the_gate:
        outbound.admit(world, case, password)
    assert Purchase.objects.get().remaining == 0

    ruled(world, loss := reported(world, bars[:1]), 2_400_000, destroyed=bars[:1])

    case.refresh_from_db()
    assert standing(bars) == [("C002", "cancelled", ""), ("C002", "live", "")]
    assert (case.state, case.notified_on, awards(loss)) == ("refused", None, {"owner": 2_400_000})
    outbound.take_out(world, bars[1:], world.owner2)
    assert Draw.objects.get().quantity == 3000
