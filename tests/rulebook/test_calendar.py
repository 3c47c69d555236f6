import json
from datetime import date, timedelta

import pytest

from rulebook.calendar import Calendar
from rulebook.errors import Refusal

STATE_WORKED_SATURDAY = date(2026, 2, 28)
CLOSED_ON_A_STATE_WORKDAY = date(2024, 2, 9)


def test_trading_days_equal_the_published_ones(reference):
    published = map(date.fromisoformat, json.loads((reference / "data/trading-days.json").read_text()))
    first, last = date(2016, 1, 1), date(2026, 12, 31)
    days = (first + timedelta(days=n) for n in range((last - first).days + 1))
    assert set(filter(Calendar().is_trading_day, days)) == {day for day in published if first <= day <= last}


@pytest.mark.parametrize("day", [STATE_WORKED_SATURDAY, CLOSED_ON_A_STATE_WORKDAY, date(2018, 12, 29)])
def test_the_state_calendar_changes_working_days_only(day):
    state = Calendar(state_workdays=True)
    assert not Calendar().is_working_day(day)
    assert state.is_working_day(day)
    assert not state.is_trading_day(day)


@pytest.mark.parametrize("state_workdays", [False, True])
def test_a_closure_is_skipped(state_workdays):
    calendar = Calendar(closures=frozenset({date(2026, 6, 2)}), state_workdays=state_workdays)
    assert calendar.add_working_days(date(2026, 6, 1), 1) == date(2026, 6, 3)
    assert calendar.add_trading_days(date(2026, 6, 3), -1) == date(2026, 6, 1)


def test_stepping_from_a_holiday():
    calendar, holiday = Calendar(), date(2026, 10, 3)
    assert calendar.add_trading_days(holiday, 0) == holiday
    assert (
        calendar.add_trading_days(holiday, 1)
        == calendar.trading_day_on_or_after(holiday)
        == date(2026, 10, 8)
    )
    assert calendar.trading_day_on_or_before(holiday) == date(2026, 9, 30)
    assert calendar.trading_day_on_or_before(date(2026, 9, 30)) == date(2026, 9, 30)


def test_a_year_is_provisional_until_confirmed():
    assert not Calendar().is_provisional(date(2026, 12, 31))
    assert Calendar().is_provisional(date(2027, 1, 1))
    confirmed = Calendar(confirmed_years=frozenset({2027}))
    assert not confirmed.is_provisional(date(2027, 1, 1))
    assert confirmed.is_provisional(date(2028, 1, 1))


@pytest.mark.parametrize("year", [2000, 2099])
def test_the_first_and_last_years_have_holidays(year):
    assert not Calendar().is_trading_day(date(year, 10, 2))


@pytest.mark.parametrize(
    ("day", "steps"),
    [(date(1999, 12, 31), 1), (date(2099, 12, 31), 1), (date(2000, 1, 1), -1), (date.max, 0)],
)
def test_days_outside_the_calendar_are_refused(day, steps):
    with pytest.raises(Refusal, match="2000 to 2099"):
        Calendar().add_working_days(day, steps)
