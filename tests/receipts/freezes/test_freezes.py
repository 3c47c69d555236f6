import pytest

from tests.support.channels import Refused
from tests.support.steps import upload
from tests.support.warrants import numbers, standing, stock
from tests.support.world import as_day


def order():
    return {"reference": "示例执1号", "document": upload()}


def frozen(portal, warrants, user="exchange", **inputs):
    return portal.do(
        user, "freezes", "new", warrants=numbers(warrants), authority="示例法院", **order() | inputs
    )


def test_a_freeze_is_lifted_or_executed_on_documents(portal, world):
    warrants = stock(world, count=2)
    freeze = frozen(portal, warrants, "warehouse")
    assert world.notices(world.owner) == world.notices(world.exchange) == ["Frozen by order of 示例法院."]
    with pytest.raises(Refused, match="required"):
        portal.do("warehouse", freeze, "unfreeze", reference="1")
    portal.do("warehouse", freeze, "unfreeze", warrants=numbers(warrants[:1]), **order())
    with pytest.raises(Refused):
        portal.do("warehouse", freeze, "execute", recipient="C002", **order())
    portal.do("exchange", freeze, "execute", recipient="C002", **order())
    assert standing(warrants) == [("C001", "live", ""), ("C002", "live", "")]
    assert portal.read("owner", freeze)["state"] == "executed"


def test_neither_owner_nor_facility_lifts_the_exchanges_freeze(api, world):
    warrants = stock(world)
    with pytest.raises(Refused, match="already passed"):
        frozen(api, warrants, ends_on="2026-05-10")
    freeze = frozen(api, warrants)
    for user in ("owner", "warehouse"):
        with pytest.raises(Refused, match="Only"):
            api.do(user, freeze, "unfreeze", **order())


@pytest.mark.parametrize("day_end", [True, False])
def test_a_freeze_runs_out_unless_extended(api, world, day_end):
    warrants = stock(world)
    freeze = frozen(api, warrants, ends_on="2026-05-13")
    world.go_to("05-13", day_end=day_end)
    with pytest.raises(Refused, match="after 2026-05-13"):
        api.do("exchange", freeze, "extend", ends_on="2026-05-13", **order())
    api.do("exchange", freeze, "extend", ends_on="2026-05-15", **order())
    world.go_to("05-15", day_end=day_end)
    with pytest.raises(Refused, match="Frozen"):
        api.do("owner", "lodgements", "new", warrants=numbers(warrants))
    world.go_to("05-17", day_end=day_end)
    api.do("owner", "lodgements", "new", warrants=numbers(warrants))
    assert api.read("owner", freeze)["state"] == "ended"
    assert warrants[0].movements.get(sequence=3).day == as_day("05-15")
    assert sum("unless it is extended" in text for text in world.notices(world.exchange)) == 2


def test_a_freeze_survives_expiry(api, world):
    warrants = stock(world, "RB", valid_through=as_day("05-11"))
    frozen(api, warrants)
    world.go_to("05-12")
    assert standing(warrants) == [("C001", "spot", "freeze")]
    assert any("stays on the goods" in text for text in world.notices(world.exchange))
