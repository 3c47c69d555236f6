import pytest

from portal.demo.cast import BRAND, PRODUCER
from rulebook.catalog import rulebook_for
from tests.support.channels import Refused
from tests.support.inspecting import worded
from tests.support.world import as_day
from warehouses.brands.checks import brand_problems


def problems(product, producer, brand, day="05-11", origin="domestic"):
    return worded(brand_problems(rulebook_for(product, as_day(day)), origin, producer, brand, as_day(day)))


def test_a_brand_counts_only_on_the_days_it_is_listed(portal):
    brand = portal.do(
        "exchange",
        "brands",
        "new",
        product="CU",
        producer="示例铜业(集团)",
        name="AB",
        effective_from="2026-05-12",
    )
    portal.do("exchange", brand, "set-standing", standing="suspended", effective_from="2026-06-01")
    portal.do("exchange", brand, "set-standing", standing="registered", effective_from="2026-07-01")
    found = [problems("CU", "示例铜业（集团）", "ａ b", day) for day in ("05-11", "05-31", "06-01", "07-01")]
    assert "not on the exchange's list" in found[0]
    assert "“Suspended” since 2026-06-01" in found[2]
    assert "art." in found[2]
    assert found[1] == found[3] == ""
    assert "not on the exchange's list" in problems("AL", "示例铜业(集团)", "AB", "05-31")


def test_the_list_depends_on_product_and_origin(world):
    assert problems("AU", PRODUCER, BRAND) == problems("FU", "", "") == ""
    assert problems("RU", "any", "any", origin="imported") == ""
    assert "“Registered”" in problems("AU", PRODUCER, BRAND, origin="imported")


def test_bad_entries_are_refused(api):
    usual = {"product": "CU", "producer": "示例", "name": "甲"}
    for user, inputs, message in [
        ("warehouse", {}, "Only exchange staff"),
        ("exchange", {"product": "FU"}, "product: .*no list"),
        ("exchange", {"standing": "certified"}, "standing: .*art"),
        ("exchange", {"producer": PRODUCER, "name": BRAND}, "name: .*already"),
    ]:
        with pytest.raises(Refused, match=message):
            api.do(user, "brands", "new", **usual | inputs)
