"""Which sheets of a workbook hold the table."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files.account import IGNORE
from toolkit.files.cells import Sheet, is_filled, shown
from toolkit.files.choices import Choices
from toolkit.files.columns import TEXT
from toolkit.files.fields import read_fields
from toolkit.files.header_search import find_header
from toolkit.files.headers import Header
from toolkit.files.layout import Strip, lay_out
from toolkit.files.meanings import Meanings

_CONTINUED = re.compile(r"续|第.{1,3}页|\bcont(?:inued|'?d|\b)|\bpage ?\d", re.IGNORECASE)
_SUMMARY = re.compile("汇总|合计|统计|填[写表]|样例|summary|totals?|example", re.IGNORECASE)
_DIGITS = re.compile(r"\d+")
_TRIED_LINES = 20


@dataclass(frozen=True)
class Chosen:
    """If it `continues` the sheet before it, it may also go on under that sheet's header."""

    sheet: Sheet
    header: Header
    continues: bool = False
    has_own_header: bool = True


def choose_sheets(sheets: Sequence[Sheet], meanings: Meanings, choices: Choices) -> list[Chosen]:
    """At least one: the likeliest, if none holds the table."""
    offered = [one for one in sheets if one.lines and not (one.name and _is_dismissed(one, choices))]
    found = [Chosen(sheet, find_header(sheet.lines, meanings, choices)) for sheet in offered or [Sheet()]]
    tables = [one for one in found if one.header.is_complete and len(one.sheet.lines) > one.header.end]
    tables = [one for one in tables if not _SUMMARY.search(one.sheet.name)] or tables
    if not tables:
        return [max(found, key=lambda one: one.header.fit)]
    main = max(tables, key=lambda one: (bool(_figures(one.header)), one.header.fit))
    alike = {id(one) for one in tables if _is_alike(one, main)}
    return list(_with_continuations(found, alike))


def _is_dismissed(sheet: Sheet, choices: Choices) -> bool:
    return choices.given_for(shown(sheet.name)) == IGNORE


def _figures(header: Header) -> set[str]:
    return {key for key in header.keys if header.meanings.by_key[key].is_numeric}


def _is_alike(one: Chosen, main: Chosen) -> bool:
    """Rows that nothing tells apart could be a summary of the others, and so count twice."""
    if one.header.keys == main.header.keys:
        return True
    if not any(column.identifies and column.required for column in main.header.meanings.columns):
        raise several_sheets(main.sheet, one.sheet)
    return bool(_figures(one.header)) or not _figures(main.header)


def several_sheets(*sheets: Sheet) -> Refusal:
    return Refusal(
        Phrase(
            "Several sheets hold such a table: %(sheets)s. One may go on from the other, or repeat it. "
            "Keep or dismiss one, or save each as its own file.",
            sheets=", ".join(shown(sheet.name) for sheet in sheets),
        )
    )


def _with_continuations(found: Sequence[Chosen], alike: set[int]) -> Iterator[Chosen]:
    last: Chosen | None = None
    for one in found:
        if id(one) in alike:
            yield replace(one, continues=bool(last and _CONTINUED.search(one.sheet.name)))
            last = one
        elif last and not one.header.is_complete and _goes_on(one.sheet, last):
            yield Chosen(one.sheet, last.header, continues=True, has_own_header=False)
        else:
            last = None


def _goes_on(sheet: Sheet, last: Chosen) -> bool:
    """Whether most of its opening lines are rows like those of the sheet before."""
    layout = lay_out(last.sheet, last.header, {})
    strip, width = layout.strips[0], len(last.header.headings)
    is_named = bool(_CONTINUED.search(sheet.name))
    if not is_named and all(field.column.kind is TEXT for field in strip.fields):
        return False
    usual = {
        _shape(cells, strip, width) for _, cells in last.sheet.lines[layout.start :][: 10 * _TRIED_LINES]
    }
    shapes = [_shape(cells, strip, width) for _, cells in sheet.lines[:_TRIED_LINES]]
    fitting = [shape for shape in shapes if shape and (is_named or shape in usual)]
    return 2 * len(fitting) >= len(shapes) or (is_named and bool(fitting))


def _shape(written: Sequence[object], strip: Strip, width: int) -> tuple[object, ...]:
    """Empty unless the line reads as a row. Otherwise the pattern of its codes, and the figures it has."""
    cells = [*written, *[""] * (width - len(written))]
    values, problems = read_fields(strip.fields, 0, cells)
    if (
        problems
        or any(map(is_filled, cells[width:]))
        or not any(values[one.column.key] for one in strip.anchors)
    ):
        return ()
    codes = [_DIGITS.sub("9", str(values[one.column.key])) for one in strip.anchors if one.column.identifies]
    return True, *codes, *(values[one.column.key] is not None for one in strip.figures)
