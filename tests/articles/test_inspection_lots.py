"""Which goods need an inspector's report, what one lot may hold, and how long a certificate lasts."""

from datetime import date

import pytest

from delivery.handover.checks import warrant_problems
from portal.demo import goods
from tests.receipts.reinspection.test_reinspection import request
from tests.support.arrivals import approved, arrived, missing, sheet
from tests.support.articles import shows, shows_each
from tests.support.channels import Refused
from tests.support.trucks import clear, cut, report, truck
from tests.support.warrants import standing, stock
from toolkit import clock
from warehouses.inspections.models import Inspection

NEEDED = "need a designated inspector's passing report"
IMPORTED = {"origin": "imported"}


def listed(world, api, product, quantity, columns, rows, **logged):
    """One truck, whose rows each give a weight and the further `columns`."""
    declaration = approved(world, product, quantity)
    lines = (f"X{number},{weight},{weight},{more}" for number, (weight, more) in enumerate(rows))
    usual = {"goods_date": clock.today(), **goods.register(world, product)}
    file = sheet(f"捆号,标签重量(吨),复磅重量(吨),{columns}", *lines)
    truck(api, declaration, file, **usual | logged)
    return declaration


def lots(api, declaration):
    api.do("warehouse", declaration, "inspect-lots", inspector="I001")
    return list(Inspection.objects.order_by("pk"))


@shows_each(
    "quantity, logged, article",
    {
        "RU 17": (10, {}, 17),
        "RU 17 imported": (10, IMPORTED | {"grade": "RSS3"}, 17),
        "BR 17 24": (10, {}, 24),
        "SP 17 26": (20, {}, 26),
        "OP 17 26": (40, {}, 26),
        "BU 22 27 30": (10, {"slot": "T-1"}, "22, 27"),
        "AO 18": (300, IMPORTED, 18),
        "AD 17": (30, IMPORTED, 17),
    },
)
def test_goods_need_a_passing_report(world, api, product, quantity, logged, article):
    arrival = arrived(world, product, quantity, **logged)
    with pytest.raises(Refused, match=rf"{NEEDED}.*art\. {article}"):
        api.do("warehouse", arrival, "apply-for-warrants")
    report(api, api.do("owner", arrival, "request-inspection", inspector="I001"), "failed")
    assert "have not passed" in missing(api, arrival)
    report(api, api.do("owner", arrival, "request-inspection", inspector="I001"), weight=quantity)
    assert NEEDED not in missing(api, arrival)
    assert "have not passed" not in missing(api, arrival)


@shows_each("quantity", {"AO 18": 300, "AD 17": 30, "AG 20": 30})
def test_domestic_goods_of_these_need_no_inspector(world, api, product, quantity):
    assert NEEDED not in missing(api, arrived(world, product, quantity))


@shows_each(
    "quantity, logged, on_site",
    {
        "RU 17": (10, {}, True),
        "BR 24": (10, {}, True),
        "SP 26": (20, {}, True),
        "OP 26": (40, {}, True),
        "AO 18": (300, IMPORTED, False),
        "AD 17": (30, IMPORTED, False),
    },
)
def test_samples_are_taken_in_the_warehouse_and_not_on_the_way(
    world, api, product, quantity, logged, on_site
):
    arrival = arrived(world, product, quantity, **logged)
    inspection = api.do("owner", arrival, "request-inspection", inspector="I001")
    if on_site:
        with pytest.raises(Refused, match="cannot be dated before 2026-05-11"):
            report(api, inspection, weight=quantity, reported_on="2026-05-10")
    report(api, inspection, weight=quantity, reported_on="2026-05-11" if on_site else "2026-05-10")
    assert api.read("owner", inspection)["state"] == "passed"


@shows_each("most", {"RU 17": 100, "BR 24": 100, "OP 26": 120})
def test_a_report_covers_no_more_than_one_lot(world, api, product, most):
    inspection = api.do("owner", arrived(world, product, 200), "request-inspection", inspector="I001")
    with pytest.raises(Refused, match=f"weight: A lot holds at most {most} t"):
        report(api, inspection, weight=f"{most}.001")
    report(api, inspection, weight=most)


@shows_each("each, count, most", {"RU 17": (5, 22, 100), "BR 24": (5, 22, 100), "OP 26": (20, 8, 120)})
def test_more_goods_than_that_make_several_lots(world, api, product, each, count, most):
    declaration = listed(world, api, product, each * count, "批号", [(each, "B1")] * count)
    assert [one.quantity for one in lots(api, declaration)] == [most, each * count - most]


@shows("BR 24")
def test_one_row_of_bags_cannot_carry_a_lot_past_its_limit(world, api):
    declaration = listed(world, api, "BR", 120, "包数", [(6, 240)] * 20)
    found = lots(api, declaration)
    assert max(one.quantity for one in found) <= 100
    for inspection in found:
        report(api, inspection.number)
    clear(api, declaration)
    assert len(cut(api, declaration)) == 12


@shows_each(
    "quantity, column, values, count",
    {
        "BR 24 grade": (20, "牌号", ("BR9000", "BR9001"), 2),
        "BR 24 packaging": (20, "包装", ("编织袋", "纸塑袋"), 2),
        "SP 26 bill": (40, "提单号", ("BL1", "BL2"), 2),
        "SP 26 packaging": (40, "包装", ("铁丝捆", "纸包"), 2),
        "SP 26 batch": (40, "批号", ("B1", "B2"), 1),
        "OP 26 grammage": (80, "规格", ("70g×889", "80g×889"), 2),
        "OP 26 width": (80, "规格", ("70g×889", "70g×787"), 1),
        "OP 26 fifteen": (80, "生产日期", ("2026-04-20", "2026-05-04"), 1),
        "OP 26 sixteen": (80, "生产日期", ("2026-04-20", "2026-05-05"), 2),
    },
)
def test_a_lot_is_of_like_goods(world, api, product, quantity, column, values, count):
    declaration = listed(world, api, product, quantity, column, [(quantity // 2, one) for one in values])
    assert len(lots(api, declaration)) == count


@shows("OP 26")
def test_a_lot_of_paper_is_dated_by_its_oldest_roll(world, api):
    declaration = listed(world, api, "OP", 40, "生产日期", [(20, "2026-05-04"), (20, "2026-04-25")])
    assert api.read("inspector", lots(api, declaration)[0])["produced_on"] == "2026-04-25"


@shows_each("quantity", {"BR 24": 10, "OP 26": 40, "RU 17": 10})
def test_an_inspector_of_quality_does_not_set_the_weight(world, api, product, quantity):
    declaration = listed(world, api, product, quantity, "批号", [(quantity // 2, "B1")] * 2)
    report(api, lots(api, declaration)[0].number, weight=f"{quantity}.1")
    assert api.read("owner", declaration)["arrived"] == str(quantity)


@shows("RU 19")
def test_a_tenth_of_the_bales_is_opened(world, api):
    arrival = arrived(world, "RU", 10)
    assert "Not signed for: 10% of the bales were opened" in missing(api, arrival)
    clear(api, arrival.declaration)
    assert "were opened" not in missing(api, arrival)


@shows("RU 18")
def test_a_certificate_lasts_90_days_and_then_only_a_passing_report_renews_it(world, api):
    def bars(through):
        for warrant in warrants:
            warrant.refresh_from_db()
        return " ".join(map(str, warrant_problems(warrants, "RU", through, storage=False)))

    warrants = stock(world, "RU", certified_on=date(2026, 2, 10))
    assert bars(date(2026, 5, 11)) == ""
    assert "Apply for a re-inspection" in bars(date(2026, 5, 12))
    report(api, request(api, warrants)[1], "failed")
    assert "Apply for a re-inspection" in bars(date(2026, 5, 11))
    report(api, request(api, warrants)[1])
    assert bars(date(2026, 8, 9)) == ""
    assert "Apply for a re-inspection" in bars(date(2026, 8, 10))
    assert standing(warrants, "state") == [("live",)]


@shows("RU 17 18")
def test_a_reinspection_is_of_one_lot(world, api):
    warrants = stock(world, "RU", 11, certified_on=date(2026, 2, 10))
    with pytest.raises(Refused, match="at most 100 t"):
        request(api, warrants)
    assert api.read("owner", request(api, warrants[:10])[0])["quantity"] == "100"
