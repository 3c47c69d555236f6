import csv
import io
from datetime import date
from decimal import Decimal

import pytest
from python_calamine import CalamineWorkbook

from exchange.ledger.reserves import pay_in, pay_out
from portal.demo.cast import party_of
from receipts.warrants import journal
from tests.support.channels import Refused
from tests.support.warrants import stock
from warehouses.facilities.models import Facility


def report(api, user, name, *columns, **query):
    return [tuple(row[column] for column in columns) for row in api.list(user, f"reports/{name}", **query)]


def exported(pages, user, name, kind, **query):
    content = b"".join(pages.browser(user).get(f"/reports/{name}/", {"export": kind, **query}))
    if kind == "csv":
        return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))
    return CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()


def annex(world, name="示例二库"):
    operator = party_of(world.stranger("warehouse"))
    return Facility.objects.create(
        code="ZZ", name=name, kind="warehouse", operator=operator, region=world.depot.region
    )


def test_the_daily_report_adds_up_by_region_and_category(world, api, pages):
    world.go_to("05-15")
    gone, *_ = stock(world, count=3)
    stock(world, facility=annex(world), holder=world.owner2)
    world.go_to("05-18")
    journal.move(world.exchange, [gone], "Cancelled", None, **journal.CANCELLED)
    stock(world, count=4, bonded=True)
    stock(world, facility=Facility.objects.filter(kind="factory").first(), valid_through=None)

    def lines(user, **query):
        columns = ("line", "category", "quantity", "change")
        rows = report(api, user, "daily-warrants", *columns, product="CU", **query)
        return [row for row in rows if row[2:] != ("0", "0")]

    assert lines("exchange") == [
        ("facility", "warehouse", "50", "-25"),
        ("facility", "warehouse", "25", "0"),
        ("region", "warehouse", "75", "-25"),
        ("category", "warehouse", "75", "-25"),
        ("facility", "bonded", "100", "100"),
        ("category", "bonded", "100", "100"),
        ("facility", "factory", "25", "25"),
        ("category", "factory", "25", "25"),
        ("total", None, "200", "100"),
    ]
    assert lines("exchange", day="2026-05-15")[-1] == ("total", None, "100", "100")
    assert lines("owner2")[-1] == lines("other-warehouse")[-1] == ("total", None, "25", "0")
    assert lines("inspector") == []
    assert "Grand total 200 100" in pages.text("exchange", "reports/daily-warrants")


@pytest.mark.parametrize("day_end", [True, False])
def test_expired_goods_stay_in_the_weekly_subtotal(world, api, day_end):
    stock(world, count=2)
    stock(world, valid_through=date(2026, 5, 13))
    world.go_to("05-13", day_end=day_end)
    assert report(api, "owner", "daily-warrants", "quantity")[-1] == ("75",)
    world.go_to("05-18", day_end=day_end)
    assert report(api, "owner", "daily-warrants", "quantity", "change", day="2026-05-13")[-1] == ("50", "-25")
    columns = ("last_stored", "last_warranted", "stored", "warranted", "last_room", "room")
    approved = world.depot.capacity_on("CU", date(2026, 5, 18)).approved
    rooms = (str(approved - 75), str(approved - 50))
    assert ("75", "75", "75", "50", *rooms) in report(
        api, "warehouse", "weekly-stock", *columns, product="CU"
    )
    assert report(api, "owner", "weekly-stock", *columns)[-1] == ("75", "75", "75", "50", None, None)


def test_holdings_follow_who_held_the_warrant_then(world, api, pages):
    sold, kept = stock(world, count=2)
    world.go_to("05-13")
    journal.move(world.exchange, [sold], "Transferred", None, holder=party_of(world.owner2))

    def held(user, **query):
        return report(api, user, "holdings", "holder_code", "count", "quantity", **query)

    assert held("owner", day="2026-05-10") == held("owner2", day="2026-05-12") == []
    assert held("owner", day="2026-05-12") == [("C001", 2, "50")]
    assert held("exchange") == [("C001", 1, "25"), ("C002", 1, "25")]
    assert held("owner", holder="C002") == []
    assert report(api, "owner", "holdings", "warrant", by="warrant") == [(kept.number,)]
    assert "Live 1 25 t" in pages.text("owner", "reports/holdings")


def test_a_statement_runs_from_opening_to_closing_across_pages(world, api, pages):
    owner = party_of(world.owner)
    opening = world.balance(world.owner) + Decimal("100.10")
    pay_in(world.exchange, participant=owner, amount=Decimal("100.10"), reference="a")
    world.go_to("05-12")
    pay_in(world.exchange, participant=owner, amount=Decimal("0.20"), reference="b")
    pay_out(world.exchange, participant=owner, amount=Decimal(30), reference="c")
    closing = world.balance(world.owner)
    world.go_to("05-13")
    pay_out(world.exchange, participant=owner, amount=Decimal(1), reference="d")

    period = {"account": "C001.reserve", "since": "2026-05-12", "day": "2026-05-12"}
    second = api.read("owner", "reports/statement", page_size=1, page=2, **period)
    assert (second["opening"], second["closing"], second["count"]) == (str(opening), str(closing), 2)
    assert [(row["money_out"], row["balance"]) for row in second["results"]] == [("30.00", str(closing))]
    balances = [Decimal(row[-1]) for row in exported(pages, "owner", "statement", "csv", **period)[1:]]
    assert balances == [opening, opening + Decimal("0.20"), closing, closing]
    assert f"Closing balance {closing - 1:,}" in pages.text("owner", "reports/statement")
    with pytest.raises(Refused, match="not one of your choices"):
        api.read("owner2", "reports/statement", **period)


def test_files_keep_names_as_text_and_figures_as_numbers(world, pages):
    stock(world, facility=annex(world, "=1+1"))
    assert exported(pages, "owner", "weekly-stock", "xlsx")[1][1:6] == ["=1+1", 0, 0, 25, 25]
    assert not exported(pages, "owner", "weekly-stock", "csv")[1][1].startswith("=")


@pytest.mark.parametrize(
    ("name", "query", "message"),
    [
        ("holdings", {"day": "2026-05-12"}, "no later than today"),
        ("daily-warrants", {"day": "soon"}, "year-month-day"),
        ("weekly-stock", {"export": "pdf"}, "xlsx or csv"),
        ("statement", {"since": "2026-05-12"}, "cannot be after"),
    ],
)
def test_bad_input_is_explained(world, api, pages, name, query, message):
    with pytest.raises(Refused, match=message):
        api.read("owner", f"reports/{name}", **query)
    assert message in pages.browser("owner").get(f"/reports/{name}/", query).content.decode()
