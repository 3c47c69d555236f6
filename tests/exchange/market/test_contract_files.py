import json
from datetime import date
from pathlib import Path

import pytest

from exchange.market.contract_files import ContractRow, read_contracts
from rulebook.errors import Refusal

REAL_FILE = Path(__file__).resolve().parents[4] / "shared" / "data" / "ContractBaseInfo20260202.dat"
DAYS = (date(2030, 10, 15), date(2030, 10, 16), date(2030, 10, 17))
HEADER = "合约代码,到期日,开始交割日,最后交割日\n"
GOOD = "RB3010,20301015,2030/10/16,2030-10-17\n"


def exchange_list(*codes):
    dates = {
        "OPENDATE": "20291016",
        "EXPIREDATE": "20301015",
        "STARTDELIVDATE": "20301016",
        "ENDDELIVDATE": "20301017",
    }
    return json.dumps({"ContractBaseInfo": [{"INSTRUMENTID": code, **dates} for code in codes]}).encode()


def test_the_exchanges_layout():
    contracts = read_contracts("list.dat", exchange_list("sc3010", "rb3010  "))
    assert (contracts.rows, contracts.skipped) == ([ContractRow("rb3010", date(2029, 10, 16), *DAYS, 2)], 1)


def test_a_table_needs_no_listing_day():
    contracts = read_contracts("list.csv", (HEADER + GOOD + GOOD).encode("gbk"))
    assert (contracts.rows, contracts.skipped) == ([ContractRow("rb3010", None, *DAYS, 2)], 1)


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("rb3011,20301115,20301114,20301117", "must run in order"),
        ("rb3010,20301015,20301016,20301018", "other dates in row 2"),
        ("rb30,20301015,20301016,20301017", "not a contract code"),
        ("rb3011,,20301116,20301117", "到期日 is blank"),
    ],
)
def test_one_bad_row_refuses_the_file(line, reason):
    with pytest.raises(Refusal, match=rf"^list\.csv .*\nRow 3: .*{reason}"):
        read_contracts("list.csv", (HEADER + GOOD + line).encode())


@pytest.mark.parametrize(
    ("content", "cause"),
    [(exchange_list("sc3010"), "no contracts"), (b'{"o_curinstrument": []}', "ContractBaseInfo")],
)
def test_a_file_without_our_contracts(content, cause):
    with pytest.raises(Refusal, match=rf"^list\.dat .*{cause}"):
        read_contracts("list.dat", content)


@pytest.mark.skipif(not REAL_FILE.is_file(), reason="the exchange's own files are not in ../shared/data")
def test_the_exchanges_own_list():
    contracts = read_contracts(REAL_FILE.name, REAL_FILE.read_bytes())
    assert len(contracts.rows) + contracts.skipped == 300
    assert sum(row.last_delivery_day.year == 2026 for row in contracts.rows) == 213
