"""Goods that must be indoors can end up in the yard with no move, as when a slot is described anew."""

from collections import defaultdict
from collections.abc import Iterator

from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from receipts.warrants.models import State, Warrant
from rulebook.catalog import product_codes, rulebook_for
from rulebook.text import Phrase
from toolkit.actions.hooks import nightly
from toolkit.actors import Actor
from warehouses.facilities.models import Facility
from warehouses.pieces.models import Piece
from warehouses.tariffs.indoors import in_the_yard
from warehouses.tariffs.models import Area, StorageArea


@nightly
def warn_of_goods_outdoors(actor: Actor) -> None:
    """The warehouse, the exchange and the owners hear of each slot once a month, until it is cleared."""
    day = actor.day
    products = [code for code in product_codes() if rulebook_for(code, day).warehouse.indoors]
    with_a_yard = StorageArea.known().filter(area=Area.YARD).values("facility")
    for facility in Facility.objects.filter(pk__in=with_a_yard).order_by("pk"):
        owners = defaultdict(set)
        for slot, product, owner in _placed(facility, products):
            owners[slot, product].add(owner)
        outside = set(in_the_yard(facility.pk, (slot for slot, _product in owners), day))
        for slot, product in sorted(place for place in owners if place[0] in outside):
            book = rulebook_for(product, day)
            text = Phrase(
                "%(product)s lies in %(slot)s, in the open yard. It must be moved indoors (%(rule)s).",
                product=product,
                slot=slot,
                rule=book.cite(book.warehouse.indoors).phrase(),
            )
            told = [facility.operator_id, the_exchange().pk, *sorted(filter(None, owners[slot, product]))]
            notify(told, facility, text, once=f"outdoors {day:%Y-%m} {product} {slot}")


def _placed(facility: Facility, products: list[str]) -> Iterator[tuple[str, str, int | None]]:
    here = {"facility": facility, "product__in": products}
    live = Warrant.objects.filter(**here, state=State.LIVE)
    yield from live.filter(pieces=None).values_list("slot", "product", "holder").distinct()
    yield from (
        live.filter(pieces__bound=True).values_list("pieces__piece__slot", "product", "holder").distinct()
    )
    loose = Piece.objects.filter(
        **here, in_stock=True, standing__in=(Piece.Standing.LOOSE, Piece.Standing.APPLIED)
    )
    yield from loose.values_list("slot", "product", "owner").distinct()
