"""The main job, end to end. Each story runs through the pages and again through the API."""

from decimal import Decimal

import pytest

from disputes.objections.models import Objection
from exchange.ledger.models import Purse
from portal.demo.goods import packing_list, register
from tests.support.channels import Pages, Refused
from tests.support.steps import (
    confirmed_pickup,
    declare,
    key_of,
    see_issue_through,
    ship,
    states_of_warrants,
    upload,
)


def test_bitumen_comes_in_short_and_part_of_the_deposit_goes_to_the_warehouse(world, portal):
    reserve = world.balance(world.member)
    declaration = declare(portal)
    assert world.balance(world.member) == reserve - 60_000

    portal.do("exchange", declaration, "approve")
    world.go_to("05-14")
    arrival = portal.do(
        "warehouse",
        declaration,
        "log-arrival",
        quantity="1940",
        slot="T-1",
        last=True,
        **register(world, "BU"),
    )
    portal.do(
        "warehouse", arrival, "upload-documents", quality_certificate=upload(), loading_voucher=upload()
    )
    portal.do("warehouse", arrival, "sign-checklist", checks=["grade", "direct_from_plant", "transport"])
    inspection = portal.do("owner", arrival, "request-inspection")
    portal.do(
        "inspector",
        inspection,
        "report",
        report_number="示例-1",
        result="passed",
        weight="1940",
        file=upload(),
    )
    issue = portal.do("warehouse", arrival, "apply-for-warrants")
    assert world.balance(world.member) == reserve - 60_000
    assert len(see_issue_through(portal, issue, "warehouse")) == 194

    assert world.balance(world.member) == reserve - 60_000 + 58_200
    assert world.balance(world.warehouse) == 1_800
    assert world.balance(world.member, Purse.HELD) == 0
    shown = portal.read("owner", declaration)
    assert (shown["state"], shown["forfeited"]["articles"]) == ("completed", [26])


def test_an_unused_declaration_expires_after_15_days_and_forfeits_everything(world, portal):
    declaration = declare(portal)
    portal.do("exchange", declaration, "approve")
    world.go_to("05-26")
    assert portal.read("member", declaration)["state"] == "approved"
    world.go_to("05-27")
    assert portal.read("member", declaration)["state"] == "expired"
    assert world.balance(world.warehouse) == 60_000


def test_an_owner_three_days_late_pays_by_the_tonne_day(world, portal):
    pickup = confirmed_pickup(portal)
    world.go_to("06-04")
    assert world.charges(key_of(pickup)) == {"late_fee": 2 * 300 * (2 + 1)}
    portal.do("owner", pickup, "check-in")
    for day in ("06-04", "06-05", "06-06"):
        ship(portal, world, pickup, day)
    world.go_to("06-30")

    assert world.charges(key_of(pickup)) == {"late_fee": 5_400}
    assert portal.read("owner", pickup)["state"] == "completed"
    assert states_of_warrants(portal, pickup) == ["cancelled"] * 3


def test_an_owner_who_never_comes_pays_35_a_tonne_and_loses_the_warrants(world, portal):
    pickup = confirmed_pickup(portal, owner="owner2")
    world.go_to("06-16")
    assert states_of_warrants(portal, pickup) == ["live"] * 3
    world.go_to("06-17")

    assert world.charges(key_of(pickup)) == {"lapse_fee": 31_500}
    assert world.balance(world.owner2, Purse.PAYABLE) == -31_500
    assert states_of_warrants(portal, pickup) == ["cancelled"] * 3


def fail_and_terminate(portal, world, product):
    pickup = confirmed_pickup(portal, product)
    world.go_to("06-01")
    portal.do("owner", pickup, "check-in")
    ship(portal, world, pickup, "06-01")
    ship(portal, world, pickup, "06-10")
    world.go_to("06-16")
    portal.do("owner", pickup, "terminate")
    return pickup


def prices(contract, price):
    return [upload("prices.csv", f"日期,合约,结算价\n2026-06-16,{contract},{price}\n".encode("gbk"))]


@pytest.mark.parametrize(("product", "price", "refund"), [("RB", 3120, 1_216_800), ("AO", 2660, 957_600)])
def test_a_failing_factory_pays_compensation_and_the_refund(world, portal, product, price, refund):
    pickup = fail_and_terminate(portal, world, product)
    portal.do("exchange", "prices", "import", files=prices(f"{product.lower()}2607", price))
    world.go_to("06-17")

    assert world.charges(key_of(pickup)) == {"compensation": 15_000, "termination_refund": refund}
    assert portal.read("owner", pickup)["state"] == "terminated"
    assert states_of_warrants(portal, pickup) == ["cancelled"] * 3


def test_a_refund_waits_for_its_price_and_follows_a_correction(world, portal):
    pickup = fail_and_terminate(portal, world, "RB")
    world.publish_price("rb2606", "06-15", 3000)
    world.publish_price("rb2608", "06-16", 3000)
    world.go_to("06-25")
    assert world.charges(key_of(pickup)) == {"compensation": 15_000}
    assert any("rb2607 on 2026-06-16" in notice for notice in world.notices(world.exchange))

    portal.do("exchange", "prices", "import", files=prices("rb2607", 3120))
    assert world.charges(key_of(pickup))["termination_refund"] == 1_216_800
    assert {task["party"] for task in portal.list("exchange", "deadlines", q=key_of(pickup))} == {"C001"}
    portal.do("exchange", "prices", "import", files=prices("rb2607", 3100))
    assert world.charges(key_of(pickup))["termination_refund"] == Decimal(3100 * 300) * Decimal("1.3")


def test_a_rebar_warrant_turns_to_spot_after_its_last_valid_day(world, portal):
    declaration = declare(portal, "RB", "300")
    portal.do("exchange", declaration, "approve")
    logged = {"quantity": "298.8", "goods_date": "2026-04-01", "slot": "R-1", **register(world, "RB")}
    arrival = portal.do("warehouse", declaration, "log-arrival", **logged)
    portal.do("warehouse", arrival, "packing-list", file=packing_list("RB", 1, "R"))
    portal.do("warehouse", arrival, "commit-list")
    portal.do("warehouse", arrival, "upload-documents", quality_certificate=upload())
    portal.do("warehouse", arrival, "sign-checklist", checks=["meets_standard"])
    [number] = see_issue_through(portal, portal.do("warehouse", arrival, "apply-for-warrants"), "warehouse")

    world.go_to("06-30")
    assert portal.read("owner", f"warrants/{number}")["state"] == "live"
    world.go_to("07-01")
    warrant = portal.read("owner", f"warrants/{number}")
    assert (warrant["state"], warrant["timeline"][-1]["day"]) == ("spot", "2026-06-30")


def object_to(portal, pickup):
    return portal.do(
        "owner", pickup, "object", statement="强度不足", inspector="I001", report_number="1", report=upload()
    )


def test_an_objection_on_its_last_day_is_ruled_on_in_the_admin(world, portal):
    pickup = confirmed_pickup(portal)
    ship(portal, world, pickup, "06-01", 900)
    world.go_to("06-11")
    objection = object_to(portal, pickup)

    if isinstance(portal, Pages):
        page = f"/admin/disputes/objection/{Objection.objects.get().pk}"
        portal.submit(
            portal.browser("exchange"), f"{page}/change/", f"{page}/do/uphold/", {"reason": "报告属实"}
        )
    else:
        portal.do("exchange", objection, "uphold", reason="报告属实")
    ruled = portal.read("factory", objection)
    assert (ruled["state"], ruled["ruling"]) == ("upheld", "报告属实")
    assert b"".join(portal.client("factory").get(ruled["documents"][0]["url"])) == b"%PDF-1.4 made up"


def test_an_objection_a_day_late_is_refused_with_its_last_day_and_article(world, portal):
    pickup = confirmed_pickup(portal)
    ship(portal, world, pickup, "06-01", 900)
    world.go_to("06-12")
    with pytest.raises(Refused, match=r"2026-06-11.*art\. 42"):
        object_to(portal, pickup)
    assert not Objection.objects.exists()
