from decimal import Decimal

import pytest

from portal.demo.stories.tariffs import publish_rates
from portal.reports.holdings import holdings_report
from portal.reports.standing import stock_on
from portal.reports.stock_movement import stock_movement
from receipts.storage.models import StorageLine
from tests.support import outbound
from tests.support.channels import Refused
from tests.support.supervision import awards, reported, ruled
from tests.support.warrants import standing, stock
from tests.support.world import as_day


def lose(world, warrants, day, weight):
    world.go_to(day)
    ruled(world, reported(world, warrants, world.exchange), 100, short=warrants, weight_lost=Decimal(weight))


def test_reports_of_earlier_days_keep_their_figures(world):
    warrants = stock(world)
    lose(world, warrants, "05-13", 5)
    lose(world, warrants, "05-15", 2)
    for day, quantity in (("05-12", 25), ("05-13", 20), ("05-14", 20), ("05-15", 18)):
        day = as_day(day)
        assert [one.stored for one in stock_on(world.exchange, day).values()] == [quantity]
        for by in ("total", "warrant"):
            assert [row["quantity"] for row in holdings_report(world.owner, day=day, by=by).rows] == [
                quantity
            ]
        assert stock_movement(world.exchange, since=day, day=day, product="CU").rows[0]["closing"] == quantity


def test_storage_stands_for_the_days_before_the_ruling_billed_or_not(world):
    publish_rates(world, ["CU"])
    warrants = stock(world)
    lose(world, warrants, "06-03", 5)
    world.go_to("07-01")
    lines = StorageLine.objects.order_by("pk").values_list("first", "last", "quantity")
    assert list(lines) == [
        (as_day("05-11"), as_day("05-31"), 25),
        (as_day("06-01"), as_day("06-03"), 25),
        (as_day("06-04"), as_day("06-30"), 20),
    ]


def test_a_part_loaded_warrants_outbound_ends_after_a_loss(world, api):
    warrants = stock(world, pieces=5)
    path, pieces = outbound.at_the_scale(api, world, warrants), outbound.pieces_of(*warrants)
    outbound.load(api, path, pieces[:1], weight=5)
    case = reported(world, warrants)
    with pytest.raises(Refused, match="held until the ruling"):
        outbound.load(api, path, pieces[1:], weight=15)
    ruled(world, case, 360_000)
    with pytest.raises(Refused, match="scale difference"):
        outbound.load(api, path, pieces[1:], weight=15)
    api.do("exchange", path, "accept-difference", difference=5, reason="示例")
    outbound.load(api, path, pieces[1:], weight=15)
    assert (outbound.record_of(path).weight, standing(warrants, "state")) == (20, [("cancelled",)])
    assert (outbound.record_of(path).state, awards(case)) == ("released", {"owner": 360_000})
