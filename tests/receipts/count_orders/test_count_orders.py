import pytest

from exchange.deadlines.models import Deadline
from tests.support.channels import Refused
from tests.support.freezes import states
from tests.support.steps import key_of
from tests.support.supervision import ordered
from tests.support.warrants import stock
from tests.support.world import as_day

SHEET = "货位,重量(吨)\nA-01,{}\n"


def send(portal, weight=25, **inputs):
    usual = {"facility": "DEPOT", "product": "CU", "pasted": SHEET.format(weight)}
    return portal.do("warehouse", "stock-counts", "new", **usual | inputs)


def test_the_warehouse_answers_an_order_with_a_count(world, portal):
    stock(world)
    order = portal.do("exchange", "count-orders", "new", facility="DEPOT", product="CU", reason="示例")
    assert "To do by 2026-05-18: Count the stock, as the exchange has ordered" in world.notices(
        world.warehouse
    )
    count = portal.do("warehouse", order, "count", pasted=SHEET.format(20))
    answered = portal.read("exchange", order)
    assert (answered["state"], answered["count"]) == ("completed", key_of(count))
    assert Deadline.objects.get().subject_key == key_of(count)
    assert portal.list("owner", "count-orders") == []


def test_only_a_whole_count_of_the_product_after_the_order_answers_it(world, api):
    stock(world)
    send(api)
    order = ordered(world)
    send(api, partial=True)
    send(api, product="AL")
    assert states(order) == ["ordered"]
    count = send(api)
    assert states(order) == ["completed"]
    api.do("warehouse", count, "withdraw", reason="示例")
    assert states(order) == ["ordered"]
    assert "The count was withdrawn, so the order is open again." in world.notices(world.exchange)


def test_silence_does_not_end_it_and_the_exchange_can_count_for_itself(world, api):
    stock(world)
    order = ordered(world, due_on=as_day("05-11"))
    world.go_to("05-13")
    assert any("missed 2026-05-11: Count the stock" in text for text in world.notices(world.exchange))
    with pytest.raises(Refused, match="Only exchange staff"):
        api.do("warehouse", order, "withdraw", reason="示例")
    api.do("exchange", order, "count", pasted=SHEET.format(20))
    assert states(order) == ["completed"]
    assert "Differences in a stock count at 示例江湾库: 1" in world.notices(world.warehouse)


def test_an_order_can_be_moved_or_withdrawn_but_not_doubled(world, api):
    order = ordered(world)
    with pytest.raises(Refused, match="still waits"):
        api.do("exchange", "count-orders", "new", facility="DEPOT", product="CU", reason="示例")
    with pytest.raises(Refused, match="already passed"):
        api.do("exchange", order, "move-last-day", due_on="2026-05-10", reason="示例")
    api.do("exchange", order, "move-last-day", due_on="2026-05-25", reason="示例")
    assert Deadline.objects.get().due == as_day("05-25")
    api.do("exchange", order, "withdraw", reason="示例")
    assert not Deadline.objects.exists()
