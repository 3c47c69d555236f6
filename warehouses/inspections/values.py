"""The values that an inspector measured. A report cannot pass goods that they put outside a limit."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from rulebook.errors import Problem
from rulebook.text import Phrase, plain
from toolkit.forms.fields import half_width
from toolkit.forms.rows import RowsField
from toolkit.grids import Grid
from warehouses.brands.models import spelling
from warehouses.inspections.limits import FigureField, for_grades, limits_begun
from warehouses.inspections.lot_goods import goods_of, named_as
from warehouses.inspections.models import Inspection, Purpose, QualityLimit

Rows = Sequence[Mapping[str, Any]]
MOST_VALUES = 100
BELOW, ABOVE = "<≤", ">≥"
_IN_BRACKETS = re.compile(r"\(.*\)$")
LIMIT_COLUMNS = {"measured_in": _("Measured in"), "minimum": _("At least"), "maximum": _("At most")}


class MeasuredField(FigureField):
    """A figure or, as text, a bound: laboratories report a trace as <0.1, and ductility as >100."""

    widget = forms.TextInput

    def clean(self, value: Any) -> Any:
        text = str(half_width(value)).strip() if isinstance(value, str) else ""
        if len(text) > 1 and text[0] in BELOW + ABOVE:
            return f"{text[0]}{super().clean(text[1:].strip()):f}"
        return super().clean(value)


class ValuesField(RowsField):
    def __init__(self, **options: Any) -> None:
        columns = {
            "indicator": forms.CharField(label=_("Indicator"), max_length=60),
            "value": MeasuredField(label=_("Value")),
        }
        super().__init__(columns, label=_("Measured values"), max_rows=MOST_VALUES, required=False, **options)


def limits_for(inspection: Inspection, day: date) -> list[QualityLimit]:
    """Dating a report before its request escapes no limit."""
    limits = limits_begun(inspection.product, max(day, inspection.opened_on))
    grades = named_as(inspection, goods_of(inspection), "grade") if any(one.grade for one in limits) else ()
    return for_grades(limits, grades, inspection.book, inspection.origin)


def _indicator_meant(written: str, limits: Sequence[QualityLimit], beside: Rows) -> str:
    """针入度(25℃) is taken for 针入度, and the other way about, if nothing else could be meant."""
    name, known = spelling(written), {spelling(one.indicator) for one in limits}
    alike = [one for one in known if name == _IN_BRACKETS.sub("", one) or one == _IN_BRACKETS.sub("", name)]
    taken = {spelling(row["indicator"]) for row in beside}
    return alike[0] if name not in known and len(alike) == 1 and alike[0] not in taken else name


def take_values(
    inspection: Inspection, rows: Rows, day: date, *, passed: bool, earlier: Rows = ()
) -> list[Problem]:
    """Put them on the inspection, over any `earlier` ones, with the limits of the report's day."""
    limits, given = limits_for(inspection, day), [row for row in rows if row["value"] is not None]
    names = [_indicator_meant(row["indicator"], limits, given) for row in given]
    stated = {spelling(row["indicator"]): row for row in earlier} | dict(zip(names, given, strict=True))
    inspection.measured = [
        _judged(row, [one for one in limits if spelling(one.indicator) == name])
        for name, row in stated.items()
    ]
    problems = list(_repeats(given, names))
    if passed:
        problems += (_outside(one) for one in inspection.measured if one["within"] is False)
    # A pre-check is of a few indicators only.
    if passed and inspection.purpose != Purpose.PRECHECK:
        lacking = {one.indicator for one in limits if one.required and spelling(one.indicator) not in stated}
        problems += (
            Problem(Phrase("A passing report must state %(indicator)s.", indicator=name), "values")
            for name in sorted(lacking)
        )
    return problems


def _repeats(rows: Rows, names: Sequence[str]) -> Iterator[Problem]:
    for place, row in enumerate(rows):
        if names[place] in names[:place]:
            yield Problem(Phrase("%(number)s is given twice.", number=row["indicator"]), "values")


def _judged(row: Mapping[str, Any], limits: Sequence[QualityLimit]) -> dict[str, Any]:
    least = max((one.minimum for one in limits if one.minimum is not None), default=None)
    most = min((one.maximum for one in limits if one.maximum is not None), default=None)
    value = row["value"] if isinstance(row["value"], str) else f"{row['value']:f}"
    lowest, highest = _span(value)
    is_within = (least is None or lowest >= least) and (most is None or highest <= most)
    return {
        "indicator": limits[0].indicator if limits else row["indicator"],
        "value": value,
        "measured_in": limits[0].measured_in if limits else "",
        "minimum": None if least is None else plain(least),
        "maximum": None if most is None else plain(most),
        "within": is_within if limits else None,
    }


def _span(value: str) -> tuple[Decimal, Decimal]:
    """All that a value may be. A trace, such as <0.1, is not below nil."""
    figure, endless = Decimal(value.lstrip(BELOW + ABOVE)), Decimal("Infinity")
    if value[0] in BELOW:
        return Decimal(0) if figure > 0 else -endless, figure
    return figure, endless if value[0] in ABOVE else figure


def _outside(one: Mapping[str, Any]) -> Problem:
    is_low = one["minimum"] is not None and _span(one["value"])[0] < Decimal(one["minimum"])
    limit = f"≥ {one['minimum']}" if is_low else f"≤ {one['maximum']}"
    message = Phrase(
        "%(indicator)s is %(value)s, and must be %(limit)s. Correct the figure, or fail the goods.",
        indicator=one["indicator"],
        value=one["value"],
        limit=f"{limit} {one['measured_in']}".strip(),
    )
    return Problem(message, "values")


def as_entered(inspection: Inspection) -> Rows:
    return [{"indicator": one["indicator"], "value": one["value"]} for one in inspection.measured]


def blank_rows(inspection: Inspection, day: date) -> Rows:
    names = dict.fromkeys(one.indicator for one in limits_for(inspection, day))
    return [{"indicator": name, "value": ""} for name in names]


def limits_grid(inspection: Inspection, day: date) -> Grid:
    columns = {"indicator": _("Indicator"), **LIMIT_COLUMNS, "required": _("Must be stated")}
    return Grid(
        columns, [{name: getattr(one, name) for name in columns} for one in limits_for(inspection, day)]
    )


def values_grid(inspection: Inspection) -> Grid:
    columns = {
        "indicator": _("Indicator"),
        "value": _("Value"),
        **LIMIT_COLUMNS,
        "within": _("Within the limit"),
    }
    return Grid(columns, inspection.measured)
