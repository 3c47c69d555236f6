"""A report speaks for the goods that the inspector was asked about, and for no others."""

from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal

from rulebook.errors import Problem
from rulebook.intake.list_checks import ROUNDING
from rulebook.schema import for_origin
from rulebook.text import Phrase
from warehouses.brands.models import spelling
from warehouses.inspections.models import Inspection
from warehouses.inspections.weights import unbooked_weight
from warehouses.intake.models import Arrival

LOGGED_LEEWAY = Decimal("0.05")
"""Our own figure: before its list is in, a truck's quantity is only what its delivery note says."""


def first_report_day(truck: Arrival) -> date | None:
    """Goods that are sampled in the warehouse can have no report from before they came."""
    rule = for_origin(truck.book.warehouse.inspection, truck.origin)
    return truck.arrived_on if truck.book.liquid or (rule and rule.sampled_in_warehouse) else None


def description_of(trucks: Collection[Arrival]) -> dict[str, list[str]]:
    """Of a tank's trucks, or of the list of one truck in pieces. What is blank is left out."""
    first = next(iter(trucks))
    if first.in_pieces:
        names: tuple[str, ...] = ("producer", "brand", "grade")
        listed = first.rows.filter(faulty=False).values_list("producer", "cells")
        goods = [cells | {"producer": producer} for producer, cells in listed]
    else:
        names, goods = ("producer", "brand", "grade", "slot"), [vars(truck) for truck in trucks]
    return {name: values for name in names if (values := sorted({one.get(name, "") for one in goods} - {""}))}


def uncovered(report: Inspection, truck: Arrival, weight: Decimal) -> Iterator[Problem]:
    """For a passing report, and what its lot weighs now. A tank's weight must equal the certified one."""
    book = truck.book
    citation = book.cite(*book.warehouse.inspection)
    now = description_of([truck]) if report.described else {}
    for name, values in report.described.items():
        if others := [one for one in now.get(name, ()) if spelling(one) not in map(spelling, values)]:
            message = Phrase(
                "%(inspection)s was of “%(then)s”, not “%(now)s”. Have the goods inspected again.",
                inspection=report,
                then=", ".join(values),
                now=", ".join(others),
            )
            yield Problem(message, None, citation)
    if book.liquid or not book.warehouse.inspection:
        return
    yield from list(beyond_the_request(report, weight)) or unbooked_weight(report)


def beyond_the_request(report: Inspection, weight: Decimal) -> Iterator[Problem]:
    """For pieces that weigh more than the inspector was asked about, or than one lot may."""
    book = report.book
    rule = for_origin(book.warehouse.inspection, report.origin)
    slack = book.over_short_limit(weight, report.origin) + ROUNDING
    if report.weight and rule and rule.lot_maximum:
        covered = report.weight
    else:
        covered, slack = (
            max(report.quantity or weight, report.weight or 0),
            max(slack, weight * LOGGED_LEEWAY),
        )
    if rule and rule.lot_maximum and weight > rule.lot_maximum + ROUNDING:
        covered, slack = min(covered, rule.lot_maximum), ROUNDING
    if covered + slack < weight:
        message = Phrase(
            "%(inspection)s covers %(covered)s of %(quantity)s %(unit)s. Have the goods inspected again.",
            inspection=report,
            covered=covered,
            quantity=weight,
            unit=book.unit,
        )
        yield Problem(message, None, book.cite(*book.warehouse.inspection))
