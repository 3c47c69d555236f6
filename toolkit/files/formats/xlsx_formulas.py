"""Formulas that a program wrote into an .xlsx without working them out."""

import re
from itertools import product

from toolkit.files.cells import Unsaved
from toolkit.files.formats.grid import Grid, column_of
from toolkit.files.formats.xlsx_search import Place, SheetXml

_FORMULA = rb"<~f(?P<options>\s[^<>]*)?(?:/>|(?<!/)>(?P<formula>[^<]*)</~f>)\s*"
_NO_VALUE = _FORMULA + rb"(?P<value><~v\s*/>|<~v>\s*</~v>)?\s*</~c>"
_ZERO = _FORMULA + rb"<~v>0(?:\.0)?</~v>"
_OTHER_VALUE = _FORMULA + rb"<~v>(?!0(?:\.0)?<|\s*<)"
_IS_TEXT = re.compile(rb"""\st=["']str["']""")
_IS_ARRAY = re.compile(rb"""\st=["']array["']""")
_RANGE = re.compile(rb"""\sref=["'][A-Z]+\d+:([A-Z]{1,3})(\d{1,7})["']""")


def mark_unsaved(grid: Grid, xml: SheetXml, *, recalculates_on_opening: bool) -> None:
    for place in xml.places(b"c", _NO_VALUE):
        if not (place.match["value"] and _IS_TEXT.search(place.attributes)):
            _mark(grid, place)
    if recalculates_on_opening and next(xml.find(_ZERO), None):
        # Such a program writes 0 for want of a result, unless it has results for the same formula elsewhere.
        worked_out = set(map(_shape, xml.places(b"c", _OTHER_VALUE)))
        for place in xml.places(b"c", _ZERO):
            if not worked_out or _shape(place) not in worked_out:
                _mark(grid, place)


def _shape(place: Place) -> tuple[int, bytes]:
    """The same for a formula and its copies down the column."""
    return place.column, (place.match["formula"] or b"").translate(None, b"0123456789")


def _mark(grid: Grid, place: Place) -> None:
    unsaved, options = Unsaved(), place.match["options"]
    grid.put(place.row, place.column, unsaved)
    # An array formula stands in its first cell, but fills its whole range.
    if options and _IS_ARRAY.search(options) and (end := _RANGE.search(options)):
        height, width = int(end[2]), column_of(end[1]) + 1
        grid.reach(height, width)
        for row, column in product(range(place.row, height), range(place.column, width)):
            if not grid.get(row, column):
                grid.put(row, column, unsaved)
