"""The list for a forced reduction: unfilled closing orders with their loss, and positions with their gain."""

from dataclasses import dataclass
from decimal import Decimal

from delivery.positions.models import Purpose
from delivery.positions.words import HOLDER_COLUMN, PURPOSE_COLUMN, lots_of, purpose_of
from exchange.market.price_files import MAX_PRICE
from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from toolkit.files import (
    INTEGER,
    NUMBER,
    BadCell,
    Column,
    Row,
    read_table,
    refuse_file_if_any,
    shown,
    vocabulary,
)
from toolkit.files.vocabulary import named

MAX_ENTRIES = 20_000
LONGEST_CODE = 40
PLACES = 6
_CODES = tuple(name for name in HOLDER_COLUMN.names if not name.endswith("名称"))
COLUMNS = (
    Column(
        "trader",
        named("客户编码", _CODES, "交易者", "participant", "id", HOLDER_COLUMN.names),
        HOLDER_COLUMN.kind,
        required=True,
        identifies=True,
    ),
    Column("lots", named("手数", vocabulary.QUANTITY), INTEGER, required=True),
    *(
        Column(key, names, NUMBER, required=True, allow_blank=True, adds_up=False)
        for key, names in {
            "loss": ("单位亏损", "单位净持仓亏损", "亏损", "unit loss"),
            "gain": ("单位盈利", "单位净持仓盈利", "盈利", "unit gain", "profit"),
        }.items()
    ),
    PURPOSE_COLUMN,
)


@dataclass(frozen=True)
class Entry:
    trader: str
    lots: int
    is_order: bool
    per_unit: Decimal
    """An order's loss or a position's gain, on one unit of goods."""
    purpose: str
    row: int


def read_entries(name: str, content: bytes) -> list[Entry]:
    table = read_table(name, content, COLUMNS)
    if len(table.rows) > MAX_ENTRIES:
        raise Refusal(Phrase("%(file)s has more than %(limit)s rows.", file=name, limit=f"{MAX_ENTRIES:,}"))
    problems = list(table.problems)
    entries: dict[tuple[str, bool, str], Entry] = {}
    for row in table.rows:
        try:
            entry = _entry(row)
        except BadCell as bad:
            problems.append(Problem(bad.reason, row=row.number))
            continue
        first = entries.setdefault((entry.trader, entry.is_order, entry.purpose), entry)
        if first is not entry:
            message = Phrase(
                "%(trader)s is also in row %(row)s. Give its total once.", trader=entry.trader, row=first.row
            )
            problems.append(Problem(message, row=row.number))
    if not problems and len({entry.is_order for entry in entries.values()}) < 2:
        problems.append(Problem(Phrase("It needs an order, with a loss, and a position, with a gain.")))
    refuse_file_if_any(name, problems)
    return list(entries.values())


def _entry(row: Row) -> Entry:
    if len(row["trader"]) > LONGEST_CODE:
        raise BadCell(
            Phrase(
                "“%(code)s” is longer than %(limit)s characters.",
                code=shown(row["trader"]),
                limit=LONGEST_CODE,
            )
        )
    # Spreadsheets often hold 0 in the column that does not apply.
    loss, gain = row["loss"], row["gain"]
    if loss is not None and gain is not None and bool(loss) != bool(gain):
        loss, gain = loss or None, gain or None
    if (loss is None) == (gain is None):
        raise BadCell(Phrase("Give either a loss, for an order, or a gain, for a position."))
    figure = gain if loss is None else loss
    if not 0 <= figure <= MAX_PRICE or figure != round(figure, PLACES):
        raise BadCell(
            Phrase(
                "A loss or gain is from 0 to %(limit)s a unit, with no minus sign "
                "and at most %(places)s decimals.",
                limit=f"{MAX_PRICE:,}",
                places=PLACES,
            )
        )
    if not lots_of(row["lots"]):
        raise BadCell(Phrase("The row needs at least 1 lot."))
    purpose = Purpose.HEDGE if purpose_of(row["purpose"]) == Purpose.HEDGE else Purpose.GENERAL
    return Entry(row["trader"], row["lots"], gain is None, figure, purpose, row.number)
