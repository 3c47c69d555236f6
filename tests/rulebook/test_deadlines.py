"""What the calculators' cases do not reach: the two settings, and declarations."""

from datetime import date
from decimal import Decimal

import pytest

from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.declarations import approval_valid_through, decide_by, deposit_due, settle_deposit
from rulebook.errors import Refusal
from rulebook.objections import last_day
from rulebook.validity import factory_valid_through, intake_by

DAY = date(2026, 3, 1)
FIRST_DAY_COUNTS = Calendar(count_first_day=True)
STATE = Calendar(state_workdays=True)


def book(product):
    return rulebook_for(product, DAY)


@pytest.mark.parametrize(
    ("product", "dated", "last"),
    [
        ("RB", DAY, date(2026, 4, 14)),
        ("BR", DAY, date(2026, 8, 31)),
        ("BR", date(2025, 8, 28), date(2026, 2, 27)),
        ("BR", date(2025, 8, 31), date(2026, 2, 28)),
        ("RU", DAY, date(2027, 5, 31)),
    ],
)
def test_counting_the_first_day_shortens_intake_periods(product, dated, last):
    assert intake_by(book(product), FIRST_DAY_COUNTS, origin="domestic", dated=dated).value == last


def test_counting_the_first_day_shortens_validity_but_not_objections():
    assert factory_valid_through(book("RB"), FIRST_DAY_COUNTS, issued=DAY).value == date(2026, 8, 27)
    assert approval_valid_through(book("BU"), FIRST_DAY_COUNTS, DAY).value == date(2026, 3, 15)
    assert last_day(book("RB"), FIRST_DAY_COUNTS, "factory", DAY).value == date(2026, 3, 11)


def test_bitumen_is_decided_in_trading_days_and_the_rest_in_working_days():
    friday = date(2026, 2, 27)
    assert decide_by(book("FU"), Calendar(), friday).value == date(2026, 3, 4)
    assert decide_by(book("FU"), STATE, friday).value == date(2026, 3, 3)
    assert decide_by(book("BU"), STATE, friday).value == date(2026, 3, 4)


@pytest.mark.parametrize(
    ("product", "days", "last", "articles", "rests_on_r7"),
    [
        ("BU", None, date(2026, 3, 16), (25,), False),
        ("FU", 15, date(2026, 3, 16), (23,), False),
        ("FU", 20, date(2026, 3, 21), (23,), True),
        ("CU", None, date(2026, 3, 16), (), True),
        ("CU", 1, date(2026, 3, 2), (), True),
    ],
)
def test_approval_says_where_its_term_comes_from(product, days, last, articles, rests_on_r7):
    working = approval_valid_through(book(product), Calendar(), DAY, days)
    assert (working.value, working.citation.articles) == (last, articles)
    assert ("R7" in working.citation.readings) == rests_on_r7


def test_a_full_refund_cites_the_over_short_limit_too():
    assert settle_deposit(book("FU"), Decimal(2000), Decimal(1940)).refunded.citation.articles == (24, 35)
    assert settle_deposit(book("FU"), Decimal(2000), Decimal(1939)).refunded.citation.articles == (24,)


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda: approval_valid_through(book("CU"), Calendar(), DAY, 0), "days"),
        (lambda: decide_by(book("CU"), Calendar(), date.max), "submitted"),
        (lambda: deposit_due(book("BU"), Decimal(0)), "declared"),
        (lambda: deposit_due(book("CU"), Decimal(1), Decimal(-1)), "rate"),
        (lambda: settle_deposit(book("BU"), Decimal(1), Decimal("NaN")), "delivered"),
        (lambda: intake_by(book("CU"), Calendar(), origin="bonded", dated=DAY), "origin"),
    ],
)
def test_refusals_name_the_input(call, field):
    with pytest.raises(Refusal) as caught:
        call()
    assert caught.value.problems[0].field == field
