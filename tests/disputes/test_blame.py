from decimal import Decimal

import pytest

from tests.support.channels import Refused, text_of
from tests.support.disputes import admin_page, approve
from tests.support.steps import confirmed_pickup, key_of, ship


def slow_factory(portal, world):
    """The owner checks in on 1 June, and everything leaves on 3 June: 600 t are late."""
    pickup = confirmed_pickup(portal)
    world.go_to("06-01")
    portal.do("owner", pickup, "check-in")
    ship(portal, world, pickup, "06-03", 900)
    assert world.charges(key_of(pickup)) == {"compensation": Decimal(30_000)}
    return pickup


def test_blame_moves_for_the_days_upheld_once_approved(world, portal, pages):
    pickup = slow_factory(portal, world)
    with pytest.raises(Refused, match="a side that is blamed"):
        portal.do("owner", pickup, "contest-blame", days=["2026-06-01"], statement="示例")
    case = portal.do("factory", pickup, "contest-blame", days=["2026-06-01", "2026-06-02"], statement="示例")
    with pytest.raises(Refused, match="some, but not all"):
        portal.do("exchange", case, "uphold-in-part", reason="示例")
    portal.do("exchange", case, "uphold-in-part", reason="示例", days=["2026-06-02"])
    assert "15,000.00" in text_of(pages.browser("exchange2").get(admin_page(case)))
    assert world.charges(key_of(pickup)) == {"compensation": Decimal(30_000)}
    approve(portal, case)
    assert world.charges(key_of(pickup)) == {"compensation": Decimal(15_000), "late_fee": Decimal(600)}


def test_a_false_check_in_is_struck_out(world, api):
    pickup = slow_factory(api, world)
    with pytest.raises(Refused, match="after the check-in"):
        api.do("factory", pickup, "contest-attendance", came_on="2026-06-01", statement="示例")
    case = api.do("factory", pickup, "contest-attendance", statement="示例")
    with pytest.raises(Refused, match="already in dispute"):
        api.do("factory", pickup, "contest-attendance", statement="示例")
    api.do("exchange", case, "uphold", reason="示例")
    approve(api, case)
    assert world.charges(key_of(pickup)) == {"late_fee": Decimal(1800)}


def test_an_owner_proves_that_it_came(world, api):
    pickup = confirmed_pickup(api)
    ship(api, world, pickup, "06-03", 900)
    with pytest.raises(Refused, match="earlier than any on record"):
        api.do("owner", pickup, "contest-attendance", came_on="2026-06-03", statement="示例")
    case = api.do("owner", pickup, "contest-attendance", came_on="2026-06-01", statement="示例")
    api.do("exchange", case, "uphold", reason="示例")
    assert world.charges(key_of(pickup)) == {"late_fee": Decimal(1800)}
    approve(api, case)
    assert world.charges(key_of(pickup)) == {"compensation": Decimal(30_000)}
