"""The goods that an inspection is about."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Q, QuerySet

from warehouses.declarations.models import Declaration
from warehouses.inspections.models import Inspection, Purpose
from warehouses.intake.models import Arrival
from warehouses.intake.preview import as_piece
from warehouses.pieces.models import Piece


def _trucks(inspection: Inspection) -> QuerySet[Arrival]:
    return Arrival.objects.filter(facility=inspection.facility_id).exclude(state=Arrival.State.VOID)


def tankers_of(inspection: Inspection) -> QuerySet[Arrival]:
    """For goods in tanks, inspected on the way in."""
    by_itself = inspection.subject_model is Arrival
    return _trucks(inspection).filter(
        Q(number=inspection.subject_key) if by_itself else Q(lot=inspection.lot)
    )


def pieces_of(inspection: Inspection) -> QuerySet[Piece]:
    """For goods inspected on the way in, whether or not they are still here."""
    pieces = Piece.objects.filter(facility=inspection.facility_id, listed__isnull=False).exclude(
        arrival__state=Arrival.State.VOID
    )
    if inspection.subject_model is Declaration:
        return pieces.filter(lot=inspection.lot)
    own = pieces.filter(arrival__number=inspection.subject_key, lot="")
    return own.filter(listed__lot=inspection.lot) if inspection.lot else own


def goods_of(inspection: Inspection) -> Sequence[Any]:
    """Its listed pieces, trucks or warrants, or else the record that it was asked on."""
    subject = inspection.subject
    if inspection.purpose != Purpose.INTAKE:
        return list(subject.warrants.all()) if hasattr(subject, "warrants") else [subject]
    if inspection.book.liquid:
        return list(tankers_of(inspection)) or [subject]
    sound = pieces_of(inspection).exclude(standing=Piece.Standing.UNDELIVERABLE).select_related("listed")
    return [as_piece(piece.listed) for piece in sound if piece.listed] or [subject]


def named_as(inspection: Inspection, goods: Sequence[Any], name: str) -> list[str]:
    """Their producers, brands, grades, sizes or slots, as the inspector was told them."""
    return inspection.described.get(name) or sorted({getattr(one, name, "") for one in goods} - {""})
