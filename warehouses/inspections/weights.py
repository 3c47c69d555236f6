"""Whether the books hold the weight that an inspector certified for a lot of pieces."""

from collections.abc import Iterator
from decimal import Decimal

from django.db.models import Q, QuerySet, Sum

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.db.records import about
from warehouses.inspections.checks import inspector_weighs
from warehouses.inspections.lot_goods import pieces_of
from warehouses.inspections.models import Inspection, Purpose
from warehouses.pieces.models import Piece

CERTIFIED = Q(listed__cells__has_key="certified_weight")


def governs(report: Inspection) -> bool:
    """Whether its weight is the one that its goods must be booked at. A later report takes over."""
    is_passing = report.purpose == Purpose.INTAKE and report.state == Inspection.State.PASSED
    if not (is_passing and report.weight and inspector_weighs(report.book)):
        return False
    later = Q(reported_on__gt=report.reported_on) | Q(reported_on=report.reported_on, pk__gt=report.pk)
    rivals = Inspection.objects.filter(
        later, **about(report.subject), purpose=Purpose.INTAKE, state__in=Inspection.REPORTED
    )
    return not (rivals.filter(lot__in=("", report.lot)) if report.lot else rivals).exists()


def weighed_pieces(report: Inspection) -> QuerySet[Piece]:
    """The sound pieces that were there for the inspector to weigh."""
    there = Q(in_stock=True) | Q(left_on__gt=report.reported_on)
    return pieces_of(report).filter(there).exclude(standing=Piece.Standing.UNDELIVERABLE)


def unbooked_weight(report: Inspection) -> Iterator[Problem]:
    if not governs(report):
        return
    book, pieces = report.book, weighed_pieces(report)
    citation = book.cite(*book.warehouse.inspection)
    if report.booked_weight == report.weight:
        if missed := pieces.filter(in_stock=True).exclude(CERTIFIED).first():
            message = Phrase(
                "Piece %(piece)s was not weighed under %(inspection)s. Have the goods inspected again.",
                piece=missed,
                inspection=report,
            )
            yield Problem(message, None, citation)
        return
    booked = pieces.aggregate(total=Sum("weight", default=Decimal(0)))["total"]
    if booked and booked != report.weight:
        message = Phrase(
            "%(inspection)s certifies %(weight)s %(unit)s, but the books say %(booked)s. "
            "Book the certified weight on its page, or have the report corrected.",
            inspection=report,
            weight=report.weight,
            booked=booked,
            unit=book.unit,
        )
        yield Problem(message, None, citation)
