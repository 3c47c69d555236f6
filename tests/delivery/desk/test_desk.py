import json
from collections import defaultdict
from datetime import date

import pytest

from delivery.desk.listing import trading_months
from delivery.desk.models import RateNotice
from rulebook.catalog import product_codes
from tests.support.channels import Refused
from tests.support.shared import DATA, needs_exchange_data
from tests.support.steps import upload
from tests.support.warrants import stock


def notice(api, kind, figure, user="exchange", **terms):
    terms = {"product": "CU", "effective_from": "2026-05-11", "reference": "示例公告"} | terms
    return api.do(user, "rate-notices", "new", kind=kind, figure=figure, **terms)


def calc(api, name, **inputs):
    return api.post("owner", "calc", name, inputs).json()


def load(api, kind, *lines):
    api.do("exchange", kind, "import", files=[upload("list.csv", "\n".join(lines).encode())])


def hold(api, *rows, day="2026-05-08"):
    load(api, "positions", "date,contract,participant,purpose,long,short", *(f"{day},{row}" for row in rows))


def found(api, check, user="exchange", **query):
    rows = api.read(user, "position-check", **query)["results"]
    return [
        (row["level"], row["holder"], row["lots"], row["allowed"]) for row in rows if row["check"] == check
    ]


@needs_exchange_data
def test_the_months_trading_are_those_in_the_exchanges_list(world):
    listed = defaultdict(list)
    for record in json.loads((DATA / "ContractBaseInfo20260202.dat").read_bytes())["ContractBaseInfo"]:
        code = record["INSTRUMENTID"].strip()
        listed[code[:-4].upper()].append(code)
    for product in product_codes():
        assert [month.code for month in trading_months(product, date(2026, 2, 2))] == listed[product]


def test_every_product_has_its_pages_before_anything_is_imported(pages):
    rows = pages.read("warehouse", "desk")["results"]
    assert {row["product"] for row in rows} == set(product_codes())
    for code in {row["product"]: row["contract"] for row in rows}.values():
        assert pages.read("warehouse", f"desk/{code}")["timeline"]
    assert "cu2605" in pages.text("owner", "desk")
    assert "Not imported" in pages.text("owner", "desk/cu2606")
    assert "unconfirmed" in pages.text("owner", "desk/ru2606")
    assert "No longer trading" in pages.text("owner", "desk/cu2601")
    for code in ("ru2612", "xx2606", "cu0001", "nonsense"):
        assert pages.browser("owner").get(f"/desk/{code}/").status_code == 404


def test_a_contract_shows_what_is_in_force_and_a_band_from_the_last_settlement_only(world, api):
    world.publish_price("cu2606", "05-07", 70000)
    assert api.read("owner", "desk/cu2606")["upper"] is None
    world.publish_price("cu2606", "05-08", 80010)
    sheet = api.read("owner", "desk/cu2606")
    figures = [sheet[name]["value"] for name in ("lower", "upper", "client_limit")]
    assert figures == ["77610", "82410", 3000]
    assert sheet["broker_limit"] is None
    margins = [entry["status"] for entry in sheet["timeline"] if entry["kind"] == "margin"]
    assert margins == ["past", "current", "coming", "coming"]


def test_a_notice_holds_for_its_days_until_withdrawn(portal):
    def margin(contract, on):
        return float(calc(portal, "margin", contract=contract, on=on)["rate"])

    published = notice(portal, "margin", "12", effective_through="2026-06-30")
    days = ("2026-05-08", "2026-05-11", "2026-06-30", "2026-07-01")
    assert [margin("cu2612", day) for day in days] == [0.05, 0.12, 0.12, 0.05]
    assert margin("cu2605", "2026-05-11") == 0.15
    assert "示例公告" in portal.read("owner", "desk/cu2612")["margin"]["inputs"][-1]["value"]
    portal.do("exchange", published, "withdraw", reason="A slip")
    assert margin("cu2612", "2026-05-11") == 0.05


def test_calculators_honour_bands_and_limits_by_product_and_contract(api):
    def limit(contract):
        return calc(
            api, "position-limit", contract=contract, on="2026-05-11", holder="client", open_interest=9
        )["lots"]

    notice(api, "band", "7")
    notice(api, "band", "9", contract="CU2606")
    asked = ({"product": "cu"}, {"contract": "cu2606"}, {"product": "CU", "override": "0.05"})
    assert [calc(api, "price-band", settlement="100000", **one)["upper"] for one in asked] == [
        "107000",
        "109000",
        "105000",
    ]
    notice(api, "client_limit", "5000")
    notice(api, "client_limit", "4000", contract="cu2606")
    assert [limit(code) for code in ("cu2605", "cu2606", "cu2612")] == [1000, 4000, 5000]


def test_a_bad_notice_is_refused(api):
    for kind, figure, terms, message in (
        ("margin", "0.09", {}, "percentage"),
        ("band", "100", {}, "percentage"),
        ("client_limit", "1.5", {}, "whole number"),
        ("band", "5", {"contract": "al2606"}, "not a contract of CU"),
        ("band", "5", {"effective_through": "2026-05-01"}, "before it starts"),
        ("band", "5", {"user": "member"}, "exchange staff"),
    ):
        with pytest.raises(Refused, match=message):
            notice(api, kind, figure, **terms)
    assert not RateNotice.objects.exists()


def test_limits_need_open_interest_and_each_sees_only_its_own(pages):
    hold(
        pages,
        "cu2612,C001,,12000,0",
        "cu2612,C002,,10000,0",
        "cu2612,C002,hedge,90000,0",
        "cu2612,F001,,8000,0",
    )
    assert [row[:2] for row in found(pages, "limit")] == [
        ("unknown", code) for code in ("C001", "M001", "C002")
    ]
    load(pages, "prices", "date,contract,settlement,oi", "2026-05-08,cu2612,80000,85000")
    first, broker, second = [
        ("breach", "C001", 12000, 8500),
        ("breach", "M001", 22000, 21250),
        ("breach", "C002", 10000, 8500),
    ]
    assert found(pages, "limit") == found(pages, "limit", "member") == [first, broker, second]
    assert found(pages, "limit", "owner") == [first]
    assert found(pages, "limit", "factory") == found(pages, "limit", "warehouse") == []
    page = pages.text("owner", "position-check")
    assert "Over the limit" in page
    assert "示例乙" not in page


def test_the_next_stage_and_the_lot_multiple_warn_before_they_bind(world, api):
    world.go_to("06-01", day_end=False)
    rows = ("cu2606,C001,,1002,0", "cu2606,C002,hedge,7,0")
    hold(api, *rows, day="2026-05-28")
    assert found(api, "limit") == [("warning", "C001", 1002, 1000)]
    assert found(api, "multiple") == [("warning", "C001", 1002, 5)]
    hold(api, *rows, day="2026-05-29")
    assert found(api, "multiple") == [("breach", "C001", 1002, 5)]
    hold(api, *rows, day="2026-06-01")
    assert found(api, "limit") == [("breach", "C001", 1002, 1000)]


def test_a_warrant_covers_one_month_and_only_while_valid(world, api):
    stock(world, "CU", 3)
    stock(world, "CU", 1, valid_through=date(2026, 5, 15))
    stock(world, "CU", 4, holder=world.owner2)
    hold(api, "cu2605,C001,,0,5", "cu2605,C001,hedge,0,5", "cu2606,C001,,0,15")
    assert found(api, "cover") == found(api, "cover", contract="cu2606") == [("warning", "C001", 15, 5)]
    with pytest.raises(Refused, match="not a contract"):
        found(api, "cover", contract="copper")


def test_unpaid_storage_is_named(world, api):
    api.do("exchange", "tariffs", "new", product="CU", kind="storage", rate="1", effective_from="2026-05-11")
    stock(world, "CU", 1)
    hold(api, "cu2605,C001,,0,10")
    (finding,) = api.read("owner", "position-check")["results"]
    assert finding["allowed"] == 0
    assert "would cover 5" in finding["detail"]["value"]
