"""What a hold for damage or loss, and a suspension, must keep from happening."""

from delivery.deliveries.models import Statement
from delivery.handover.models import Settlement
from disputes.objections.models import Objection
from receipts.pieces.models import WarrantPiece
from receipts.warrants.models import Warrant
from warehouses.pieces.models import Piece


def holds_in_force(books, now):
    """Each held warrant's dispute."""
    cases = now.cases(Objection, Objection.OPEN)
    return {key: case.number for case in cases for key in books.held.get(case.number, ())}


def check_holds(books, now, before):
    held = holds_in_force(books, now)
    marked = {one.pk: one.held_under for one in now[Warrant] if one.held_under}
    assert marked == held, "hold: the held warrants are not those of the open reports"
    if not held:
        return
    assert _title(now, held) == _title(before, held), "hold: title passed, or a warrant was cancelled"
    assert _goods(now, held) >= _goods(before, held), "hold: goods left, or were traded away"
    assert not any(one.pk in held for one in _tendered(now)), "hold: a held warrant is tendered"


def _title(standing, keys):
    return [(one.holder_id, one.state == "cancelled") for one in standing[Warrant] if one.pk in keys]


def _goods(standing, keys):
    here = {piece.pk for piece in standing[Piece] if piece.in_stock}
    links = (link for link in standing[WarrantPiece] if link.warrant_id in keys and link.piece_id in here)
    return {(link.warrant_id, link.piece_id) for link in links}


def _tendered(standing):
    return [one for one in standing[Warrant] if one.claim_key.startswith(Statement.prefix)]


def is_stopped(books, stop, row):
    """`row` is anything with a facility and a product."""
    return any(
        facility == row.facility_id and product in ("", row.product) and stop in stops
        for facility, product, stops in books.suspensions.values()
    )


def check_suspensions(books, now, before):
    for stop, model in (("intake", Piece), ("issue", Warrant), ("delivery", Settlement)):
        new = now[model][len(before[model]) :]
        assert not any(is_stopped(books, stop, row) for row in new), f"suspension: {stop} went on"
    assert not any(is_stopped(books, "delivery", one) for one in _tendered(now)), (
        "suspension: a tender stands"
    )
