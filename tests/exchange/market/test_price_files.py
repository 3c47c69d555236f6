import io
import json
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exchange.market.price_files import COLUMNS, PriceRow, read_prices
from rulebook.errors import Refusal
from toolkit.files import write_xlsx

REAL_FILES = Path(__file__).resolve().parents[4] / "shared" / "data"
DAY = date(2026, 9, 1)
HEADER = "日期,合约,结算价,成交量,持仓量\n"


def record(product, month, price, volume=10, open_interest=20):
    return {
        "PRODUCTID": product,
        "DELIVERYMONTH": month,
        "SETTLEMENTPRICE": price,
        "VOLUME": volume,
        "OPENINTEREST": open_interest,
    }


RECORDS = [
    record("rb_f", "2610", 3100),
    record("rb_f", "小计", ""),
    record("au_f    ", "2612", 800.12, 0, ""),
    record("sc_f", "2610", 500.5),
    record("sc_tas", "2610", ""),
    record("cu_tas", "2610", ""),
    record("ruefp   ", "efp", ""),
    record("总计", "", ""),
]
EXPECTED = [
    PriceRow(DAY, "rb2610", Decimal(3100), 10, 20, 1),
    PriceRow(DAY, "au2612", Decimal("800.12"), 0, None, 3),
]


def daily_file(records=RECORDS, encoding="utf-8", **day):
    document = {"o_curinstrument": records, **(day or {"report_date": "20260901"})}
    return json.dumps(document, ensure_ascii=False).encode(encoding)


def refusal_of(content):
    with pytest.raises(Refusal, match=r"^kx\.dat ") as refusal:
        read_prices("kx.dat", content)
    return refusal.value


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "gbk", "utf-16"])
def test_the_daily_file_gives_only_our_futures(encoding):
    prices = read_prices("kx.dat", daily_file(encoding=encoding))
    assert (prices.rows, prices.skipped) == (EXPECTED, 6)


def test_the_day_may_come_in_parts():
    assert read_prices("kx.dat", daily_file(o_year="2026", o_month="09", o_day="01")).rows == EXPECTED


def test_a_table_skips_other_products_totals_and_exact_repeats():
    lines = [
        "2026/9/1,RB2610,3100.00,10,20",
        "2026/9/1,rb2610.SHF,3100,10,20",
        "2026/9/1,sc2610,0,1,1",
        "2026/9/1,sc2610TAS,,,",
        "2026/9/1,cu2610C80000,5,1,1",
        "合计,,1551,22,42",
    ]
    prices = read_prices("prices.csv", (HEADER + "\n".join(lines)).encode("gbk"))
    assert (prices.rows, prices.skipped) == ([PriceRow(DAY, "rb2610", Decimal(3100), 10, 20, 2)], 5)


def test_an_export_under_the_column_keys_imports_again():
    target = io.BytesIO()
    write_xlsx([column.key for column in COLUMNS], [[DAY, "au2612", Decimal("800.12"), 0, None]], target)
    assert read_prices("out.xlsx", target.getvalue()).rows == [
        PriceRow(DAY, "au2612", Decimal("800.12"), 0, None, 2)
    ]


def test_every_bad_row_is_listed_in_one_refusal():
    bad = {
        "rb2611,0,1,1": "above 0",
        "rb2611,-5,1,1": "above 0",
        "rb2611,10000000.01,1,1": "at most 10,000,000",
        "rb2611,3100.125,1,1": "2 decimals",
        "rb2611,3.100,1,1": "2 decimals",
        "rb2611,,1,1": "no settlement price",
        "rb2611,high,1,1": "must be a number",
        "rb2611,3100,-1,1": "lots",
        "rb2613,3100,1,1": "not a contract code",
        "rb610,3100,1,1": "not a contract code",
        "螺纹2610,3100,1,1": "not a contract code",
        "rb2610,3101,1,1": "other figures for 2026-09-01 in row 2",
    }
    content = HEADER + "".join(f"2026-09-01,{line}\n" for line in ["rb2610,3100,1,1", *bad])
    problems = refusal_of(content.encode()).problems[1:]
    for row, (problem, reason) in enumerate(zip(problems, bad.values(), strict=True), start=3):
        assert problem.row == row
        assert reason in str(problem)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"<html><body>404 Not Found</body></html>", "web page"),
        (daily_file()[:-30], "cut off"),
        (b'{"a":' * 100_000, "damaged"),
        (b'{"report_date": "20260901", "report_date": "20260902"}', "two values"),
        (b'{"ContractBaseInfo": []}', "o_curinstrument"),
        (daily_file([]), "no prices"),
        (daily_file([record("sc_f", "2610", 500)]), "no prices"),
        (daily_file([record("rb_f", "2610", "")]), "after the close"),
        (daily_file([record("rb_f", "2610", float("nan"))]), "must be a number"),
        (daily_file([record("rb_f", "2610", 1e300)]), "too many digits"),
        (daily_file(report_date="20260931"), "no valid day"),
        (HEADER.encode(), "no prices"),
    ],
    ids=lambda value: value if isinstance(value, str) else "file",
)
def test_a_useless_file_is_refused_by_name(content, cause):
    assert cause in str(refusal_of(content))


@settings(deadline=None)
@given(
    st.sampled_from(list(RECORDS[0])),
    st.recursive(st.none() | st.booleans() | st.integers() | st.floats() | st.text(), st.lists, max_leaves=3),
)
def test_any_value_in_any_field_gives_sound_prices_or_a_refusal(key, value):
    try:
        rows = read_prices("kx.dat", daily_file([RECORDS[0] | {key: value}])).rows
    except Refusal:
        return
    assert rows[0].settlement > 0


@pytest.mark.skipif(not REAL_FILES.is_dir(), reason="the exchange's own files are not in ../shared/data")
@pytest.mark.parametrize(
    ("name", "count", "skipped", "first_day"),
    [
        ("kx20260831.dat", 238, 94, date(2026, 8, 31)),
        ("kx20160104.dat", 3, 3, date(2016, 1, 4)),
        ("settlements-202608.csv", 4046, 0, date(2026, 7, 27)),
    ],
)
def test_the_exchanges_own_files(name, count, skipped, first_day):
    prices = read_prices(name, (REAL_FILES / name).read_bytes())
    assert (len(prices.rows), prices.skipped, prices.rows[0].day) == (count, skipped, first_day)
