"""Reading what was counted: a row a piece, or a row a slot or tank."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase
from toolkit.files.columns import TEXT, Column, Weight
from toolkit.files.reader import read_table

HEAVIEST = Decimal(100_000_000)
FINEST = Decimal("0.000001")
LONGEST = {"piece": 60, "slot": 40}
PIECE_NAMES = ("piece number", "piece", "bar number", "件号", "捆号", "卷号", "包号", "锭号", "块号", "编号")
CODE_NAMES = ("label code", "标签码", "条码")
SLOT_NAMES = ("slot", "tank", "location", "货位", "货位号", "库位", "垛位", "罐号", "储罐")
WEIGHT_NAMES = (
    "weight",
    "quantity",
    "net weight",
    "实盘重量",
    "实盘数量",
    "盘点重量",
    "重量",
    "净重",
    "数量",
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
        Column("piece", (*PIECE_NAMES, *CODE_NAMES), TEXT),
        Column("slot", SLOT_NAMES, TEXT, required=True, allow_blank=True),
        Column("weight", WEIGHT_NAMES, Weight(unit)),
        Column("batch", ("batch", "批号", "批次", "炉号"), TEXT),
        Column("producer", ("producer", "生产企业", "生产厂家", "厂家"), TEXT),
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
    refuse_if_any(problems)
    return rows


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
