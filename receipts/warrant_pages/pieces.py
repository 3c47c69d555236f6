from decimal import Decimal
from typing import Any

from django.db.models import Exists, OuterRef, Prefetch, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from receipts.issues.models import Issue
from receipts.pieces.models import WarrantPiece
from receipts.warrants.models import Warrant
from toolkit.actors import Actor
from toolkit.web.facts import derived
from toolkit.web.resources import Menu, Resource
from warehouses.inspections.models import Inspection
from warehouses.intake.models import Arrival
from warehouses.pieces.models import Piece


def _shared_lot_of(number: str) -> QuerySet[Any]:
    return Inspection.objects.filter(number=number).exclude(lot="").values("lot")


class Pieces(Resource):
    model = Piece
    columns = ("number", "product", "weight", "producer", "batch", "slot", "warrant", "standing", "in_stock")
    details = (
        "code",
        "first_weight",
        "facility",
        "stocked_on",
        "left_on",
        "count",
        "produced_on",
        "gross",
        "purity_percent",
    )
    filters = ("product", "standing", "in_stock", "slot")
    lookups = {
        "warrant": lambda number: Q(warrants__warrant__number=number),
        "declaration": lambda number: Q(arrival__declaration__number=number, arrival_is_visible=True),
        "inspection": lambda number: Q(lot__in=_shared_lot_of(number), arrival_is_visible=True),
        "issue": lambda number: Q(claim_key=number, arrival_is_visible=True),
        "arrival": lambda number: Q(arrival__number=number, arrival_is_visible=True),
    }
    search = ("number", "batch", "producer")
    ordering = ("pk",)
    listed_under = {Warrant: "warrant", Arrival: "arrival", Issue: "issue", Inspection: "inspection"}
    menu = Menu(menus.GOODS, 15, (Role.EXCHANGE, Role.WAREHOUSE, *HOLDING_ROLES))

    def records(self, actor: Actor) -> QuerySet[Piece]:
        bound = WarrantPiece.objects.filter(bound=True, warrant__in=Warrant.visible_to(actor))
        return (
            super()
            .records(actor)
            .alias(arrival_is_visible=Exists(Arrival.visible_to(actor).filter(pk=OuterRef("arrival"))))
            .prefetch_related(Prefetch("warrants", bound.select_related("warrant"), to_attr="bindings"))
        )

    @derived(_("warrant"))
    @staticmethod
    def warrant(piece: Piece) -> Warrant | None:
        return next((binding.warrant for binding in getattr(piece, "bindings", ())), None)

    @derived(_("purity, per cent"))
    @staticmethod
    def purity_percent(piece: Piece) -> Decimal | None:
        return piece.purity and (piece.purity * 100).normalize()
