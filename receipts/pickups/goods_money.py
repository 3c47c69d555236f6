"""What is paid for the goods that left: their over-short, and the site premium."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import charge_kind
from receipts.pickups.inspected_weights import uncertified
from receipts.pickups.models import Pickup, PickupWarrant
from rulebook.numbers import to_fen
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.db.records import about
from warehouses.over_short.models import OverShort
from warehouses.over_short.services import settle_over_short

SITE_PREMIUM = charge_kind("site_premium", _("Pickup site premium"))
Ending = PickupWarrant.Ending


def settle_goods(
    actor: Actor, pickup: Pickup, items: Sequence[PickupWarrant], *, reopened: bool = False
) -> None:
    _settle_weights(actor, pickup, [item for item in items if item.ending == Ending.SHIPPED], reopened)
    _charge_premium(actor, pickup, items)


def _settle_weights(actor: Actor, pickup: Pickup, shipped: Sequence[PickupWarrant], reopened: bool) -> None:
    """By shipping day where the rulebook prices each day, and otherwise once shipping has ended."""
    daily = pickup.book.require_factory().weighing.priced_before_shipping_day
    settled = OverShort.objects.filter(**about(pickup))
    stated = {one.part: (one.warrant_quantity, one.measured, one.ended_on) for one in settled}
    if not daily and pickup.state == Pickup.State.CONFIRMED:
        if not any(owed for owed, _measured, _ended_on in stated.values()):
            return
        if reopened:
            # It must owe the same as one that never looked finished.
            shipped = ()
    groups = defaultdict(list)
    for item in shipped:
        groups[str(item.closed_on) if daily else ""].append(item)
    for part in sorted({*stated, *groups}):
        items = groups[part]
        owed = sum((item.owed for item in items), Decimal(0))
        measured = sum((item.shipped for item in items), Decimal(0))
        if measured > owed and uncertified(pickup):
            # The factory's word is good against itself, but cannot bill the owner.
            measured = owed
        ended_on: date = max(item.closed_on for item in items if item.closed_on) if items else stated[part][2]
        if stated.get(part) != (owed, measured, ended_on):
            settle_over_short(
                actor,
                pickup,
                product=pickup.product,
                owner=pickup.owner,
                facility=pickup.facility,
                direction="out",
                warrant_quantity=owed,
                measured=measured,
                ended_on=ended_on,
                part=part,
            )


def _charge_premium(actor: Actor, pickup: Pickup, items: Sequence[PickupWarrant]) -> None:
    premium = pickup.site_premium
    if not premium:
        return
    collected = (item.owed for item in items if item.ending in (Ending.SHIPPED, Ending.TERMINATED))
    quantity = sum(collected, Decimal(0))
    working = Working(
        to_fen(abs(premium) * quantity),
        Phrase("Site premium × warrant weight collected; the factory pays a discount"),
        (
            (Phrase("Premium on %(day)s (CNY/t)", day=pickup.opened_on), premium),
            (Phrase("Warrant weight collected (t)"), quantity),
        ),
        pickup.book.cite(pickup.book.require_factory().sites, readings=("R15",)),
    )
    owner, factory = pickup.owner, pickup.facility.operator
    payer, payee = (owner, factory) if premium > 0 else (factory, owner)
    set_charges(actor, [Owed(pickup, SITE_PREMIUM, payer, payee, working)])
