"""Warrants for tests that are not about how warrants come to be."""

from decimal import Decimal

from portal.demo.cast import party_of
from receipts.pieces.models import WarrantPiece
from receipts.shares import even_shares
from receipts.warrants import journal
from receipts.warrants.models import Warrant
from rulebook.catalog import rulebook_for
from toolkit import clock
from warehouses.pieces.models import Piece


def stock(world, product="CU", count=1, *, holder=None, pieces=0, facility=None, **fields):
    """Free warrants issued today, with `pieces` pieces each. `holder` is an actor, by default the owner.

    They are at the depot unless `facility` says otherwise. `fields` override any of Warrant's.
    """
    today = clock.today()
    quantity = rulebook_for(product, today).warrant.quantity
    values = {
        "product": product,
        "facility": facility or world.depot,
        "holder": party_of(holder or world.owner),
        "quantity": quantity,
        "producer": "示例生产有限公司",
        "brand": "示例牌",
        "slot": "A-01",
        "goods_date": today,
        "issued_on": today,
    } | fields
    values["weight"] = Decimal(values.get("weight", quantity))
    if "valid_through" not in values:
        values["valid_through"] = Warrant(**values).validity.value
    warrants = [Warrant(**values) for _ in range(count)]
    journal.create(world.exchange, warrants, "Issued", None)
    links = [
        WarrantPiece(warrant=warrant, piece=_piece(warrant, index, weight))
        for warrant in (warrants if pieces else ())
        for index, weight in enumerate(even_shares(warrant.weight, pieces), 1)
    ]
    Piece.objects.bulk_create(link.piece for link in links)
    WarrantPiece.objects.bulk_create(links)
    return warrants


def _piece(warrant, index, weight):
    return Piece(
        number=f"{warrant.number}-{index}",
        product=warrant.product,
        facility=warrant.facility,
        producer=warrant.producer,
        produced_on=warrant.goods_date,
        slot=warrant.slot,
        weight=weight,
    )


def numbers(warrants):
    return [warrant.number for warrant in warrants]


def standing(warrants, *fields):
    """Each warrant's present values of these fields: by default its holder's code, state and claim."""
    rows = Warrant.objects.filter(number__in=[str(warrant) for warrant in warrants]).order_by("pk")
    return list(rows.values_list(*fields or ("holder__code", "state", "claim")))
