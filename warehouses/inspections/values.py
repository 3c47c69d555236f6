"""The values that an inspector measured. A report cannot pass goods that they put outside a limit."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from rulebook.errors import Problem
from rulebook.text import Phrase, plain
from toolkit.forms.rows import RowsField
from toolkit.grids import Grid
from warehouses.brands.models import spelling
from warehouses.inspections.limits import FigureField, for_grades, limits_begun
from warehouses.inspections.lot_goods import goods_of, named_as
from warehouses.inspections.models import Inspection, Purpose, QualityLimit

Rows = Sequence[Mapping[str, Any]]
MOST_VALUES = 100
LIMIT_COLUMNS = {"measured_in": _("Measured in"), "minimum": _("At least"), "maximum": _("At most")}


class ValuesField(RowsField):
    def __init__(self, **options: Any) -> None:
        columns = {
            "indicator": forms.CharField(label=_("Indicator"), max_length=60),
            "value": FigureField(label=_("Value")),
        }
        super().__init__(columns, label=_("Measured values"), max_rows=MOST_VALUES, required=False, **options)


def limits_for(inspection: Inspection, day: date) -> list[QualityLimit]:
    limits = limits_begun(inspection.product, day)
    by_grade = any(one.grade for one in limits)
    return for_grades(limits, named_as(inspection, goods_of(inspection), "grade") if by_grade else ())


def take_values(
    inspection: Inspection, rows: Rows, day: date, *, passed: bool, earlier: Rows = ()
) -> list[Problem]:
    """Put them on the inspection, over any `earlier` ones, with the limits of the report's day."""
    limits, given = limits_for(inspection, day), [row for row in rows if row["value"] is not None]
    stated = {spelling(row["indicator"]): row for row in (*earlier, *given)}
    inspection.measured = [
        _judged(row, [one for one in limits if spelling(one.indicator) == name])
        for name, row in stated.items()
    ]
    problems = list(_repeats(given))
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


def _repeats(rows: Rows) -> Iterator[Problem]:
    names = [spelling(row["indicator"]) for row in rows]
    for place, row in enumerate(rows):
        if names[place] in names[:place]:
            yield Problem(Phrase("%(number)s is given twice.", number=row["indicator"]), "values")


def _judged(row: Mapping[str, Any], limits: Sequence[QualityLimit]) -> dict[str, Any]:
    least = max((one.minimum for one in limits if one.minimum is not None), default=None)
    most = min((one.maximum for one in limits if one.maximum is not None), default=None)
    value = row["value"]
    is_within = (least is None or value >= least) and (most is None or value <= most)
    return {
        "indicator": limits[0].indicator if limits else row["indicator"],
        "value": f"{value:f}",
        "measured_in": limits[0].measured_in if limits else "",
        "minimum": None if least is None else plain(least),
        "maximum": None if most is None else plain(most),
        "within": is_within if limits else None,
    }


def _outside(one: Mapping[str, Any]) -> Problem:
    is_low = one["minimum"] is not None and Decimal(one["value"]) < Decimal(one["minimum"])
    limit = f"≥ {one['minimum']}" if is_low else f"≤ {one['maximum']}"
    message = Phrase(
        "%(indicator)s is %(value)s, and must be %(limit)s. Correct the figure, or fail the goods.",
        indicator=one["indicator"],
        value=one["value"],
        limit=f"{limit} {one['measured_in']}".strip(),
    )
    return Problem(message, "values")


def as_entered(inspection: Inspection) -> Rows:
    return [{"indicator": one["indicator"], "value": Decimal(one["value"])} for one in inspection.measured]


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
