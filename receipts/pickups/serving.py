"""Replaying a pickup's shipments in day order, to find how each of its warrants stands (R12)."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import is_exchange
from receipts.pickups.assessment import assess_stage, logged_shipments, stages_of
from receipts.pickups.models import Pickup, PickupWarrant, Shipment, ShipmentLine
from receipts.shares import even_shares
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Claim, State
from rulebook.errors import Refusal
from rulebook.pickup import Assessment
from rulebook.text import Phrase
from toolkit.actors import Actor, NotAllowed
from toolkit.db.bulk import update_rows
from toolkit.forms.selection import name_some

Ending = PickupWarrant.Ending
Shares = dict[PickupWarrant, Decimal]
STANDING = ("shipped", "terminated", "closed_on", "ending")


def serve(actor: Actor, pickup: Pickup, ended_day: date) -> list[PickupWarrant]:
    """Bring the warrants in line with the facts, with the days through `ended_day` over."""
    before = pickup.items_in_order()
    items = [PickupWarrant(pk=item.pk, pickup=pickup, warrant=item.warrant) for item in before]
    shipments, window_end = logged_shipments(pickup), pickup.window_end.value
    counted = [shipment.counted for shipment in shipments]
    in_window = [shipment for shipment in shipments if shipment.day <= window_end]
    shares = {shipment: _ship(pickup, items, shipment) for shipment in in_window}
    at_close: Assessment | None = None
    if ended_day >= window_end:
        at_close = assess_stage(actor, pickup, stages_of(pickup, in_window)[-1], window_end)
        _terminate(items, at_close.terminated, window_end)
    shares |= {shipment: _ship(pickup, items, shipment) for shipment in shipments[len(in_window) :]}
    if at_close and at_close.lapsed and at_close.lapse_cancels:
        for item in _open(items):
            item.closed_on, item.ending = window_end, Ending.LAPSED
    changes = [(old, new) for old, new in zip(before, items, strict=True) if _standing(old) != _standing(new)]
    _require_authority(actor, pickup, changes)
    recounted = [one for one, was in zip(shipments, counted, strict=True) if one.counted != was]
    update_rows(recounted, ["counted"])
    _write_lines(pickup, shares)
    if changes:
        update_rows((new for _old, new in changes), STANDING)
        pickup.read_afresh()
    _move_warrants(actor, pickup, changes)
    return items


def _open(items: Sequence[PickupWarrant]) -> list[PickupWarrant]:
    return [item for item in items if item.closed_on is None]


def _standing(item: PickupWarrant) -> list[object]:
    return [getattr(item, name) for name in STANDING]


def _ship(pickup: Pickup, items: Sequence[PickupWarrant], shipment: Shipment) -> Shares:
    waiting = {item.warrant_id: item for item in _open(items)}
    smallest = min((item.owed for item in waiting.values()), default=Decimal(0))
    tolerance = pickup.book.over_short_limit(smallest, shipment.origin)
    named = [waiting[warrant] for warrant in shipment.named if warrant in waiting]
    # A shipment logged later for an earlier day may have served the warrants that this one names.
    if shipment.quantity > sum(item.remaining + tolerance for item in named):
        named = []
    served = named or list(waiting.values())
    due, leeway = sum(item.remaining for item in served), tolerance * len(served)
    if shipment.quantity > due + leeway:
        message = Phrase(
            "On %(day)s the warrants take %(due)s t more, and at most %(most)s t: not %(weight)s t.",
            day=shipment.day,
            due=due,
            most=due + leeway,
            weight=shipment.quantity,
        )
        raise Refusal(message, field="quantity", citation=pickup.book.cite(pickup.book.over_short))
    shares = _share_out(served, shipment.quantity, spread=shipment.quantity >= due - (leeway if named else 0))
    shipment.counted = Decimal(0)
    for item, share in shares.items():
        if item.remaining - share <= tolerance:
            item.closed_on, item.ending = shipment.day, Ending.SHIPPED
        shipment.counted += item.remaining if item.closed_on else share
        item.shipped += share
    return shares


def _share_out(items: Sequence[PickupWarrant], quantity: Decimal, *, spread: bool) -> Shares:
    if spread:
        differences = even_shares(quantity - sum(item.remaining for item in items), len(items))
        shares = {item: item.remaining + extra for item, extra in zip(items, differences, strict=True)}
        if min(shares.values()) > 0:
            return shares
    shares = {}
    for item in items:
        if quantity:
            shares[item] = min(item.remaining, quantity)
            quantity -= shares[item]
    return shares


def _terminate(items: Sequence[PickupWarrant], quantity: Decimal, day: date) -> None:
    for item in reversed(_open(items)):
        item.terminated = min(item.remaining, quantity)
        quantity -= item.terminated
        if not item.remaining:
            item.closed_on, item.ending = day, Ending.TERMINATED


def _require_authority(
    actor: Actor, pickup: Pickup, changes: Sequence[tuple[PickupWarrant, PickupWarrant]]
) -> None:
    touched = [
        old.warrant
        for old, new in changes
        if new.terminated < old.terminated or (old.ending == Ending.LAPSED) != (new.ending == Ending.LAPSED)
    ]
    if touched and not is_exchange(actor):
        message = Phrase(
            "This would change a lapse or a termination of %(warrants)s. "
            "Only exchange staff can do that, with a reason.",
            warrants=name_some(touched),
        )
        rules = pickup.book.require_factory()
        raise NotAllowed(message, citation=pickup.book.cite(rules.lapse, rules.termination))


def _lines_of(pickup: Pickup) -> list[ShipmentLine]:
    if pickup.is_read_ahead:
        return [line for shipment in pickup.shipments.all() for line in shipment.lines.all()]
    return list(ShipmentLine.objects.filter(shipment__pickup=pickup))


def _write_lines(pickup: Pickup, shares: dict[Shipment, Shares]) -> None:
    wanted = {
        (shipment.pk, item.warrant_id, share): None
        for shipment, parts in shares.items()
        for item, share in parts.items()
    }
    found = {(line.shipment_id, line.warrant_id, line.quantity): line.pk for line in _lines_of(pickup)}
    if found.keys() == wanted.keys():
        return
    pickup.read_afresh()
    ShipmentLine.objects.filter(pk__in=[pk for line, pk in found.items() if line not in wanted]).delete()
    ShipmentLine.objects.bulk_create(
        ShipmentLine(shipment_id=shipment, warrant_id=warrant, quantity=share)
        for shipment, warrant, share in wanted
        if (shipment, warrant, share) not in found
    )


def _move_warrants(
    actor: Actor, pickup: Pickup, changes: Sequence[tuple[PickupWarrant, PickupWarrant]]
) -> None:
    endings = {new.warrant: new.ending for old, new in changes if new.ending != old.ending}
    groups = defaultdict(list)
    for warrant in lock_warrants(actor, endings) if endings else ():
        expired = warrant.valid_through is not None and warrant.valid_through < actor.day
        groups[endings[warrant] or (State.SPOT if expired else State.LIVE)].append(warrant)
    for outcome, warrants in groups.items():
        if outcome in Ending.values:
            journal.move(actor, warrants, Ending(outcome).label, pickup, **journal.CANCELLED)
        else:
            text = _("Restored: the pickup's record was corrected")
            journal.move(
                actor, warrants, text, pickup, state=outcome, **journal.claimed(Claim.PICKUP, pickup)
            )
