"""What the exchange's price files and contract lists have in common."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from exchange.import_remarks import remark_on_rows
from rulebook.text import Phrase
from toolkit.files import MAX_ROWS, TEXT, BadCell, Carry, Column, Table, shown, unreadable

CONTRACT_COLUMN = Column(
    "contract",
    ("合约", "合约代码", "合约编码", "期货合约", "contract code", "instrument id", "instrument", "symbol"),
    TEXT,
    required=True,
    carry=Carry.ALWAYS,
)

# Data vendors write SHFE.rb2610 or RB2610.SHF.
_CODE = re.compile(r"(?:(?:shfe|ine)\.)?(?P<product>[a-z]{1,2}) ?(?P<rest>[^a-z].*?)(?:\.(?:shfe?|ine))?")
_MONTH = re.compile(r"[0-9]{2}(?:0[1-9]|1[0-2])")
_NOT_A_FUTURE = re.compile(r"[a-z]{1,2}(?:[0-9_ ]*(?:tas|efp)[0-9a-z]*|[0-9]{3,4}-?[cp]-?[0-9]+)")


def contract_code(written: str, products: Collection[str]) -> str | None:
    """The code in lower case; None for another product, an option, or a TAS or EFP line."""
    text = written.strip().lower()
    if _NOT_A_FUTURE.fullmatch(text):
        return None
    if match := _CODE.fullmatch(text):
        is_ours = match["product"].upper() in products
        if is_ours and _MONTH.fullmatch(match["rest"]):
            return match["product"] + match["rest"]
        if not is_ours and match["rest"].isdigit():
            return None
    raise BadCell(
        Phrase(
            "“%(code)s” is not a contract code. Write product, year and month: rb2610.", code=shown(written)
        )
    )


def remark_on_others(table: Table, rows: Iterable[int]) -> None:
    what = Phrase("These are other products, options, or TAS or EFP lines, and were skipped.")
    remark_on_rows(table.account, rows, what)


def numbered_records(name: str, document: Mapping[str, Any], key: str) -> list[tuple[int, dict[str, Any]]]:
    records = document.get(key)
    if not isinstance(records, list) or not all(isinstance(record, dict) for record in records):
        raise unreadable(name, Phrase("It is not the expected file: it has no “%(key)s” list.", key=key))
    if len(records) > MAX_ROWS:
        raise unreadable(name, Phrase("It has more than %(limit)s rows. Split it.", limit=f"{MAX_ROWS:,}"))
    return list(enumerate(records, start=1))
