"""What the reports on a record amount to."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from rulebook.errors import Problem
from rulebook.schema import Rulebook
from rulebook.schema.base import for_origin
from rulebook.text import Phrase
from toolkit.db.records import Record, about
from warehouses.inspections.models import Inspection, Purpose

State = Inspection.State


def inspector_weighs(book: Rulebook) -> bool:
    """Whether a designated inspector's weight counts at a warehouse, and not the warehouse's own."""
    return any("weight" in rule.covers for rule in book.warehouse.inspection)


def latest_reports(subject: Record, purpose: str) -> dict[str, Inspection]:
    """The report that stands for each lot."""
    reported = Inspection.objects.filter(**about(subject), purpose=purpose, state__in=Inspection.REPORTED)
    return {report.lot: report for report in reported.order_by("reported_on", "pk")}


def passing_report(subject: Record, purpose: str) -> Inspection | None:
    """None unless every lot reported on has passed. Of several lots, the one whose report is oldest."""
    reports = latest_reports(subject, purpose).values()
    if any(report.state != State.PASSED for report in reports):
        return None
    return min(reports, key=lambda report: (report.reported_on, report.pk), default=None)


def inspection_problems(
    book: Rulebook, arrival: Any, *, lots: Iterable[str] = (), quantity: Decimal | None = None
) -> Iterator[Problem]:
    """Why the reports do not yet let these goods make warrants. `lots` are those on the packing list."""
    rule = for_origin(book.warehouse.inspection, arrival.origin)
    citation = book.cite(rule) if rule else None
    reports, named = latest_reports(arrival, Purpose.INTAKE), set(filter(None, lots))
    if named and reports.keys() != {""}:
        for lot in sorted(named - reports.keys()) if rule and reports else ():
            yield Problem(Phrase("Lot %(lot)s has no inspection report.", lot=lot), None, citation)
        reports = {lot: report for lot, report in reports.items() if lot in named or not lot}
    for report in reports.values():
        if report.state != State.PASSED:
            yield Problem(
                Phrase("The goods have not passed %(inspection)s.", inspection=report), None, citation
            )
    if rule is None:
        return
    if not reports:
        yield Problem(Phrase("These goods need a designated inspector's passing report."), None, citation)
    elif rule.lot_maximum:
        quantity = quantity or arrival.quantity
        covered = sum((report.weight or rule.lot_maximum for report in reports.values()), Decimal(0))
        slack = book.over_short_limit(quantity, arrival.origin)
        if min(covered + slack, rule.lot_maximum * len(reports)) < quantity:
            message = Phrase(
                "The reports cover %(covered)s of %(quantity)s %(unit)s. A lot is at most %(most)s.",
                covered=covered,
                quantity=quantity,
                most=rule.lot_maximum,
                unit=book.unit,
            )
            yield Problem(message, None, citation)
