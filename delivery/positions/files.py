"""A table of positions: one row a side, or long and short columns."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from delivery.positions.words import (
    HOLDER_COLUMN,
    LONG,
    PURPOSE_COLUMN,
    SHORT,
    SIDE_COLUMN,
    lots_of,
    purpose_of,
    side_of,
)
from exchange.directory import Directory, candidates, fits_several
from exchange.import_remarks import remark_on_rows
from exchange.market.exchange_files import CONTRACT_COLUMN, contract_code, remark_on_others
from exchange.market.price_files import DAY_COLUMN
from exchange.participants.access import HOLDING_ROLES
from exchange.participants.models import Participant
from rulebook.catalog import product_codes
from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from toolkit.files import (
    INTEGER,
    BadCell,
    Column,
    Row,
    Table,
    read_table,
    refuse_file_if_any,
    shown,
    unreadable,
    vocabulary,
)
from toolkit.files.vocabulary import named

COLUMNS = (
    DAY_COLUMN,
    CONTRACT_COLUMN,
    HOLDER_COLUMN,
    PURPOSE_COLUMN,
    Column(
        "long_lots", ("买持仓", "买持仓量", "持买单量", "多头持仓", "多头", "多单", "long", "buy"), INTEGER
    ),
    Column(
        "short_lots", ("卖持仓", "卖持仓量", "持卖单量", "空头持仓", "空头", "空单", "short", "sell"), INTEGER
    ),
    SIDE_COLUMN,
    Column("lots", named("手数", "持仓量", "持仓手数", "持仓", vocabulary.QUANTITY, "position"), INTEGER),
)


@dataclass(frozen=True)
class PositionRow:
    day: date
    contract: str
    participant: str
    purpose: str
    lots: dict[str, int]
    """By side, for the sides that the row speaks of."""
    row: int


@dataclass(frozen=True)
class PositionFile:
    rows: list[PositionRow]
    skipped: int


def read_positions(name: str, content: bytes) -> PositionFile:
    """Every position in our products, or one Refusal that lists what is wrong with the file."""
    table = read_table(name, content, COLUMNS)
    by_side = _has_a_row_a_side(name, table.keys)
    products = set(product_codes())
    holders = Directory(Participant.objects.filter(role__in=HOLDING_ROLES))
    problems, rows, others = list(table.problems), [], []
    for row in table.rows:
        try:
            if contract := contract_code(row["contract"], products):
                purpose, lots = purpose_of(row["purpose"]), _lots(row, by_side)
                holder = _code_of(row["participant"], table.headers["participant"], holders)
                rows.append(PositionRow(row["day"], contract, holder, purpose, lots, row.number))
            else:
                others.append(row.number)
        except BadCell as bad:
            problems.append(Problem(bad.reason, row=row.number))
    remark_on_others(table, others)
    _remark_on_the_other_pair(table, by_side)
    refuse_file_if_any(name, problems)
    if not rows:
        raise Refusal(Phrase("%(file)s has no positions in any of the portal's products.", file=name))
    return PositionFile(rows, table.skipped + len(table.rows) - len(rows))


def _code_of(written: str, header: str, holders: Directory[Participant]) -> str:
    """One that is not known stays as it is, for the import to name."""
    found = holders.find(written)
    if len(found) > 1:
        raise BadCell(
            Phrase(
                "%(column)s is “%(value)s”. %(reason)s",
                column=header,
                value=shown(written),
                reason=fits_several(candidates(found)),
            )
        )
    return found[0].code if found else written


def _remark_on_the_other_pair(table: Table, by_side: bool) -> None:
    for key in ("long_lots", "short_lots") if by_side else ("side", "lots"):
        if key in table.keys:
            why = Phrase("The other pair of columns gives the lots.")
            what = Phrase("“%(column)s” was not used. %(why)s", column=table.headers[key], why=why)
            remark_on_rows(table.account, (row.number for row in table.rows if row[key] is not None), what)


def _has_a_row_a_side(name: str, keys: Collection[str]) -> bool:
    by_side = "side" in keys and "lots" in keys
    if by_side == ("long_lots" in keys and "short_lots" in keys):
        message = Phrase(
            "It needs one of two pairs of columns: "
            "买持仓 (long) and 卖持仓 (short), or 买卖 (side) and 手数 (lots)."
        )
        raise unreadable(name, message)
    return by_side


def _lots(row: Row, by_side: bool) -> dict[str, int]:
    written = (
        {side_of(row["side"]): row["lots"]} if by_side else {LONG: row["long_lots"], SHORT: row["short_lots"]}
    )
    lots = {side: lots_of(figure) for side, figure in written.items() if figure is not None}
    if not lots:
        raise BadCell(Phrase("The row gives no lots. Write 0 for a closed position."))
    return lots
