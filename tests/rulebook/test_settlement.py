import csv
from datetime import date
from decimal import Decimal

import pytest

from rulebook import defaults, efp, invoices
from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.contracts import Contract
from rulebook.delivery_price import DayPrice, delivery_price
from rulebook.eligibility import bars_to_delivery
from rulebook.errors import Refusal

CALENDAR = Calendar()
LAST = date(2026, 8, 17)
WEEK = dict.fromkeys((11, 12, 13, 14, 17), 1)


def book(product):
    return rulebook_for(product, LAST)


def price_of(product, days):
    return delivery_price(book(product), CALENDAR, Contract(product, 2026, 8), days)


def test_rubber_reaches_back_past_days_without_trades(reference):
    with (reference / "data" / "settlements-202608.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.reader(file) if row[1] == "ru2608"]
    days = [DayPrice(date.fromisoformat(row[0]), Decimal(row[2]), int(row[3])) for row in rows]
    assert price_of("RU", days).value == Decimal(16990 + 16880 + 16820 + 16695 + 16635) / 5


@pytest.mark.parametrize(
    ("product", "volumes", "named"),
    [
        ("RU", {10: 1, 11: 1, 12: 1, 14: 1, 17: 1}, "no settlement price for 2026-08-13"),
        ("RU", {**WEEK, 10: 1, 12: None}, "no volume for 2026-08-12"),
        ("RU", {**WEEK, 12: 0}, "hold 4. Add those of 2026-08-10"),
        ("RU", {}, "no settlement price for 2026-08-17"),
        ("CU", {14: 1}, "last trading day, 2026-08-17"),
    ],
)
def test_a_missing_price_is_named(product, volumes, named):
    with pytest.raises(Refusal, match=named):
        price_of(product, [DayPrice(date(2026, 8, day), Decimal(100), n) for day, n in volumes.items()])


@pytest.mark.parametrize(
    ("product", "occasion", "due", "margin"),
    [
        ("AU", "delivery", 24, (20, None)),
        ("AU", "efp", 24, None),
        ("FU", "delivery", 24, None),
        ("AD", "delivery", 26, (19, 14)),
        ("AD", "efp", 26, (18, 14)),
        ("CU", "delivery", None, None),
    ],
)
def test_invoice_days(product, occasion, due, margin):
    day = invoices.due_day(book(product), CALENDAR, occasion, LAST)
    terms = invoices.margin_terms(book(product), CALENDAR, occasion, LAST)
    assert (day and day.value.day, terms and (terms.day.value.day, terms.hour)) == (due, margin)


def test_the_invoice_margin_may_be_raised_but_not_lowered():
    held = (book("AD"), "delivery", Decimal(20000), Decimal(30))
    assert invoices.margin_held(*held).value == 90000
    assert invoices.margin_held(*held, Decimal("0.2")).value == 120000
    with pytest.raises(Refusal, match="at least 15%"):
        invoices.margin_held(*held, Decimal("0.149"))


def test_defaults():
    assert defaults.default_penalty(book("CU"), Decimal(1000), Decimal(25)).value == 5000
    assert defaults.mutual_default_fine(book("CU"), Decimal(1000), Decimal(25)).value == 1250


def test_efp_days_skip_the_weekend():
    assert efp.last_day(book("CU"), CALENDAR, Contract("CU", 2026, 8)).value == date(2026, 8, 13)
    assert efp.bonded_price_day(book("FU"), CALENDAR, LAST).value == date(2026, 8, 14)
    assert efp.exchange_day(book("AU"), CALENDAR, date(2026, 8, 7)).value == date(2026, 8, 10)


@pytest.mark.parametrize(("product", "articles"), [("AU", [(23,)]), ("FU", [(), (18,)]), ("CU", [(), ()])])
def test_who_may_not_deliver(product, articles):
    problems = bars_to_delivery(book(product), "示例", natural_person=True, handles_invoices=False)
    assert [problem.citation.articles for problem in problems] == articles
    assert not bars_to_delivery(book(product), "示例", natural_person=False, handles_invoices=True)
