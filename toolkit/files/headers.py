"""Finding the header row, and which of its cells is which column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files.cells import PADDING, Line, folded, shown
from toolkit.files.columns import Column
from toolkit.files.limits import HEADER_SEARCH_ROWS
from toolkit.files.units import split_header

_LONGEST_HEADER = 100
_IGNORED = re.compile(rf"[\s_*.:#'{PADDING}-]")


@dataclass(frozen=True)
class Header:
    """`positions` holds, for each column found, the cells that name it: two when it is ambiguous."""

    index: int
    positions: dict[str, list[int]]
    missing: tuple[Column, ...]

    @property
    def is_complete(self) -> bool:
        return bool(self.positions) and not self.missing

    @property
    def fit(self) -> tuple[bool, int]:
        return self.is_complete, len(self.positions)


def header_text(cell: object) -> str:
    return " ".join(folded(str(cell)[:_LONGEST_HEADER]).split()).strip("*: ")


def find_header(lines: Sequence[Line], columns: Sequence[Column]) -> Header:
    """The first of the opening lines that names the most columns."""
    claims = _claims_by_spelling(columns)
    best = Header(0, {}, ())
    for index, (_, cells) in enumerate(lines[:HEADER_SEARCH_ROWS]):
        positions = _match(cells, claims)
        missing = tuple(column for column in columns if column.required and column.key not in positions)
        header = Header(index, positions, missing)
        if header.fit > best.fit:
            best = header
    return best


def check_header(header: Header, lines: Sequence[Line], columns: Sequence[Column]) -> None:
    if not lines:
        raise Refusal(Phrase("It is empty."))
    if not header.positions:
        raise Refusal(
            Phrase(
                "No header was found in its first %(limit)s rows. One row must name the columns: %(names)s.",
                limit=HEADER_SEARCH_ROWS,
                names=_listed([column for column in columns if column.required] or columns),
            )
        )
    row, cells = lines[header.index]
    if header.missing:
        raise Refusal(
            Phrase(
                "The header in row %(row)s lacks required columns: %(names)s.",
                row=row,
                names=_listed(header.missing),
            )
        )
    for first, *others in header.positions.values():
        if others:
            raise Refusal(
                Phrase(
                    "Columns %(first)s and %(second)s of row %(row)s are both “%(name)s”. Rename one.",
                    first=first + 1,
                    second=others[0] + 1,
                    row=row,
                    name=shown(cells[first]),
                )
            )


def _listed(columns: Sequence[Column]) -> str:
    return ", ".join(
        column.key if column.label == column.key else f"{column.label} ({column.key})" for column in columns
    )


def _spellings(header: object) -> tuple[str, str]:
    """With and without the unit."""
    text = header_text(header)
    return _IGNORED.sub("", text), _IGNORED.sub("", split_header(text)[0])


def _claims_by_spelling(columns: Sequence[Column]) -> dict[str, dict[str, int]]:
    """For each spelling, the keys that answer to it and how far down their names it comes."""
    whole: dict[str, dict[str, int]] = {}
    unitless: dict[str, dict[str, int]] = {}
    for column in columns:
        for rank, name in enumerate((*column.names, column.key)):
            for claims, spelling in zip((whole, unitless), _spellings(name), strict=True):
                if spelling:
                    claims.setdefault(spelling, {}).setdefault(column.key, rank)
    return unitless | whole


def _match(cells: Sequence[object], claims: dict[str, dict[str, int]]) -> dict[str, list[int]]:
    candidates: dict[tuple[int, str], list[int]] = {}
    for position, cell in enumerate(cells):
        if cell != "":
            whole, unitless = _spellings(cell)
            for key, rank in (claims.get(whole) or claims.get(unitless) or {}).items():
                candidates.setdefault((rank, key), []).append(position)
    found: dict[str, list[int]] = {}
    taken: set[int] = set()
    for (_, key), positions in sorted(candidates.items()):
        if key not in found and taken.isdisjoint(positions):
            found[key] = positions
            taken.update(positions)
    return found
