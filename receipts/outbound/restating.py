"""Working an outbound out again from its corrected loads, as if they had been entered so."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal

from django.db.models import Sum
from django.dispatch import Signal

from exchange.corrections.models import Correction
from receipts.outbound.models import LoadLine, Outbound, OutboundLoad
from receipts.outbound.picking import Rows, Yard
from receipts.outbound.reckoning import reckon
from receipts.outbound.reopening import reinstate, reopen
from receipts.outbound.reviving import require_the_exchange
from receipts.outbound.scale import ZERO, put_on_the_scale
from receipts.outbound.stock import put_back, take_off_stock
from receipts.outbound.tanks import is_enough, reckon_tanks
from receipts.warrants import claims, journal
from receipts.warrants.models import Warrant
from receipts.warrants.standstill import require_unfrozen
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.bulk import update_rows
from toolkit.db.locking import lock
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import find_pieces

restated = Signal()
"""Sent with `actor` and the locked `outbound`, not yet saved, after a correction has changed its figures."""


def lines_on(load: OutboundLoad) -> list[LoadLine]:
    return list(load.lines.select_related("warrant", "piece", "taken_from").order_by("pk"))


def was_drawn_by_weight(load: OutboundLoad) -> bool:
    return load.on_scale == load.weight and set(load.lines.values_list("piece", flat=True)) == {None}


@contextmanager
def restating(actor: Actor, outbound: Outbound, asked: Correction) -> Iterator[None]:
    """Afterwards, the journal notes each warrant whose last day has moved."""
    days = dict(outbound.lines.values_list("warrant", "left_on"))
    yield
    now = dict(outbound.lines.values_list("warrant", "left_on"))
    if days.keys() - now.keys():
        require_the_exchange(actor, asked)
    moved = {
        key: Phrase("The goods left on %(day)s", day=day)
        for key, day in now.items()
        if days.get(key, day) != day
    }
    if moved:
        journal.move(actor, lock(Warrant.objects.filter(pk__in=moved)), moved, outbound)
    restated.send(Outbound, actor=actor, outbound=outbound)


def restate_tanks(actor: Actor, outbound: Outbound, *, beyond_limits: bool = False) -> Phrase | None:
    """For saved loads. If too little has left, the rest is still owed, unless that is `beyond_limits`."""
    total, ended = outbound.weight_gone, outbound.state in Outbound.CONFIRMED
    if beyond_limits and (ended or total > outbound.quantity):
        outbound.leeway = max(outbound.leeway or ZERO, abs(total - outbound.quantity))
    accepted = outbound.quantity - total <= (outbound.leeway or ZERO)
    stays_ended = ended and total > 0 and (is_enough(outbound, total) or accepted)
    if not stays_ended:
        reinstate(actor, outbound, _unfilled(outbound, total))
        if ended:
            reopen(actor, outbound)
    warning = reckon_tanks(actor, outbound, claims.lock_held(actor, outbound), last=stays_ended)
    _date_the_tanks(outbound)
    return warning


def _unfilled(outbound: Outbound, total: Decimal) -> Iterator[int]:
    for key, quantity in outbound.lines.order_by("warrant").values_list("warrant", "warrant__quantity"):
        total -= quantity
        if total < 0:
            yield key


def _date_the_tanks(outbound: Outbound) -> None:
    """A warrant leaves with the load that fills it, and the outbound's last one with the last load."""
    loads = list(outbound.loads_gone.order_by("day", "pk"))
    lines = list(outbound.lines.select_related("warrant").order_by("warrant"))
    place, owed = -1, ZERO
    for number, line in enumerate(lines, 1):
        owed += line.warrant.quantity
        while (owed > 0 or number == outbound.count) and place + 1 < len(loads):
            place += 1
            owed -= loads[place].weight
        line.left_on = loads[place].day
    update_rows(lines, ["left_on"])


def take_back(
    actor: Actor, load: OutboundLoad, lines: Sequence[LoadLine], *, field: str | None = None
) -> None:
    reinstate(actor, load.outbound, {line.warrant_id for line in lines})
    put_back(lines, field=field)


def repack(
    actor: Actor, load: OutboundLoad, remove: Sequence[str], add: Sequence[str], *, redraw: bool = False
) -> list[LoadLine]:
    """Change what is on a load, and return its lines as they were. `redraw`: by its new weight."""
    outbound, before = load.outbound, lines_on(load)
    if add:
        require_unfrozen(actor, outbound)
    on_it = Piece.objects.filter(pk__in=load.lines.values("piece"))
    wrong = {piece.pk for piece in find_pieces(remove, on_it, field="remove")}
    added = Yard(outbound, claims.lock_held(actor, outbound)).pick(add, field="add")
    take_back(actor, load, [line for line in before if redraw or line.piece_id in wrong], field="remove")
    if redraw:
        held = claims.lock_held(actor, outbound)
        gone = dict(LoadLine.objects.filter(warrant__in=held).values_list("warrant").annotate(Sum("weight")))
        for warrant in held:
            warrant.loaded = gone.get(warrant.pk, ZERO)
        added = Yard(outbound, held).draw(load.on_scale)
    take_off_stock(load, added)
    return before


def reweigh(load: OutboundLoad, weights: Rows, *, changed: bool) -> None:
    """Bring a load's own weight, and its lines' shares of the scale, up to date. The caller saves it."""
    if not (lines := lines_on(load)):
        raise Refusal(Phrase("Nothing would be left on the load. Void it instead."), field="remove")
    if changed:
        put_on_the_scale(load.outbound.book, load, lines, weights)
        update_rows(lines, ["gap"])
    load.weight = sum((line.weight for line in lines), ZERO)


def restate_pieces(
    actor: Actor, load: OutboundLoad, before: Sequence[LoadLine], *, beyond_limits: bool = False
) -> Phrase | None:
    """For a saved load, and the lines that it had."""
    outbound = load.outbound
    held, leeway = claims.lock_held(actor, outbound), outbound.leeway
    if held and outbound.state in Outbound.CONFIRMED:
        reopen(actor, outbound)
    if beyond_limits:
        outbound.leeway = (leeway or ZERO) + outbound.quantity
    warning = reckon(
        actor, outbound, held, dict.fromkeys(line.warrant for line in (*before, *lines_on(load)))
    )
    if beyond_limits:
        # Only this difference is accepted, and none that a later load may bring.
        used = outbound.lines.aggregate(used=Sum("excused"))["used"]
        outbound.leeway = max(leeway or ZERO, used or ZERO) or None
    return warning
