"""Checking totals against the rows.

A total covers rows that end just above it, and begin at the top, at a sheet's top or under any earlier
total; so subtotals may nest. One that stands before its sheet's rows covers those below it in the same way.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.files.account import Kind, Remark
from toolkit.files.columns import INTEGER, Column, Weight
from toolkit.files.fields import Field
from toolkit.files.limits import EXCEL_ROWS
from toolkit.files.running_sums import RunningSum
from toolkit.files.table import Placed, Stated
from toolkit.files.total_rows import Count, Sum, Total

_LINES_A_SHEET = 10 * EXCEL_ROWS
_ROWS = ("行", "条", "笔", "rows")
# A list of bundles may also count the sheets, bars or bags inside them.
_MAY_BE_INSIDE = (
    "块",
    "根",
    "支",
    "条",
    "个",
    "包",
    "袋",
    "锭",
    "张",
    "pcs",
    "pieces",
    "bars",
    "bags",
    "bales",
)


def _line(at: tuple[int, int]) -> int:
    """As if the sheets stood under each other."""
    return at[0] * _LINES_A_SHEET + at[1]


@dataclass
class Checked:
    problems: list[Problem] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    stated: list[Stated] = field(default_factory=list)


class _Checker:
    def __init__(self, totals: Sequence[Total], rows: Sequence[Placed]) -> None:
        self.rows = sorted(rows, key=lambda one: one.at)
        self.bounds = set(map(_line, (*(one.at for one in totals), *((one.at[0], 0) for one in rows))))
        self.has_blocks = any(one.block for one in rows)
        first_rows = {one.at[0]: one.at for one in reversed(self.rows)}
        self.leading = {
            total.at[0]
            for total in totals
            if not total.is_loose and total.at < first_rows.get(total.at[0], ())
        }
        self.known: dict[object, RunningSum] = {}
        self.found = Checked()

    def series(
        self, total: Total, key: str, measure: Callable[..., Iterator[Decimal | int]]
    ) -> list[RunningSum]:
        """Of all blocks together, and of the total's own."""
        blocks = (total.block, None) if self.has_blocks else (None,)
        for block in blocks:
            if (key, measure, block) not in self.known:
                rows = [one for one in self.rows if block in (None, one.block)]
                figures = zip((_line(one.at) for one in rows), map(Decimal, measure(rows, key)), strict=True)
                self.known[key, measure, block] = RunningSum(list(figures), self.bounds)
        return [self.known[key, measure, block] for block in blocks]

    def leads(self, total: Total) -> bool:
        return total.is_loose or total.at[0] in self.leading

    def holds(self, total: Total, figure: Decimal, series: Sequence[RunningSum]) -> bool:
        sheet = _line((total.at[0], 0)), _line((total.at[0] + 1, 0))
        return any(one.bears_out(figure, _line(total.at), sheet, leads=self.leads(total)) for one in series)

    def check_sum(self, total: Total, stated: Sum) -> None:
        for summed in stated.fields:
            series = self.series(total, summed.column.key, _figures)
            if self.holds(total, stated.figure_for(summed), series):
                self.found.stated.append(Stated(total.row, summed.column.key, stated.figure_for(summed)))
                return
        summed = stated.fields[0]
        actual = self.series(total, summed.column.key, _figures)[0].section(
            _line(total.at), leads=self.leads(total)
        )
        if total.is_loose:
            self.doubt(total, stated.written, _disagreement(summed, actual))
        else:
            self.found.stated.append(Stated(total.row, summed.column.key, stated.figure_for(summed)))
            self.found.problems.append(
                summed.problem(total.row, stated.written, _disagreement(summed, actual))
            )

    def check_count(self, total: Total, count: Count) -> None:
        columns = [one.column for one in total.strip.fields if one.column.counts]
        columns = [column for column in columns if count.word in (*column.counts, *_ROWS, "")]
        if not columns and count.word not in _ROWS:
            self.doubt(total, count.written, Phrase("No column gives that count."), Kind.TEXT)
            return
        key, number = (columns[0] if columns else total.strip.anchors[0].column).key, Decimal(count.number)
        rows = self.series(total, key, _ones)
        others = [
            one for column in columns for one in self.series(total, column.key, _measure_of(column, count))
        ]
        actual = rows[0].section(_line(total.at), leads=self.leads(total))
        if self.holds(total, number, others) and not self.holds(total, number, rows):
            return
        if not self.holds(total, number, rows):
            has_its_column = any(column.kind is INTEGER for column in columns)
            if count.word in _MAY_BE_INSIDE and number > 2 * actual and not has_its_column:
                self.doubt(total, count.written, Phrase("No column gives that count."), Kind.TEXT)
                return
            message = Phrase(
                "The total says “%(total)s”, but %(count)s rows were found.",
                total=count.written,
                count=actual,
            )
            self.found.problems.append(Problem(message, key, row=total.row))
        self.found.stated.append(Stated(total.row, key, number, is_count=True))

    def doubt(self, total: Total, written: str, why: Phrase, kind: Kind = Kind.UNCHECKED) -> None:
        message = Phrase("%(place)s says “%(text)s”. %(why)s", place=total.place, text=written, why=why)
        self.found.remarks.append(Remark(kind, message, total.place))


def check_totals(totals: Sequence[Total], rows: Sequence[Placed]) -> Checked:
    if not totals:
        return Checked()
    checker = _Checker(totals, rows)
    for total in totals:
        checker.found.problems += total.problems
        for stated in total.sums:
            checker.check_sum(total, stated)
        for count in total.counts:
            checker.check_count(total, count)
    return checker.found


def _figures(rows: Sequence[Placed], key: str) -> Iterator[Decimal | int]:
    return (one.row[key] or 0 for one in rows)


def _ones(rows: Sequence[Placed], key: str) -> Iterator[int]:
    return (1 for _ in rows)


def _new_values(rows: Sequence[Placed], key: str) -> Iterator[int]:
    """Rows that are about one warrant or truck follow each other."""
    values = [one.row[key] for one in rows]
    return (
        value is not None and value != above for value, above in zip(values, [None, *values], strict=False)
    )


def _as_numbers(rows: Sequence[Placed], key: str) -> Iterator[int]:
    """AutoSum adds up piece numbers too."""
    texts = (str(one.row[key]) for one in rows)
    return (int(text) if text.isascii() and text.isdigit() and len(text) < 19 else 0 for text in texts)


def _measure_of(column: Column, count: Count) -> Callable[..., Iterator[Decimal | int]]:
    if column.kind is INTEGER:
        return _figures
    if column.is_numeric:
        return _ones
    return _new_values if count.word else _as_numbers


def _disagreement(field: Field, actual: Decimal) -> Phrase:
    kind = field.column.kind
    if isinstance(kind, Weight):
        return Phrase("The rows add up to %(sum)s %(unit)s, not to this total.", sum=actual, unit=kind.unit)
    return Phrase("The rows add up to %(sum)s, not to this total.", sum=actual)
