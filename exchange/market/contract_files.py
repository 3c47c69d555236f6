"""Contract dates, from the exchange's ContractBaseInfo*.dat or from a table."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from exchange.import_remarks import remark_on_rows
from exchange.market.exchange_files import CONTRACT_COLUMN, contract_code, numbered_records, remark_on_others
from rulebook.catalog import product_codes
from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from toolkit.files import (
    DATE,
    BadCell,
    Carry,
    Column,
    Table,
    read_json,
    read_records,
    read_table,
    refuse_file_if_any,
)
from toolkit.files.json_accounts import account_for_json

COLUMNS = (
    replace(CONTRACT_COLUMN, carry=Carry.NEVER, identifies=True, counts=("个",)),
    Column("listed_on", ("上市日", "上市日期", "挂牌日", "listing date", "open date"), DATE),
    Column("last_trading_day", ("最后交易日", "到期日", "expiry date", "expire date"), DATE, required=True),
    Column(
        "first_delivery_day",
        (
            "开始交割日",
            "第一交割日",
            "首个交割日",
            "交割起始日",
            "start deliv date",
            "合约参数中的开始交割日",
            "first delivery day in the list",
        ),
        DATE,
        required=True,
    ),
    Column("last_delivery_day", ("最后交割日", "交割结束日", "end deliv date"), DATE, required=True),
)
# The portal's own list has these beside the days that it works out, which may have been moved.
_AS_LISTED = (
    Column("listed_last_trading_day", ("合约参数中的最后交易日", "last trading day in the list"), DATE),
    Column("listed_last_delivery_day", ("合约参数中的最后交割日", "last delivery day in the list"), DATE),
)
READ_COLUMNS = (*COLUMNS, *_AS_LISTED)

_EXCHANGE_FIELDS = {
    "contract": "INSTRUMENTID",
    "listed_on": "OPENDATE",
    "last_trading_day": "EXPIREDATE",
    "first_delivery_day": "STARTDELIVDATE",
    "last_delivery_day": "ENDDELIVDATE",
}


@dataclass(frozen=True)
class ContractRow:
    contract: str
    listed_on: date | None
    last_trading_day: date
    first_delivery_day: date
    last_delivery_day: date
    row: int


@dataclass(frozen=True)
class ContractFile:
    rows: list[ContractRow]
    skipped: int


def read_contracts(name: str, content: bytes) -> ContractFile:
    """Every contract of our products in the file, or one Refusal that lists what is wrong with it."""
    document = read_json(name, content)
    table = (
        read_table(name, content, READ_COLUMNS) if document is None else _read_exchange_list(name, document)
    )
    products = set(product_codes())
    problems = list(table.problems)
    contracts: dict[str, ContractRow] = {}
    others: list[int] = []
    moved: list[int] = []
    for row in table.rows:
        try:
            code = contract_code(row["contract"], products)
        except BadCell as bad:
            problems.append(Problem(bad.reason, "contract", row=row.number))
            continue
        if code is None:
            others.append(row.number)
            continue
        contract = ContractRow(
            code,
            row["listed_on"],
            row["listed_last_trading_day"] or row["last_trading_day"],
            row["first_delivery_day"],
            row["listed_last_delivery_day"] or row["last_delivery_day"],
            row.number,
        )
        if (contract.last_trading_day, contract.last_delivery_day) != (
            row["last_trading_day"],
            row["last_delivery_day"],
        ):
            moved.append(row.number)
        if problem := _check(contract, first=contracts.setdefault(code, contract)):
            problems.append(problem)
    remark_on_others(table, others)
    remark_on_rows(
        table.account, moved, Phrase("The days of the exchange's list were read, not the portal's.")
    )
    refuse_file_if_any(name, problems)
    if not contracts:
        raise Refusal(Phrase("%(file)s has no contracts of any of the portal's products.", file=name))
    return ContractFile(list(contracts.values()), table.skipped + len(table.rows) - len(contracts))


def _read_exchange_list(name: str, document: dict[str, Any]) -> Table:
    records = [
        (number, {key: record.get(field) for key, field in _EXCHANGE_FIELDS.items()})
        for number, record in numbered_records(name, document, "ContractBaseInfo")
    ]
    read = {field: key for key, field in _EXCHANGE_FIELDS.items()}
    account = account_for_json(name, document, "ContractBaseInfo", COLUMNS, read)
    return replace(read_records(records, COLUMNS), account=account)


def _check(contract: ContractRow, first: ContractRow) -> Problem | None:
    code = contract.contract
    days = [contract.last_trading_day, contract.first_delivery_day, contract.last_delivery_day]
    if contract.listed_on:
        days.insert(0, contract.listed_on)
    if days != sorted(days):
        message = Phrase(
            "The dates of %(contract)s must run in order: listing, last trading day, first delivery day, "
            "last delivery day. They are %(days)s.",
            contract=code,
            days=", ".join(map(str, days)),
        )
        return Problem(message, row=contract.row)
    if replace(contract, row=first.row) != first:
        message = Phrase("%(contract)s has other dates in row %(row)s.", contract=code, row=first.row)
        return Problem(message, "contract", row=contract.row)
    return None
