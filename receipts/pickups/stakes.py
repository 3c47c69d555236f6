"""The tonnes and money that a termination puts at stake, and what an entry costs the owner."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from decimal import Decimal

from exchange.calendar.current import calendar
from exchange.ledger.models import Entry
from exchange.ledger.posting import Transfer
from exchange.market.models import Price
from receipts.pickups.assessment import facts_of
from receipts.pickups.models import Pickup
from rulebook.numbers import percent_of, to_fen
from rulebook.pickup import Assessment, PickupFacts, assess
from rulebook.text import Phrase
from toolkit.scope import remembered
from warehouses.guarantees.cover import cny


def at_worst(pickup: Pickup, facts: PickupFacts, today: date) -> Assessment:
    """If nothing more ships, the owner terminates, and every shortfall turns out to be the factory's."""
    facts = replace(facts, terminate=True, arrived_on=facts.pickup_day, owner_fault_days=frozenset())
    return assess(pickup.book, calendar(), facts, max(today, pickup.window_end.value))


def open_to_a_ruling(pickup: Pickup, today: date) -> Decimal:
    """The unshipped tonnes that a lodged termination leaves out for a blame that nobody has ruled on."""
    if not pickup.termination_lodged_on or pickup.refund_agreed:
        return Decimal(0)
    facts, day = facts_of(pickup), max(today, pickup.window_end.value)
    ruled = frozenset(blame.day for blame in pickup.blames.all() if blame.owner_fault and blame.ruled)
    won = replace(facts, arrived_on=facts.pickup_day, owner_fault_days=ruled)
    at_most, so_far = (assess(pickup.book, calendar(), one, day).terminated for one in (won, facts))
    return at_most - so_far


def refund_for(pickup: Pickup, quantity: Decimal, contract: str, today: date) -> Phrase:
    """An estimate, since the price that counts is that of the window's last trading day."""
    percent = pickup.book.require_factory().termination.percent
    price = remembered(_latest_price, pickup.product, contract, min(today, pickup.window_end.value))
    if price is None:
        return Phrase("%(percent)s%% of the price", percent=percent)
    return Phrase("about %(amount)s CNY", amount=cny(to_fen(percent_of(price * quantity, percent))))


def _latest_price(product: str, contract: str, day: date) -> Decimal | None:
    """The contract's own, or failing that the nearest month's."""
    known = Price.objects.filter(day__lte=day).order_by("-day", "contract")
    prices = known.values_list("settlement", flat=True)
    return prices.filter(contract=contract).first() or prices.filter(product=product).first()


def cost_to_owner(pickup: Pickup, posted: Iterable[Transfer]) -> Decimal:
    """What it now owes more, or is owed less. Negative if it has gained."""
    cost = Decimal(0)
    for transfer in posted:
        if transfer.charge and transfer.effect == Entry.Effect.CHARGE:
            cost += transfer.amount if transfer.charge.payer_id == pickup.owner_id else 0
            cost -= transfer.amount if transfer.charge.payee_id == pickup.owner_id else 0
    return cost
