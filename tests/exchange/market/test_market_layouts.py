import io
import json
from datetime import date

import pytest
import xlsxwriter

from exchange.market.contract_files import read_contracts
from exchange.market.price_files import read_prices
from rulebook.errors import Refusal
from tests.support.importing import LAYOUTS
from tests.support.steps import upload
from toolkit.files.choices import Choices, choosing

DAILY = {
    "report_date": "20260508",
    "o_weekday": "五",
    "o_curproduct": [{"PRODUCTID": "rb_f"}],
    "o_curinstrument": [
        {"PRODUCTID": "rb_f", "DELIVERYMONTH": "2610", "SETTLEMENTPRICE": 3100, "OPENPRICE": 3090, "TAS": ""}
    ],
}


def prices(content):
    return [(row.contract, str(row.day), row.settlement) for row in read_prices("file", content).rows]


def test_the_yearly_sample():
    assert prices((LAYOUTS / "prices-yearly.xls").read_bytes()) == [
        ("rb2510", "2025-09-01", 3102),
        ("rb2510", "2025-09-02", 3112),
        ("cu2510", "2025-09-01", 80002),
        ("cu2510", "2025-09-02", 80102),
    ]


def test_the_sample_with_a_control_character():
    assert prices((LAYOUTS / "prices-control.dat").read_bytes()) == [("rb2510", "2025-09-03", 3102)]


def test_a_yearly_workbook_in_two_languages_with_subtotals_options_and_notes():
    lines = [
        ["所内合约行情报表"],
        ["Daily Data"],
        ["合约", "交易日期", "前结算", "结算价", "涨跌1", "成交量", "成交金额(万元)", "持仓量"],
        ["Contract", "Date", "Pre settle", "Settle", "ch1", "Volume", "Amount", "OI"],
        ["cu2510", "20250901", 1, 80002, 1, 10, 1.5, 500],
        ["", "20250902", 1, 80102, -1, 20, 1.5, 600],
        ["小计", "", "", "", "", 30, 3, 600],
        ["cu2510C80000", "20250901", 1, 0, 1, 0, 0, 0],
        ["", "20250902", 1, 2, 1, 5, 0, 5],
        ["sc2510", "20250901", 1, 500.5, 1, 1, 1, 1],
        ["", "20250902", 1, 501.5, 1, 1, 1, 1],
        ["rb2609", "20250902", 1, 3102, 1, 3, 1, 3],
        ["总计", "", "", "", "", 40, 6, 609],
        [],
        ["注：", "1、 报价单位：示例为元/吨"],
        ["", "2、 成交量、持仓量单位为手，单边计算；成交金额单位为万元"],
        ["", "3、 涨跌1=收盘价-前结算"],
    ]
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for at, line in enumerate(lines):
            sheet.write_row(at, 0, line)
    with choosing(Choices()) as choices:
        assert prices(content.getvalue()) == [
            ("cu2510", "2025-09-01", 80002),
            ("cu2510", "2025-09-02", 80102),
            ("rb2609", "2025-09-02", 3102),
        ]
    assert "Rows 8–11: These are other products" in str(choices.accounts[0].notes()[-1])


def test_the_day_may_stand_in_the_title():
    assert prices("交易日：2026年5月8日\n合约,结算价\nrb2610,3100\n".encode()) == [
        ("rb2610", "2026-05-08", 3100)
    ]


def test_a_daily_file_accounts_for_its_filled_fields_and_entries():
    with choosing(Choices()) as choices:
        prices(json.dumps(DAILY).encode())
    assert {use.name: (use.key, *use.samples) for use in choices.accounts[0].columns} == {
        "PRODUCTID": ("contract", "rb_f"),
        "DELIVERYMONTH": ("contract", "2610"),
        "SETTLEMENTPRICE": ("settlement", "3100"),
        "OPENPRICE": (None, "3090"),
        "report_date": ("day", "20260508"),
        "o_weekday": (None, "五"),
        "o_curproduct": (None, "[… 1]"),
    }


def test_a_field_can_be_dismissed_for_good_but_not_assigned(api):
    def send(**columns):
        inputs = {"files": [upload("kx.dat", json.dumps(DAILY).encode())], "columns": json.dumps(columns)}
        return api.post("exchange", "prices", "import", inputs).json()

    assert "OPENPRICE (3090)" in send()["file_notes"][0]
    assert "fixed meanings" in send(OPENPRICE="settlement")["error"]
    send(**dict.fromkeys(("OPENPRICE", "o_weekday", "o_curproduct"), "ignore"))
    [note] = send()["file_notes"]
    assert "Left out, as chosen before: OPENPRICE" in note


def test_a_contract_list_accounts_for_its_fields_even_when_refused():
    record = {"INSTRUMENTID": "cu2702", "BASISPRICE": "78120"}
    with choosing(Choices()) as choices, pytest.raises(Refusal):
        read_contracts("file", json.dumps({"ContractBaseInfo": [record]}).encode())
    assert [use.name for use in choices.accounts[0].unread] == ["BASISPRICE"]


def test_a_moved_day_is_not_taken_for_the_exchanges():
    head = "合约,最后交易日,最后交割日,合约参数中的最后交易日,合约参数中的开始交割日,合约参数中的最后交割日"
    text = f"{head}\ncu2702,2027-02-05,2027-02-09,2027-02-15,2027-02-16,2027-02-17\n"
    [row] = read_contracts("file", text.encode()).rows
    assert (row.last_trading_day, row.last_delivery_day) == (date(2027, 2, 15), date(2027, 2, 17))
