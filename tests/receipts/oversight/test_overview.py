from tests.support.supervision import insure, reported, suspended
from tests.support.warrants import stock


def test_the_exchange_sees_first_who_keeps_goods_with_no_insurance(world, api, pages):
    stock(world, "AL")
    reported(world, stock(world, "ZN", 2)[:1])
    policy, suspension = insure(world, last="05-12", products=["AL"]), suspended(world, "issue", product="ZN")
    names = ("product", "stored", "held", "policies", "suspensions")
    assert [[row[name] for name in names] for row in api.list("exchange", "supervision")[:2]] == [
        ["ZN", "50", "25", [], [suspension.number]],
        ["AL", "25", None, [policy.number], []],
    ]
    assert policy.number in pages.text("warehouse", "supervision")
    assert "AL" not in [row["product"] for row in api.list("warehouse", "supervision", uninsured="true")]
    world.go_to("05-13", day_end=False)
    assert api.list("warehouse", "supervision", uninsured="true")[0]["product"] == "AL"


def test_an_operator_sees_only_its_own_and_an_owner_nothing(world, api):
    assert {row["facility"] for row in api.list("factory", "supervision")} == {"MILL"}
    assert api.list("owner", "supervision") == []
