"""Why a size cannot be taken at its word."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import reduce

from rulebook.intake.labels import LABELS
from rulebook.text import Phrase

_UNITS = {"length": "m", "grammage": "g/m²"}


def two_readings(one: Phrase | str, other: Phrase | str) -> Phrase:
    return Phrase("it can be read as %(one)s, or as %(other)s", one=one, other=other)


def left_over(parts: Iterable[str]) -> Phrase:
    return Phrase("this part was not understood: %(part)s", part=" ".join(parts))


def contradiction(in_size: Phrase | str, in_row: Phrase | str) -> Phrase:
    return Phrase("it says %(one)s, but the row says %(other)s", one=in_size, other=in_row)


def worded(reading: Mapping[str, Decimal]) -> Phrase:
    parts = (
        Phrase("%(what)s %(figure)s %(unit)s", what=LABELS[name], figure=figure, unit=_UNITS.get(name, "mm"))
        for name, figure in reading.items()
    )
    return reduce(lambda one, other: Phrase("%(one)s and %(other)s", one=one, other=other), parts)
