"""Settlement prices, from the exchange's daily kx*.dat or from a table."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from exchange.market.exchange_files import CONTRACT_COLUMN, contract_code, numbered_records, remark_on_others
from rulebook.catalog import product_codes
from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from toolkit.files import (
    DATE,
    INTEGER,
    NUMBER,
    BadCell,
    Carry,
    Column,
    Row,
    Table,
    read_json,
    read_records,
    read_table,
    refuse_file_if_any,
    shown,
    unreadable,
    vocabulary,
)
from toolkit.files.json_accounts import account_for_json
from toolkit.files.vocabulary import named

MAX_PRICE = Decimal(10_000_000)
MAX_LOTS = 1_000_000_000
_FEN = Decimal("0.01")

DAY_COLUMN = Column(
    "day",
    named("日期", "交易日", "交易日期", "date", vocabulary.TRADING_DAY, vocabulary.ANY_DATE),
    DATE,
    required=True,
    carry=Carry.ALWAYS,
)
COLUMNS = (
    DAY_COLUMN,
    replace(CONTRACT_COLUMN, identifies=True),
    # Lines that are skipped, such as TAS, have no price.
    Column(
        "settlement",
        ("结算价", "今结算", "今结算价", "当日结算价", "结算价格", "settlement price", "settle"),
        NUMBER,
        required=True,
        allow_blank=True,
        adds_up=False,
    ),
    Column("volume", ("成交量", "成交手", "vol"), INTEGER),
    # Over the days of one contract, a subtotal gives the last figure and not the sum.
    Column("open_interest", ("持仓量", "持仓手", "持仓", "oi"), INTEGER, adds_up=False),
)
_FIGURE_FIELDS = {"SETTLEMENTPRICE": "settlement", "VOLUME": "volume", "OPENINTEREST": "open_interest"}
_PARTS_OF_A_DAY = ("o_year", "o_month", "o_day")


@dataclass(frozen=True)
class PriceRow:
    day: date
    contract: str
    settlement: Decimal
    volume: int | None
    open_interest: int | None
    row: int


@dataclass(frozen=True)
class PriceFile:
    rows: list[PriceRow]
    skipped: int


def read_prices(name: str, content: bytes) -> PriceFile:
    """Every price of our products in the file, or one Refusal that lists what is wrong with it."""
    document = read_json(name, content)
    table = read_table(name, content, COLUMNS) if document is None else _read_daily_file(name, document)
    products = set(product_codes())
    problems = list(table.problems)
    ours: list[tuple[str, Row]] = []
    others: list[int] = []
    for row in table.rows:
        try:
            if contract := contract_code(row["contract"], products):
                ours.append((contract, row))
            else:
                others.append(row.number)
        except BadCell as bad:
            problems.append(Problem(bad.reason, "contract", row=row.number))
    remark_on_others(table, others)
    if not problems and all(row["settlement"] is None for _, row in ours):
        raise _no_prices(name, lists_our_contracts=bool(ours))

    prices: dict[tuple[date, str], PriceRow] = {}
    for contract, row in ours:
        if found := list(_check_figures(contract, row)):
            problems += found
            continue
        price = PriceRow(
            row["day"], contract, row["settlement"], row["volume"], row["open_interest"], row.number
        )
        first = prices.setdefault((price.day, contract), price)
        if replace(price, row=first.row) != first:
            message = Phrase(
                "%(contract)s has other figures for %(day)s in row %(row)s.",
                contract=contract,
                day=price.day,
                row=first.row,
            )
            problems.append(Problem(message, "contract", row=row.number))
    refuse_file_if_any(name, problems)
    return PriceFile(list(prices.values()), table.skipped + len(table.rows) - len(prices))


def _read_daily_file(name: str, document: dict[str, Any]) -> Table:
    records = numbered_records(name, document, "o_curinstrument")
    dated_by = ("report_date",) if _text(document, "report_date") else _PARTS_OF_A_DAY
    read = (
        _FIGURE_FIELDS
        | dict.fromkeys(("PRODUCTID", "DELIVERYMONTH"), "contract")
        | dict.fromkeys(dated_by, "day")
    )
    account = account_for_json(name, document, "o_curinstrument", COLUMNS, read)
    if not records:
        raise _no_prices(name, lists_our_contracts=False)
    day = _report_day(name, document)
    futures = [
        (
            number,
            {
                "day": day,
                "contract": _text(record, "PRODUCTID").removesuffix("_f") + _text(record, "DELIVERYMONTH"),
                **{key: record.get(field) for field, key in _FIGURE_FIELDS.items()},
            },
        )
        for number, record in records
        if not _is_total(record)
    ]
    return replace(read_records(futures, COLUMNS), skipped=len(records) - len(futures), account=account)


def _text(record: dict[str, Any], key: str) -> str:
    value = record.get(key)
    return "" if value is None else shown(value).lower()


def _is_total(record: dict[str, Any]) -> bool:
    labels = _text(record, "PRODUCTID") + _text(record, "DELIVERYMONTH")
    return any(word in labels for word in ("小计", "合计", "总计"))


def _report_day(name: str, document: dict[str, Any]) -> date:
    parts = "-".join(_text(document, key) for key in _PARTS_OF_A_DAY)
    table = read_records([(1, {"day": _text(document, "report_date") or parts})], [DAY_COLUMN])
    if table.problems:
        raise unreadable(
            name, Phrase("It gives no valid day in report_date, or in o_year, o_month and o_day.")
        )
    return table.rows[0]["day"]


def _no_prices(name: str, *, lists_our_contracts: bool) -> Refusal:
    if lists_our_contracts:
        return Refusal(
            Phrase(
                "%(file)s has no prices: every settlement price is blank. "
                "The exchange fills them in after the close, so fetch the file again then.",
                file=name,
            )
        )
    return Refusal(Phrase("%(file)s has no prices for any of the portal's products.", file=name))


def _check_figures(contract: str, row: Row) -> Iterator[Problem]:
    if message := _price_fault(contract, row["settlement"]):
        yield Problem(message, "settlement", row=row.number)
    for key in ("volume", "open_interest"):
        if row[key] is not None and not 0 <= row[key] <= MAX_LOTS:
            message = Phrase(
                "Volume and open interest must be from 0 to %(limit)s lots, but %(contract)s has %(lots)s.",
                limit=f"{MAX_LOTS:,}",
                contract=contract,
                lots=row[key],
            )
            yield Problem(message, key, row=row.number)


def _price_fault(contract: str, price: Decimal | None) -> Phrase | None:
    if price is None:
        return Phrase("%(contract)s has no settlement price.", contract=contract)
    if not 0 < price <= MAX_PRICE:
        return Phrase(
            "The settlement price of %(contract)s is %(price)s. It must be above 0 and at most %(limit)s.",
            contract=contract,
            price=price,
            limit=f"{MAX_PRICE:,}",
        )
    # 22.960 is more likely 22,960 with a point between the thousands than a price of 22.96.
    if price != price.quantize(_FEN) or (price < 1000 and price.as_tuple().exponent == -3):
        return Phrase(
            "The settlement price of %(contract)s is %(price)s. It may have at most 2 decimals.",
            contract=contract,
            price=f"{price:f}",
        )
    return None
