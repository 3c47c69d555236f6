"""Which of a pickup's open warrants a load may serve, since each takes one kind of goods."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from receipts.pickups.kinds import Contents, Kinds, Traits, differences
from receipts.pickups.models import PickupWarrant, Shipment

Holdings = dict[PickupWarrant, Contents]
Earmarks = dict[PickupWarrant, Traits]
NOTHING = Contents()


def fitting(
    kinds: Kinds, items: Sequence[PickupWarrant], held: Holdings, load: Shipment, earmarked: Earmarks
) -> list[Sequence[PickupWarrant]]:
    """The warrants that hold no other kind, those begun with this kind first.

    The first list leaves out any that promised other goods. Whether a promise binds is for the check of
    the shipment to say, since that turns on the register, which can change.
    """
    if not (traits := kinds.of(load)):
        return [items]
    alike = kinds.alike(load.origin)

    def rank(item: PickupWarrant) -> tuple[bool, int, bool]:
        is_anothers = bool(differences(earmarked.get(item, {}), traits, alike))
        return is_anothers, -len(held.get(item, NOTHING).traits.keys() & traits.keys()), item not in earmarked

    fit = sorted(
        (item for item in items if not differences(held.get(item, NOTHING).traits, traits, alike)), key=rank
    )
    as_promised = [
        item
        for item in fit
        if item.warrant_id in load.named or not differences(kinds.promised_by(item.warrant), traits)
    ]
    return [as_promised, fit]


def earmarks(
    kinds: Kinds,
    items: Sequence[PickupWarrant],
    held: Holdings,
    loads: Sequence[Shipment],
    *,
    keep_over: bool,
) -> Earmarks:
    """On a day of several kinds, each takes its next warrant as its trucks were logged.

    So a further truck does not move the other kinds off the warrants that they have already finished.
    """
    marks: Earmarks = {}
    if len({frozenset(kinds.of(load).items()) for load in loads}) < 2:
        return marks
    room: dict[object, Decimal] = defaultdict(Decimal)
    for load in (load for load in loads if kinds.of(load)):
        traits = kinds.of(load)
        kind = frozenset(traits.items())
        room[kind] -= load.quantity
        fit = fitting(kinds, items, held, load, marks)[0] if room[kind] < 0 else ()
        for item in sorted(fit, key=lambda one: one.warrant_id not in load.named):
            slack = kinds.book.over_short_limit(item.owed, load.origin) if keep_over else 0
            if item not in marks and room[kind] < 0:
                marks[item] = traits
                room[kind] += item.remaining + slack
    return marks
