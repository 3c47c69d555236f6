from datetime import date

import pytest

from rulebook.calendar import Calendar
from rulebook.catalog import product_codes, rulebook_for
from rulebook.contracts import Contract
from rulebook.timeline import contract_timeline


def timeline(product, *moved):
    calendar = Calendar(last_trading_days=frozenset(moved))
    return contract_timeline(rulebook_for(product, date(2026, 8, 1)), calendar, Contract(product, 2026, 8))


def spans(entries, kind):
    return [(e.starts and f"{e.starts:%m-%d}", f"{e.ends:%m-%d}") for e in entries if e.kind == kind]


def test_copper():
    entries = timeline("CU")
    assert spans(entries, "hedging") == [(None, "06-30"), ("05-06", "07-31"), ("08-03", "08-03")]
    assert spans(entries, "arbitrage") == [("06-01", "07-31")]
    assert spans(entries, "margin") == [
        (None, "06-30"),
        ("07-01", "07-31"),
        ("08-03", "08-12"),
        ("08-13", "08-17"),
    ]
    assert spans(entries, "lot_multiple") == [("07-31", "07-31")]
    assert spans(entries, "delivery") == [("08-18", "08-19")]
    assert spans(entries, "objection") == [("09-15", "09-15")]


def test_fuel_oil_runs_a_month_earlier():
    entries = timeline("FU")
    assert spans(entries, "hedging") == [(None, "05-29"), ("04-01", "06-30"), ("07-01", "07-01")]
    assert spans(entries, "position_limit")[-2:] == [("06-01", "06-30"), ("07-01", "07-31")]
    assert spans(entries, "invoice") == [("08-07", "08-07")]


def test_a_last_day_brought_forward_drops_the_step_it_overtakes():
    entries = timeline("CU", ("cu2608", date(2026, 8, 4)))
    assert spans(entries, "margin") == [(None, "06-30"), ("07-01", "07-30"), ("07-31", "08-04")]


@pytest.mark.parametrize("product", product_codes())
def test_entries_are_cited_and_only_r16_is_unconfirmed(product):
    entries = timeline(product)
    assert all(
        str(e.label) and (e.citation.articles or e.citation.readings) and e.day <= e.ends for e in entries
    )
    marked = [entry for entry in entries if entry.unconfirmed]
    assert len(marked) == {"AO": 3, "RU": 2, "FU": 1}.get(product, 0)
    assert all("R16" in entry.citation.readings for entry in marked)
