"""Reading the lines under the header."""

from collections.abc import Sequence
from typing import Any

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.files.cells import Sheet, is_filled, shown
from toolkit.files.fields import Field, read_fields
from toolkit.files.layout import Layout
from toolkit.files.limits import MAX_CELLS, MAX_PROBLEMS, MAX_ROWS, too_many_cells, too_many_rows
from toolkit.files.margins import NOTE, POSSIBLE_NOTE
from toolkit.files.progress import counted
from toolkit.files.refusals import capped
from toolkit.files.table import Row, Table
from toolkit.files.totals import Total, check_totals, is_total, stated_figures


def read_body(sheet: Sheet, layout: Layout) -> Table:
    if len(layout.body) > MAX_ROWS:
        raise too_many_rows()
    fields, width = layout.fields, len(layout.header)
    if width * len(layout.body) > MAX_CELLS:
        raise too_many_cells()
    rows: list[Row] = []
    rejected: list[Row] = []
    unread: dict[int, dict[str, str]] = {}
    problems: list[Problem] = []
    totals: list[Total] = []
    skipped = 0
    for number, written in counted(layout.body, "reading"):
        cells = written if len(written) >= width else written + [""] * (width - len(written))
        if cells == layout.header:
            skipped += 1
            continue
        if is_total(cells, fields):
            totals.append(Total(number, cells, len(rows)))
            continue
        values, found = read_fields(fields, number, cells)
        if len(written) != width and (misfit := _misfit(sheet, number, written, width)):
            found = [Problem(misfit, row=number)]
        if _is_note(cells, fields, values, is_bad=bool(found)):
            skipped += 1
        elif not found:
            rows.append(Row(number, values))
        else:
            rejected.append(Row(number, values))
            unread[number] = _unread(fields, cells, found)
            if len(problems) <= MAX_PROBLEMS:
                problems += found
    # With rows left out, every total would disagree and hide the real problem.
    problems = problems or list(check_totals(totals, rows, fields))
    return Table(
        rows=rows,
        problems=capped(problems),
        keys=tuple(field.column.key for field in fields),
        headers={field.column.key: field.header for field in fields},
        assumed_units={field.column.key: field.assumed_unit for field in fields if field.assumed_unit},
        skipped=skipped + len(totals),
        rejected=rejected,
        unread=unread,
        totals=list(stated_figures(totals, fields)),
    )


def _unread(fields: Sequence[Field], cells: Sequence[object], problems: Sequence[Problem]) -> dict[str, str]:
    """A problem with the whole row casts doubt on every cell of it."""
    named = {problem.field for problem in problems}
    doubted = (field for field in fields if None in named or field.column.key in named)
    return {
        field.column.key: shown(cell) if is_filled(cell := cells[field.position]) else "" for field in doubted
    }


def _misfit(sheet: Sheet, number: int, cells: Sequence[object], width: int) -> Phrase | None:
    """Blank cells at the end of a line may be added or left out, unless that hides a mistake."""
    if any(map(is_filled, cells[width:])):
        return Phrase(
            "This row has %(found)s cells, but the header has %(width)s. "
            "Put quotation marks around a value that contains the separator.",
            found=len(cells),
            width=width,
        )
    is_last = sheet.ends_mid_line and number == sheet.lines[-1][0]
    # Forms trim the trailing tabs of pasted text, so those prove nothing.
    if len(cells) < width and (sheet.separator == " " or (is_last and sheet.separator != "\t")):
        return Phrase(
            "This row has only %(found)s of the header's %(width)s cells. It may have been cut off.",
            found=len(cells),
            width=width,
        )
    return None


def _is_note(cells: Sequence[object], fields: Sequence[Field], values: dict[str, Any], is_bad: bool) -> bool:
    first = next(filter(is_filled, cells))
    if not isinstance(first, str) or not (NOTE.match(first) or (is_bad and POSSIBLE_NOTE.match(first))):
        return False
    if any(field.column.is_numeric and values.get(field.column.key) is not None for field in fields):
        return False
    return bool(NOTE.match(first)) or 2 * sum(map(is_filled, cells)) <= len(cells) + 1
