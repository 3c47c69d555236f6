"""Finding the header among titles, and how many lines it takes."""

import re
from collections.abc import Sequence
from itertools import pairwise

from toolkit.files.cells import Line, is_filled
from toolkit.files.choices import Choices
from toolkit.files.facts import statement_of
from toolkit.files.headers import Header, Stated
from toolkit.files.limits import HEADER_SEARCH_COLUMNS, HEADER_SEARCH_ROWS
from toolkit.files.meanings import Meanings
from toolkit.files.spellings import PRODUCTION_DATES, VAGUE
from toolkit.files.titles import said_in

_DEEPEST = 3
_A_VALUE = re.compile(r"^'|[:：].|^[\d\s./:-]+$|\d{3}")


def find_header(lines: Sequence[Line], meanings: Meanings, choices: Choices) -> Header:
    """The first of the opening lines that names the most columns, and is not part of a title."""
    opening = [
        (line, cells[:HEADER_SEARCH_COLUMNS]) for line, cells in lines[: HEADER_SEARCH_ROWS + _DEEPEST]
    ]
    found: list[Header] = []
    stated: dict[str, str] = {}
    for index in range(min(len(lines), HEADER_SEARCH_ROWS)):
        if not found or index >= found[-1].end:
            found.append(header_at(opening, index, meanings, choices, stated))
        said = said_in(opening[max(index - 1, 0) : index + 1], meanings)
        for one in said:
            if (column := one.column(meanings)) and stated.get(column.key) not in PRODUCTION_DATES:
                stated |= {column.key: one.word} if statement_of(one, column, "", 0) else {}
    found = [header for header in found if header.keys] or [_likeliest(opening, found, meanings, choices)]
    sure = [header for header in found if header.is_complete and not header.is_labels_and_values]
    best = max(sure or found, key=lambda header: header.fit)
    tables = [one for one, later in pairwise(sure) if one.index < best.index and _has_rows(one, later, best)]
    summaries = [one for one, later in pairwise(sure) if _is_summary(one, later)]
    sure = [one for one in sure if one not in summaries]
    best = tables[0] if tables else max(sure or found, key=lambda header: header.fit)
    return Header(lines, best.index, best.depth, meanings, choices, best.stated, knows_rows=True)


def _has_rows(one: Header, later: Header, best: Header) -> bool:
    """Whether an earlier header names its rows as plainly as the best one does, and has some."""
    naming = {key for key in best.keys if best.meanings.by_key[key].is_anchor}
    return later.index > one.end and len(one.keys) > 1 and naming <= one.keys and not _is_summary(one, later)


def _is_summary(one: Header, later: Header) -> bool:
    """As with 编号 and 重量 over one line of values, and then the header with 捆号."""
    is_header = len(later.keys) > 1 and _is_all_words(later.lines[0][1])
    return is_header and later.index <= one.end + 1 and bool(later.plain_names - one.plain_names)


def header_at(
    lines: Sequence[Line], index: int, meanings: Meanings, choices: Choices, stated: Stated
) -> Header:
    header = Header(lines, index, 1, meanings, choices, stated)
    while header.depth < _DEEPEST and header.end < len(lines) and _is_all_words(header.lines[-1][1]):
        if not _is_all_words(lines[header.end][1]):
            break
        below = Header(lines, header.end, 1, meanings, choices, stated)
        both = Header(lines, index, header.depth + 1, meanings, choices, stated)
        if not _belong_together(header, below, both):
            break
        header = both
    return header


def _is_all_words(cells: Sequence[object]) -> bool:
    return all(
        isinstance(cell, str) and not _A_VALUE.search(cell.strip()) for cell in cells if is_filled(cell)
    )


def _belong_together(upper: Header, lower: Header, both: Header) -> bool:
    if upper.lines[-1][1] == lower.lines[0][1] or (lower.is_complete and upper.is_labels_and_values):
        return False
    pairs = list(zip(upper.words, lower.words, both.words, strict=False))
    compounds = any(joined not in ("", top, bottom) for top, bottom, joined in pairs)
    if upper.is_complete and not _is_no_row(upper, lower, both):
        return False
    # A title such as 仓单 has no neighbour in its line, and adds nothing to the header under it.
    is_title = sum(bool(heading.rows) for heading in upper.headings) == 1 and lower.is_complete
    adds = compounds or (any(upper.words) and any(lower.words) and not is_title)
    return adds and both.fit >= lower.fit


def _is_no_row(upper: Header, lower: Header, both: Header) -> bool:
    """Under a header that is whole by itself, a line is a row unless it translates or divides the headers."""
    meanings = upper.meanings
    pairs = zip(map(meanings.column, upper.words), map(meanings.column, lower.words), strict=False)
    translated = {position for position, (top, bottom) in enumerate(pairs) if top and top is bottom}
    filled = {position for position, heading in enumerate(lower.headings) if heading.rows}
    if len(translated) > 1 or (translated and translated == filled):
        return True
    divided = {position for position, heading in enumerate(both.headings) if heading.spans}
    # Words can be no row's figures, and no row's cells stand under nothing.
    divided |= {
        position
        for position, word in enumerate(upper.words)
        if not upper.headings[position].rows
        or (word in VAGUE and (one := meanings.column(word)) and one.is_numeric)
    }
    divided |= set(range(len(upper.words), len(both.words)))
    worded = [
        position for position in filled if lower.words[position] or both.words[position] not in upper.words
    ]
    return filled <= divided | translated and 2 * len(worded) >= len(filled)


def _likeliest(lines: Sequence[Line], tried: list[Header], meanings: Meanings, choices: Choices) -> Header:
    """Where no line names a column, the one that a user would most likely want to map."""

    def words(header: Header) -> int:
        return sum(isinstance(cell, str) and _is_all_words([cell]) for cell in header.lines[0][1] if cell)

    return max(tried, key=words) if tried else Header(lines, 0, 1, meanings, choices, {})
