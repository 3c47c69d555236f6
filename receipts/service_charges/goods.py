"""The goods that a service was for: whose they are, where, and how much there is of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet, Sum

from exchange.participants.access import on_behalf
from receipts.outbound.models import Outbound
from receipts.warrants.models import State, Warrant
from receipts.warrants.numbers import as_ranges
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.records import about
from toolkit.forms.selection import name_some
from warehouses.declarations.models import Declaration
from warehouses.intake.models import Arrival
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import find_pieces

CASES = (Declaration, Arrival, Outbound)


@dataclass(frozen=True)
class Served:
    terms: dict[str, Any]
    """The fields of a charge that say which goods these are."""
    weight: Decimal
    parts: dict[str, str]
    """The weight of each piece, or of each warrant or truck that lists none, however it was named."""


def goods_named(actor: Actor, case: str, warrants: Sequence[Warrant], pieces: Sequence[str]) -> Served:
    if sum(map(bool, (case, warrants, pieces))) != 1:
        raise Refusal(Phrase("Give exactly one of a case, warrants and loose pieces."), field="case")
    if case:
        return _of_case(actor, case)
    return _of_warrants(warrants) if warrants else _of_pieces(actor, pieces)


def _of_case(actor: Actor, number: str) -> Served:
    here = on_behalf(actor, "facility__operator")
    found = (one for model in CASES for one in model._default_manager.filter(here, number=number))
    case: Any = next(found, None)
    if case is None:
        message = Phrase(
            "Your facilities have no declaration, arrival or outbound %(number)s.", number=number
        )
        raise Refusal(message, field="case")
    if isinstance(case, Outbound):
        weight = max(case.quantity, case.warrants.aggregate(total=Sum("weight"))["total"] or Decimal(0))
        parts = _parts_under(case.warrants)
    else:
        trucks = case.arrivals.all() if isinstance(case, Declaration) else Arrival.objects.filter(pk=case.pk)
        # Undeliverable pieces need work most of all, though they may not count towards an arrival.
        came = trucks.exclude(state=Arrival.State.VOID).annotate(stocked=Sum("pieces__weight"))
        weight = sum((max(one.quantity, one.stocked or 0) for one in came), Decimal(0))
        parts = _parts_on(trucks.exclude(state=Arrival.State.VOID))
    return Served(
        _whose([(case.owner_id, case.facility_id, case.product)], "case") | about(case), weight, parts
    )


def _of_warrants(warrants: Sequence[Warrant]) -> Served:
    if gone := [one for one in warrants if one.state == State.CANCELLED]:
        message = Phrase("%(warrants)s: cancelled. Name the outbound instead.", warrants=name_some(gone))
        raise Refusal(message, field="warrants")
    terms = _whose([(one.holder_id, one.facility_id, one.product) for one in warrants], "warrants")
    weight = max(sum(one.weight for one in warrants), sum(one.quantity for one in warrants))
    return Served(
        terms | {"goods": as_ranges(one.number for one in warrants)},
        Decimal(weight),
        _parts_under(Warrant.objects.filter(pk__in=[one.pk for one in warrants])),
    )


def _of_pieces(actor: Actor, names: Sequence[str]) -> Served:
    loose = Piece.objects.filter(
        on_behalf(actor, "facility__operator"), in_stock=True, standing__in=Piece.UNDER_NO_WARRANT
    )
    pieces = find_pieces(names, loose.exclude(owner=None))
    terms = _whose([(one.owner_id, one.facility_id, one.product) for one in pieces], "pieces")
    weight = sum((one.weight for one in pieces), Decimal(0))
    return Served(
        terms | {"goods": ", ".join(sorted(one.number for one in pieces))},
        weight,
        {one.code: str(one.weight) for one in pieces},
    )


def _pieces(**where: Any) -> dict[str, str]:
    return {one.code: str(one.weight) for one in Piece.objects.filter(**where).only("weight")}


def _parts_under(warrants: QuerySet[Warrant]) -> dict[str, str]:
    whole = {one.number: str(one.weight) for one in warrants.filter(pieces=None)}
    return _pieces(warrants__warrant__in=warrants) | whole


def _parts_on(trucks: QuerySet[Arrival]) -> dict[str, str]:
    unlisted = trucks.filter(pieces=None)
    issued = Warrant.objects.filter(issue__trucks__in=unlisted, issue__state="accepted")
    waiting = {one.number: str(one.quantity) for one in unlisted.exclude(state=Arrival.State.WARRANTED)}
    return _pieces(arrival__in=trucks) | _parts_under(issued) | waiting


def _whose(goods: Sequence[tuple[int | None, int, str]], field: str) -> dict[str, Any]:
    if len(set(goods)) != 1:
        raise Refusal(Phrase("Name goods of one owner and one product, at one facility."), field=field)
    blank = {"subject_key": "", "goods": ""}
    return blank | dict(zip(("owner_id", "facility_id", "product"), goods[0], strict=True))
