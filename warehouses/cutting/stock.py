"""Pieces in stock, each with its truck and with all that its packing list said of it."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet

from rulebook import intake
from rulebook.intake import Consignment, ListedPiece
from rulebook.intake.terms import date_source
from warehouses.declarations.models import Declaration
from warehouses.intake.models import Arrival
from warehouses.intake.preview import BATCH, as_piece
from warehouses.intake.reports import Reports
from warehouses.pieces.models import Piece

Place = tuple[Arrival, str, str]
"""A truck, a lot of many trucks and a lot of its own, as `Reports` and `Clearance` take them."""
FREE = Q(in_stock=True, standing=Piece.Standing.LOOSE, claim_key="", listed__isnull=False)


@dataclass(frozen=True, slots=True)
class Stocked:
    piece: Piece
    truck: Arrival
    listed: ListedPiece
    """Its `row` is the piece's key. For a part of a row of bags, it holds the part's count and weights."""
    own_lot: str
    dated: date | None

    @property
    def place(self) -> Place:
        return self.truck, self.piece.lot, self.own_lot

    @property
    def is_part(self) -> bool:
        return (self.listed.count or 1) != self.piece.count


def loose_pieces(declaration: Declaration) -> QuerySet[Piece]:
    return Piece.objects.filter(FREE, arrival__declaration=declaration)


def with_particulars(trucks: QuerySet[Arrival]) -> list[Arrival]:
    return list(trucks.select_related("declaration", "owner").order_by("pk"))


def read_stock(pieces: QuerySet[Piece]) -> list[Stocked]:
    trucks = {
        one.pk: one for one in with_particulars(Arrival.objects.filter(pk__in=pieces.values("arrival")))
    }
    by_production = {pk: date_source(one.book, one.origin) == "production" for pk, one in trucks.items()}
    stock = []
    for piece in pieces.select_related("listed").order_by("pk").iterator(BATCH):
        if piece.listed and piece.arrival_id in trucks:
            row = as_piece(piece.listed)
            listed = replace(row, row=piece.pk, slot=piece.slot, lot="")
            dated = row.produced_on if by_production[piece.arrival_id] else row.imported_on
            stock.append(Stocked(piece, trucks[piece.arrival_id], listed, row.lot, dated))
    return stock


def reports_on(stock: Collection[Stocked]) -> Reports:
    return Reports({one.truck for one in stock}, {one.piece.lot for one in stock})


def consignment_for(truck: Arrival) -> Consignment:
    """Stocked pieces have no blanks left to fill."""
    return Consignment(truck.arrived_on, truck.origin, truck.bonded)


def describe(members: list[Stocked]) -> tuple[dict[str, Any], intake.Group]:
    """A warrant's description of these goods, and the group that they make."""
    truck = members[0].truck
    group = intake.make_group(truck.book, consignment_for(truck), [one.listed for one in members])
    described = {name: getattr(group, name) for name in ("producer", "brand", "grade", "size", "goods_date")}
    return truck.goods() | described, group
