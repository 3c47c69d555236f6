"""A release from before loads were kept gets its one load, so that it can be corrected like any other."""

from django.utils.translation import gettext_lazy as _

from receipts.outbound.loading import loads
from receipts.outbound.models import LoadLine, Outbound, OutboundLoad
from receipts.pieces.models import WarrantPiece
from toolkit.actors import Actor
from toolkit.db.bulk import insert_rows
from toolkit.db.locking import lock
from warehouses.transport import plate


def lock_loads(actor: Actor, outbound: Outbound) -> list[OutboundLoad]:
    """Those that left under a locked outbound that has ended."""
    gone = lock(outbound.loads_gone) or [_write_the_load(actor, outbound)]
    for load in gone:
        load.outbound = outbound
    return gone


def _write_the_load(actor: Actor, outbound: Outbound) -> OutboundLoad:
    assert outbound.handed_over_on
    assert outbound.weight
    warrants = [line.warrant for line in outbound.lines.select_related("warrant").order_by("warrant")]
    booked = sum(warrant.weight for warrant in warrants)
    load = OutboundLoad(
        outbound=outbound,
        day=outbound.handed_over_on,
        vehicle=plate(outbound.vehicles)[:40],
        weight=outbound.weight if outbound.book.liquid else booked,
        scale_weight=outbound.scale_weight,
        temperature=outbound.temperature,
        released_by=outbound.released_by,
    )
    loads.open(actor, load, _("Left the warehouse"))
    if not outbound.book.liquid:
        links = list(
            WarrantPiece.objects.filter(warrant__in=warrants).select_related("piece").order_by("piece")
        )
        listed = {link.warrant_id for link in links}
        insert_rows(
            LoadLine(load=load, warrant_id=one.warrant_id, piece=one.piece, weight=one.piece.weight)
            for one in links
        )
        insert_rows(
            LoadLine(load=load, warrant=one, weight=one.weight) for one in warrants if one.pk not in listed
        )
    return load
