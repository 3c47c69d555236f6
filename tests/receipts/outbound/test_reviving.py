"""Owner and warehouse cannot bring a cancelled warrant back between themselves."""

import pytest

from portal.demo.stories.tariffs import publish_rates
from tests.support.channels import Refused
from tests.support.outbound import at_the_scale, corrected, load, pieces_of, record_of
from tests.support.warrants import stock


@pytest.fixture
def copper(world, api):
    publish_rates(world, ["CU"])
    warrants = stock(world, "CU", 1, pieces=4)
    return at_the_scale(api, world, warrants), pieces_of(*warrants)


def test_whatever_revives_a_warrant_goes_to_the_exchange(api, copper):
    path, pieces = copper
    truck = load(api, path, pieces)
    asked = [
        corrected(api, path, "strike-out", agreed_by=None),
        corrected(api, truck, "strike-out", agreed_by=None),
        corrected(api, truck, "amend", agreed_by=None, remove=pieces[:1]),
    ]
    assert [api.read("owner", one)["state"] for one in asked] == ["referred"] * 3


def test_a_warrant_cancelled_since_the_asking_is_not_revived_by_agreement(api, copper):
    path, pieces = copper
    asked = corrected(api, load(api, path, pieces[:3]), "strike-out", agreed_by=None)
    load(api, path, pieces[3:])
    with pytest.raises(Refused, match="so the exchange decides"):
        api.do("warehouse", asked, "agree")
    api.do("exchange", asked, "uphold", reason="示例")
    assert record_of(path).held.count() == 1


def test_the_two_sides_put_a_driver_right_after_the_signature(api, copper):
    path, pieces = copper
    truck = load(api, path, pieces, driver="张三")
    api.do("owner", path, "countersign")
    corrected(api, truck, "amend", driver="李四")
    assert record_of(path).loads.get().driver == "李四"


def test_a_warehouse_voids_a_load_out_of_a_tank_only_on_its_day(world, api):
    publish_rates(world, ["BU"])
    path = at_the_scale(api, world, stock(world, "BU", 10))
    api.do("warehouse", load(api, path, weight=35, temperature=140), "void", reason="示例")
    assert "revived cancelled warrants" in world.notices(world.exchange)[-1]
    truck = load(api, path, weight=35, temperature=140)
    world.go_to("05-12")
    with pytest.raises(Refused, match="would revive cancelled warrants"):
        api.do("warehouse", truck, "void", reason="示例")
