"""Bringing a pickup's warrants in line with a replay of its shipments (R12)."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import is_exchange
from exchange.participants.models import the_exchange
from receipts.pickups.assessment import logged_shipments
from receipts.pickups.kinds import Kinds
from receipts.pickups.models import Pickup, PickupWarrant, Shipment, ShipmentLine
from receipts.pickups.no_room import Overweight
from receipts.pickups.replay import Replay
from receipts.pickups.sharing import Shares
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Claim, State
from rulebook.text import Phrase
from toolkit.actors import Actor, NotAllowed
from toolkit.db.bulk import update_rows
from toolkit.forms.selection import name_some

Ending = PickupWarrant.Ending
STANDING = ("shipped", "terminated", "closed_on", "ending")


def serve(
    actor: Actor, pickup: Pickup, ended_day: date, *, agreed: bool = False
) -> list[PickupWarrant] | None:
    """Bring the warrants in line with the facts, with the days through `ended_day` over.

    A change that both sides have `agreed` may alter a lapse or a termination, as the exchange's may.
    None if they would end a frozen warrant: the loads are then shared out, and every ending waits (R24).
    """
    before, shipments = pickup.items_in_order(), logged_shipments(pickup)
    counted = [shipment.counted for shipment in shipments]
    authorised = agreed or is_exchange(actor)
    replay = _replay(actor, pickup, before, shipments, ended_day, authorised)
    items = replay.items
    pairs = list(zip(before, items, strict=True))
    if not authorised:
        _require_no_default_changed(pickup, pairs)
    if any(old.warrant.frozen and new.shipped > old.shipped for old, new in pairs):
        text = _("A correction has put more goods on record as shipped under frozen warrants.")
        notify([the_exchange().pk], pickup, text)
    if waits := any(old.warrant.frozen and _ends_goods(old, new) for old, new in pairs):
        for old, new in pairs:
            if not old.ending:
                new.terminated, new.closed_on, new.ending = min(old.terminated, new.terminated), None, ""
    changes = [(old, new) for old, new in pairs if _standing(old) != _standing(new)]
    recounted = [one for one, was in zip(shipments, counted, strict=True) if one.counted != was]
    update_rows(recounted, ["counted"])
    _write_lines(pickup, replay.lines)
    if changes:
        for _old, new in changes:
            new.restated_on = actor.day
        update_rows((new for _old, new in changes), [*STANDING, "restated_on"])
        pickup.read_afresh()
    _move_warrants(actor, pickup, changes)
    return None if waits else items


def _ends_goods(old: PickupWarrant, new: PickupWarrant) -> bool:
    return bool(new.ending) or new.terminated > old.terminated


def _replay(
    actor: Actor,
    pickup: Pickup,
    items: Sequence[PickupWarrant],
    shipments: Sequence[Shipment],
    ended_day: date,
    authorised: bool,
) -> Replay:
    kinds = Kinds(pickup.book, shipments)
    try:
        return Replay(pickup, items, kinds, keep_over=False).run(actor, shipments, ended_day)
    except Overweight:
        # Several kinds have already made what room they can without undoing a cancellation.
        if kinds.are_several and not pickup.termination_lodged_on:
            raise
    try:
        # Days that were each lawfully over must not add up to a refusal on the last warrant.
        return Replay(pickup, items, kinds, keep_over=True).run(actor, shipments, ended_day)
    except Overweight:
        # A termination that widens after the window cannot reach the goods collected meanwhile.
        for keep_over in (False, True) if pickup.termination_lodged_on else ():
            with suppress(Overweight):
                replay = Replay(pickup, items, kinds, keep_over=keep_over, collected_first=True)
                replay.run(actor, shipments, ended_day)
                if authorised or terminated_of(replay.items) >= terminated_of(items):
                    return replay
        raise


def terminated_of(items: Sequence[PickupWarrant]) -> Decimal:
    return sum((item.terminated for item in items), Decimal(0))


def _standing(item: PickupWarrant) -> list[object]:
    return [getattr(item, name) for name in STANDING]


def _require_no_default_changed(
    pickup: Pickup, changes: Sequence[tuple[PickupWarrant, PickupWarrant]]
) -> None:
    touched = [
        old.warrant
        for old, new in changes
        if new.terminated < old.terminated or (old.ending == Ending.LAPSED) != (new.ending == Ending.LAPSED)
    ]
    if touched:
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
