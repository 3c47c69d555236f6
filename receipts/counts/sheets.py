"""Reading what was counted: a row a piece, or a row a slot or tank."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from exchange.import_remarks import remark_on_rows
from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase
from toolkit.files import TEXT, Carry, Column, Table, Weight, read_table, vocabulary
from toolkit.files.concerns import Concern
from toolkit.files.meanings import Meanings
from toolkit.files.vocabulary import named

HEAVIEST = Decimal(100_000_000)
FINEST = Decimal("0.000001")
LONGEST = {"piece": 60, "slot": 40}
_FOUND_IN = re.compile("(?:现|新|实际|实盘|实存|盘点)[货库垛]位")
_IS_MISSING = re.compile("未找到|找不到|缺失|丢失|盘亏")
PIECE_NAMES = named("piece number", "件号", vocabulary.PIECE, "编号", vocabulary.LABEL_CODE)
# 实盘数量 may be a number of pieces, so a column that says "weight" goes before it.
WEIGHT_NAMES = named(
    tuple(word for word in vocabulary.COUNTED_WEIGHT if "数量" not in word),
    vocabulary.MEASURED_WEIGHT,
    vocabulary.COUNTED_WEIGHT,
    vocabulary.ANY_WEIGHT,
    vocabulary.NET_WEIGHT,
    vocabulary.PIECE_WEIGHT,
    vocabulary.QUANTITY,
)


@dataclass(frozen=True)
class Counted:
    row: int
    piece: str
    slot: str
    weight: Decimal | None
    batch: str
    producer: str


def count_columns(unit: str) -> tuple[Column, ...]:
    return (
        Column("piece", PIECE_NAMES, TEXT, identifies=True, counts=("件", "捆", "卷", "包", "块", "锭")),
        Column(
            "slot",
            named("货位", "货位号", vocabulary.SLOT),
            TEXT,
            required=True,
            allow_blank=True,
            carry=Carry.ALWAYS,
            identifies=True,
        ),
        Column("weight", WEIGHT_NAMES, Weight(unit)),
        Column("batch", named("batch", vocabulary.BATCH), TEXT, carry=Carry.WITH_OTHERS),
        Column("producer", named("producer", vocabulary.PRODUCER), TEXT, carry=Carry.WITH_OTHERS),
    )


def read_count(name: str, content: bytes, unit: str, *, field: str) -> list[Counted]:
    table = read_table(name, content, count_columns(unit))
    rows = [
        Counted(
            row.number,
            row["piece"] or "",
            row["slot"] or "",
            row["weight"],
            row["batch"] or "",
            row["producer"] or "",
        )
        for row in table.rows
    ]
    problems = [Problem(found.message, field, row=found.row) for found in table.problems]
    problems += row_problems(rows, field)
    if not rows and not problems:
        problems.append(Problem(Phrase("There are no rows under the header."), field))
    problems += [Problem(found.message, field) for found in _undecided(table)]
    remark_on_rows(
        table.account,
        (row.row for row in rows if not row.piece and (row.batch or row.producer)),
        Phrase("The batch and producer were not used, since the row gives a whole slot or tank."),
    )
    if "weight" in table.keys:
        unweighed = (row.row for row in rows if row.piece and row.weight is None)
        remark_on_rows(table.account, unweighed, Phrase("No weight is given, so only the piece was counted."))
    refuse_if_any(problems)
    return rows


def _undecided(table: Table) -> list[Problem]:
    """Unread, a weight would show no difference. A known one, such as 账面重量, may stand beside it."""
    meanings = Meanings(tuple(table.account.wanted))
    is_blank = any(row["weight"] is None for row in table.rows)
    doubtful = [
        use
        for use in table.account.unread
        if "weight" not in table.keys
        or not use.is_known
        or (is_blank and "weight" in meanings.ranks(meanings.word_in(use.name)))
    ]
    weights = replace(table.account, columns=doubtful, remarks=[]).undecided([Concern.WEIGHT])
    # 未找到 beside a piece says that it is not there, though it has a row.
    missing = [use for use in table.account.unread if any(map(_IS_MISSING.search, use.samples))]
    slots = [
        Problem(
            Phrase(
                "Column “%(name)s” was not read, but may give the slot. Assign it, or dismiss it.",
                name=use.name,
            )
        )
        for use in table.account.unread
        if _FOUND_IN.fullmatch(use.name) and use.filled and not use.is_settled
    ]
    return weights + slots + replace(table.account, columns=missing, remarks=[]).undecided([Concern.STANDING])


def row_problems(rows: Sequence[Counted], field: str) -> Iterator[Problem]:
    return (Problem(message, field, row=row.row) for row in rows for message in _faults(row))


def _faults(row: Counted) -> Iterator[Phrase]:
    if row.weight is None:
        if not row.piece:
            yield Phrase("Give a piece number, or the weight in the slot or tank.")
    elif not 0 <= row.weight <= HEAVIEST or row.weight % FINEST:
        yield Phrase("A weight is from 0 to %(limit)s, with at most 6 decimal places.", limit=HEAVIEST)
    if len(row.piece) > LONGEST["piece"] or len(row.slot) > LONGEST["slot"]:
        yield Phrase("A piece number has at most %(piece)s characters, and a slot %(slot)s.", **LONGEST)
