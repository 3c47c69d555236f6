"""What a stack card says: the goods that lie in a slot, or under a warrant."""

from typing import Any

from django.db.models import Max, Min, OuterRef, QuerySet, Subquery, Sum, TextField
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from exchange.participants.access import is_exchange
from exchange.products import product_label
from portal.printouts.bar_codes import bar_code
from receipts.pieces.models import WarrantPiece
from receipts.warrants.models import Warrant
from rulebook.catalog import versions
from toolkit.actors import Actor
from warehouses.facilities.models import Facility
from warehouses.pieces.models import Piece
from warehouses.pieces.stacks import slot_code, warrant_code

MOST_LINES = 60
MODULE_MM = 0.5
ALIKE = ("product", "producer", "brand", "grade", "size", "slot", "standing", "warrant")


def described(pieces: QuerySet[Piece]) -> QuerySet[Any]:
    """With brand, grade and size: from the packing list or, for opening stock, from the warrant."""
    bound = WarrantPiece.objects.filter(piece=OuterRef("pk"), bound=True)
    return pieces.annotate(
        **{
            name: Coalesce(
                KeyTextTransform(name, "listed__cells"),
                Subquery(bound.values(f"warrant__{name}")),
                output_field=TextField(),
            )
            for name in ("brand", "grade", "size")
        }
    )


def slot_card(actor: Actor, facility: Facility, slot: str) -> dict[str, Any]:
    pieces = Piece.visible_to(actor).filter(facility=facility, slot=slot, in_stock=True)
    sees_all = is_exchange(actor) or actor.party_id == facility.operator_id
    card = _card(actor, pieces, slot_code(facility.pk, slot))
    return card | {"heading": slot, "facility": facility, "is_partial": not sees_all}


def warrant_card(actor: Actor, warrant: Warrant, pieces: QuerySet[Piece]) -> dict[str, Any]:
    card = _card(actor, pieces, warrant_code(warrant.pk))
    return card | {"heading": warrant.number, "facility": warrant.facility, "warrant": warrant}


def _card(actor: Actor, pieces: QuerySet[Piece], code: str) -> dict[str, Any]:
    bound = WarrantPiece.objects.filter(
        piece=OuterRef("pk"), bound=True, warrant__in=Warrant.visible_to(actor)
    )
    lines = list(
        described(pieces)
        .annotate(warrant=Subquery(bound.values("warrant__number")))
        .values(*ALIKE)
        .annotate(
            pieces=Sum("count"),
            total=Sum("weight"),
            made_from=Min("produced_on"),
            made_to=Max("produced_on"),
            stocked_from=Min("stocked_on"),
            stocked_to=Max("stocked_on"),
        )
        .order_by(*ALIKE)
    )
    totals: dict[str, dict[str, Any]] = {}
    for line in lines:
        line["unit"] = versions(line["product"])[-1].unit
        line["name"] = product_label(line["product"])
        line["under"] = line["warrant"] or Piece.Standing(line["standing"]).label
        total = totals.setdefault(line["product"], line | {"pieces": 0, "total": 0})
        total["pieces"] += line["pieces"]
        total["total"] += line["total"]
    more = len(lines) - MOST_LINES
    return {
        "code": code,
        "bars": bar_code(code, MODULE_MM),
        "lines": lines[:MOST_LINES],
        "more": _("And %(count)s more lines, which the totals include.") % {"count": more}
        if more > 0
        else "",
        "totals": totals.values(),
    }
