import json
from datetime import date

import pytest

from rulebook.calendar import Calendar
from rulebook.catalog import product_codes
from rulebook.contracts import Contract, delivery_days, last_trading_day, nearest_contract


def test_dates_equal_the_exchanges_own(reference):
    rows = json.loads((reference / "data/ContractBaseInfo20260202.dat").read_bytes())["ContractBaseInfo"]
    published = {
        row["INSTRUMENTID"]: [
            date.fromisoformat(row[key]) for key in ("EXPIREDATE", "STARTDELIVDATE", "ENDDELIVDATE")
        ]
        for row in rows
        if row["COMMODITYID"].upper() in product_codes() and row["ENDDELIVDATE"].startswith("2026")
    }
    computed = {}
    for code in published:
        contract = Contract.parse(code)
        days = delivery_days(contract, Calendar()).value
        computed[code] = [last_trading_day(contract, Calendar()).value, days[0], days[-1]]
    assert len(published) == 213
    assert computed == published


def test_parse_ignores_case():
    contract = Contract.parse("Rb2601")
    assert (contract.product, contract.year, contract.month, contract.code) == ("RB", 2026, 1, "rb2601")


def test_a_moved_day_carries_delivery_with_it_for_that_contract_only():
    calendar = Calendar(last_trading_days=frozenset({("cu2602", date(2026, 2, 12))}))
    assert last_trading_day(Contract.parse("cu2602"), calendar).value == date(2026, 2, 12)
    assert delivery_days(Contract.parse("cu2602"), calendar).value == (date(2026, 2, 13), date(2026, 2, 24))
    assert last_trading_day(Contract.parse("al2602"), calendar).value == date(2026, 2, 24)


def test_delivery_days_ignore_the_state_calendar():
    days = delivery_days(Contract.parse("fu2603"), Calendar(state_workdays=True)).value
    assert days == (date(2026, 3, 2), date(2026, 3, 3))


def test_the_version_in_force_on_the_last_trading_day_is_cited():
    assert last_trading_day(Contract.parse("wr2507"), Calendar()).citation.version == date(2025, 4, 14)
    assert last_trading_day(Contract.parse("wr2508"), Calendar()).citation.version == date(2025, 8, 8)


@pytest.mark.parametrize(
    ("product", "day", "code"),
    [
        ("rb", "2026-06-15", "rb2606"),
        ("rb", "2026-06-16", "rb2607"),
        ("cu", "2026-02-24", "cu2602"),
        ("cu", "2026-12-16", "cu2701"),
        ("ru", "2026-11-17", "ru2701"),
        ("ru", "2026-01-16", "ru2603"),
        ("fu", "2026-02-27", "fu2603"),
        ("fu", "2026-02-28", "fu2604"),
        ("cu", "2000-01-05", "cu0001"),
    ],
)
def test_nearest_contract(product, day, code):
    assert nearest_contract(product, date.fromisoformat(day), Calendar()).code == code


def test_nearest_contract_follows_a_day_moved_into_the_next_month():
    calendar = Calendar(last_trading_days=frozenset({("cu2602", date(2026, 3, 2))}))
    assert nearest_contract("CU", date(2026, 3, 2), calendar).code == "cu2602"
    assert nearest_contract("CU", date(2026, 3, 3), calendar).code == "cu2603"
