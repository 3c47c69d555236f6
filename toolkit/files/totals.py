"""Total rows: telling them from data, and checking them against it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.files.cells import BadCell, is_filled
from toolkit.files.columns import TEXT, Weight
from toolkit.files.fields import Field
from toolkit.files.margins import CHINESE_TOTAL, COUNT, POSSIBLE_TOTAL, TOTAL_HINT
from toolkit.files.table import Row, Stated

_LONGEST_LABEL = 60


@dataclass(frozen=True)
class Total:
    row: int
    cells: Sequence[object]
    rows_above: int


def is_total(cells: Sequence[object], fields: Sequence[Field]) -> bool:
    if not TOTAL_HINT.search("".join([cell for cell in cells if isinstance(cell, str)])):
        return False
    filled = {position: str(cell)[:_LONGEST_LABEL] for position, cell in enumerate(cells) if is_filled(cell)}
    first = min(filled)
    texts = [field for field in fields if field.column.kind is TEXT and field.position in filled]
    label_places = [first, *(field.position for field in texts if field.column.required)]
    if any(CHINESE_TOTAL.fullmatch(filled[position]) for position in label_places):
        return True
    return bool(POSSIBLE_TOTAL.fullmatch(filled[first])) and not any(
        _describes_goods(field, filled[field.position]) for field in texts if field.position != first
    )


def _describes_goods(field: Field, text: str) -> bool:
    # AutoSum also adds up batch numbers, if they look like numbers.
    is_sum = not field.column.required and text.replace(".", "").isdigit()
    return not (is_sum or COUNT.fullmatch(text))


def stated_figures(totals: Sequence[Total], fields: Sequence[Field]) -> Iterator[Stated]:
    summed = [field for field in fields if field.column.is_numeric and field.column.adds_up]
    for total in totals:
        for field in summed:
            with suppress(BadCell):
                if is_filled(total.cells[field.position]) and (figure := field.read(total.cells)) is not None:
                    yield Stated(total.row, field.column.key, Decimal(figure))


def check_totals(totals: Sequence[Total], rows: Sequence[Row], fields: Sequence[Field]) -> Iterator[Problem]:
    for field in fields:
        if totals and field.column.is_numeric and field.column.adds_up:
            yield from _check_column(totals, rows, field)


def _check_column(totals: Sequence[Total], rows: Sequence[Row], field: Field) -> Iterator[Problem]:
    """A total may cover the whole table, all the rows above it, or those since the last total."""
    figures = (Decimal(row[field.column.key] or 0) for row in rows)
    running = list(accumulate(figures, initial=Decimal(0)))
    section_start = 0
    for total in totals:
        cell = total.cells[field.position]
        sums = [running[-1]]
        if total.rows_above:
            sums.append(running[total.rows_above])
        if total.rows_above > section_start:
            sums.append(running[total.rows_above] - running[section_start])
        section_start = total.rows_above
        if not is_filled(cell) or _is_label(str(cell)[:_LONGEST_LABEL]):
            continue
        try:
            stated = field.read(total.cells)
        except BadCell as bad:
            yield field.problem(total.row, cell, bad.reason)
            continue
        if stated is not None and stated not in sums:
            yield field.problem(total.row, cell, _disagreement(field, sums[-1]))


def _is_label(text: str) -> bool:
    return any(pattern.fullmatch(text) for pattern in (CHINESE_TOTAL, POSSIBLE_TOTAL, COUNT))


def _disagreement(field: Field, actual: Decimal) -> Phrase:
    kind = field.column.kind
    if isinstance(kind, Weight):
        return Phrase("The rows add up to %(sum)s %(unit)s, not to this total.", sum=actual, unit=kind.unit)
    return Phrase("The rows add up to %(sum)s, not to this total.", sum=actual)
