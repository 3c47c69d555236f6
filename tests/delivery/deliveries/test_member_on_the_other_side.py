"""R26 in a contract delivery."""

import pytest

from exchange.participants.conflicts import left_to_the_exchange, to_be_done_by
from exchange.participants.services import remove_user
from tests.delivery.deliveries.test_deliveries import opened, side
from tests.exchange.participants.test_conflicts import offer, tasks, told
from tests.support.channels import Refused, path_of
from tests.support.steps import apply_for_pickup
from tests.support.warrants import numbers, standing, stock


def test_it_gets_neither_the_clients_steps_nor_its_tasks_and_notices(api, world):
    warrants, delivery = stock(world), opened(world, day="05-15", C001=-10, M001=5, C002=5)
    facing, beside = (path_of(side(delivery, code)) for code in ("C001", "C002"))
    with pytest.raises(Refused, match=r"other side \(our reading R26\). C001 must"):
        api.do("member", facing, "tender", warrants=numbers(warrants))
    assert [tasks(to_be_done_by(one), facing) for one in (world.owner, world.member)] == [["C001"], []]
    assert "C002" in tasks(to_be_done_by(world.member), beside)
    world.go_to("05-19")
    assert told(world.member, facing) == 0 < told(world.member, beside)
    assert tasks(left_to_the_exchange(), facing) == []
    remove_user(world.exchange, world.owner.user)
    assert tasks(left_to_the_exchange(), facing) == ["C001"]
    api.do("exchange", facing, "tender", warrants=numbers(warrants))


def test_a_member_that_sells_still_funds_its_clients_purchase(api, world):
    statement = path_of(side(opened(world, C001=5, M001=-5), "C001"))
    with pytest.raises(Refused, match="R26"):
        api.do("member", statement, "prefer", first="DEPOT")
    assert tasks(to_be_done_by(world.member), statement) == ["M001"]


def test_it_cannot_keep_the_client_from_tendering(api, world):
    warrants, spare = stock(world), stock(world)
    incoming = offer(api, "owner2", stock(world, holder=world.owner2), "C001")
    statement = side(opened(world, C001=-5, M001=5), "C001")
    named = {"warrants": numbers(warrants)}
    for records, action, inputs in (
        ("pledges", "new", named | {"bank": "B001", "reference": "1"}),
        ("transfers", "new", named | {"buyer": "C002"}),
        ("lodgements", "new", named),
        ("efps", "new", named | {"buyer": "C002", "contract": "cu2607", "price": 1, "route": "direct"}),
        (incoming, "decline", {"reason": "示例"}),
    ):
        with pytest.raises(Refused, match=r"left to tender for cu2605.*R26"):
            api.do("member", records, action, **inputs)
    assert standing(warrants) == [("C001", "live", "")]
    offer(api, "member", stock(world, "AL"), "C002")
    api.do("owner", statement, "tender", **named)
    offer(api, "member", spare, "C002")


def test_nor_by_applying_to_collect_from_a_factory(api, world):
    warrants = stock(world, "RB", facility=world.mill)
    opened(world, "rb2605", C001=-30, M001=30)
    with pytest.raises(Refused, match="left to tender for rb2605"):
        apply_for_pickup(api, numbers(warrants), {"06-01": 300}, "member", site="MILL-RB")
    assert standing(warrants) == [("C001", "live", "")]
