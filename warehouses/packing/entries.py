"""One row of a packing list as a piece, and the cells of it that cannot be a piece's."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from rulebook.errors import Problem
from rulebook.fields import excerpt
from rulebook.intake import ListedPiece
from rulebook.intake.likeness import folded
from rulebook.text import Phrase, plain
from toolkit.files import Row, Table, shown
from warehouses.packing.columns import DIMENSIONS, FINISH, FOR_CHECKING

NOT_OF_A_PIECE = frozenset(column.key for column in (*FOR_CHECKING, FINISH))
LONGEST_TEXT = 60
LONGEST = {"producer": 120, "slot": 40, "number": 56}
PLACES = 6
_SHARE = re.compile(r"([0-9]{1,4}(?:\.[0-9]{1,8})?) ?([%％‰]?)")
_MILLIMETRES = {"mm": 1, "毫米": 1, "cm": 10, "厘米": 10, "m": 1000, "米": 1000}
_DIMENSION = re.compile(
    rf"[φø⌀d]?([0-9]{{1,6}}(?:\.[0-9]{{1,4}})?)(?:({'|'.join(_MILLIMETRES)})|gsm|(?:g|克)(?:/m2|/平方米)?)?"
)
_UNIT_IN_HEADER = re.compile(rf"[(\[/,]({'|'.join(_MILLIMETRES)})[)\]]?$")
LOST = "\ufffd"
CONTROL = re.compile(rf"[\x00-\x08\x0e-\x1f\x7f-\x9f{LOST}]")
# No real purity or air-dry share lies near these bounds, so the figure itself tells its scale.
_SCALES = ((Decimal(2), 1), (Decimal(200), 100), (Decimal(2000), 1000))


@dataclass(frozen=True, slots=True)
class Entry:
    """A row as it was entered. `unread` holds the text of each cell that is not in `piece`, by its column."""

    piece: ListedPiece
    unread: Mapping[str, str] = field(default_factory=dict)


def entry_of(table: Table, row: Row) -> tuple[Entry, list[Problem]]:
    unread = {
        key: text for key, text in table.unread.get(row.number, {}).items() if key not in NOT_OF_A_PIECE
    }
    values = {
        key: value
        for key, value in row.values.items()
        if value is not None and key not in unread and key not in NOT_OF_A_PIECE
    }
    found = [*_misfits(table, row, values), *_read_shares(table, row, values)]
    found += _read_dimensions(table, row, values)
    for key in (str(problem.field) for problem in found):
        unread[key] = shown(row[key])
        values.pop(key, None)
    if "number" in unread:
        values["number"] = unread["number"]
    return Entry(ListedPiece(row.number, lot=values.pop("inspection_lot", ""), **values), unread), found


def _read_dimensions(table: Table, row: Row, values: dict[str, Any]) -> Iterator[Problem]:
    """Mills write Φ20, 9m and 70g/m² here, and words where the figure does not apply."""
    for key in [key for key in DIMENSIONS if key in values]:
        text = values.pop(key)
        if written := _DIMENSION.fullmatch(folded(text)):
            values[key] = _in_its_unit(key, Decimal(written[1]), written[2], table.headers[key])
        elif any(character.isdigit() for character in text):
            message = Phrase(
                "%(column)s is “%(value)s”. Give one figure.", column=table.headers[key], value=excerpt(text)
            )
            yield Problem(message, key, row=row.number)


def _in_its_unit(key: str, figure: Decimal, unit: str | None, header: str) -> Decimal:
    """Metres for a length, and otherwise millimetres. The cell's unit counts, or else the header's."""
    if not unit and (named := _UNIT_IN_HEADER.search(folded(header))):
        unit = named[1]
    if not unit or key == "grammage":
        return figure
    factor = Decimal(_MILLIMETRES[unit]) / (1000 if key == "length" else 1)
    return figure if factor == 1 else Decimal(plain(round(figure * factor, PLACES)))


def _misfits(table: Table, row: Row, values: dict[str, Any]) -> Iterator[Problem]:
    for key, value in values.items():
        if isinstance(value, str):
            most = LONGEST.get(key, LONGEST_TEXT)
            if len(value) > most or CONTROL.search(value):
                message = Phrase(
                    "%(column)s must be plain text of at most %(most)s characters.",
                    column=table.headers[key],
                    most=most,
                )
                yield Problem(message, key, row=row.number)
        elif isinstance(value, Decimal) and (millionths := value.scaleb(PLACES)) != millionths.to_integral():
            message = Phrase(
                "%(column)s may have at most %(places)s decimal places.",
                column=table.headers[key],
                places=PLACES,
            )
            yield Problem(message, key, row=row.number)


def _read_shares(table: Table, row: Row, values: dict[str, Any]) -> Iterator[Problem]:
    for key, whole in (("purity", 1), ("air_dry_percent", 100)):
        if key not in values:
            continue
        fraction = _fraction(values[key])
        if fraction is None:
            message = Phrase(
                "%(column)s is “%(value)s”. Write it as 99.99%% or 0.9999.",
                column=table.headers[key],
                value=excerpt(values[key]),
            )
            yield Problem(message, key, row=row.number)
        else:
            values[key] = fraction * whole


def _fraction(text: str) -> Decimal | None:
    written = _SHARE.fullmatch(text)
    if written is None:
        return None
    figure = Decimal(written[1])
    by_size = next((scale for bound, scale in _SCALES if figure < bound), None)
    scale = {"": by_size, "‰": 1000}.get(written[2], 100)
    fraction = figure / scale if scale else None
    return fraction if fraction is not None and round(fraction, PLACES) == fraction else None
