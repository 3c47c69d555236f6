"""Using purchases up. The warrants that go decide how much; last in, first out decides only at what price.

A purchase that names no warrants may cover more than the buyer is known to have taken in deliveries. That
excess goes with the warrants whose past is unknown, and with others only when no such warrant is left.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import F, QuerySet
from django.dispatch import receiver
from simple_history.utils import bulk_update_with_history

from receipts.gold.models import Draw, Purchase
from receipts.gold.provenance import Route, Tenure, by_route, holdings_of, tenures
from receipts.outbound.models import Outbound
from receipts.warrants.journal import title_passed
from receipts.warrants.models import Movement, State, Warrant
from rulebook.catalog import rulebook_for
from rulebook.gold import bullion_rules
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.timeline import record

ZERO = Decimal(0)


class _Account:
    """One buyer's purchases, locked, against the warrants that it has not passed on."""

    def __init__(self, buyer_id: int, product: str) -> None:
        recorded = Purchase.objects.filter(buyer=buyer_id, product=product, state=Purchase.State.RECORDED)
        self.product = product
        self.purchases = sorted(lock(recorded), key=lambda one: (one.delivered_on, one.pk))
        self.held = holdings_of(buyer_id, product) if self.purchases else []
        self.draws = list(Draw.objects.filter(purchase__in=self.purchases).select_related("outbound"))

    @property
    def remaining(self) -> Decimal:
        return sum((one.remaining for one in self.purchases), ZERO)

    def undrawn(self) -> Decimal:
        """Gold taken in deliveries for which no purchase has been used yet."""
        by_case: defaultdict[str, Decimal] = defaultdict(Decimal)
        for one in self.held:
            if one.route == Route.DELIVERY:
                by_case[one.last_case] += one.warrant.quantity
        for draw in self.draws:
            by_case[draw.outbound.number] -= draw.quantity
        return sum((max(quantity, ZERO) for quantity in by_case.values()), ZERO)

    def staying(self) -> list[Tenure]:
        """Those that could still be sold or draw on a purchase."""
        drawn = {draw.outbound.number for draw in self.draws}
        return [
            one for one in self.held if one.warrant.state != State.CANCELLED and one.last_case not in drawn
        ]

    def take_back_oversold(self, actor: Actor) -> None:
        """Purchases must cover the delivered gold that was kept, whatever was once counted as sold."""
        drawn: defaultdict[int, Decimal] = defaultdict(Decimal)
        for draw in self.draws:
            drawn[draw.purchase_id] += draw.quantity
        missing = by_route(self.held)[Route.DELIVERY] - sum(drawn.values()) - self.remaining
        for purchase in reversed(self.purchases):
            if (back := min(missing, purchase.quantity - drawn[purchase.pk] - purchase.remaining)) > 0:
                purchase.remaining += back
                missing -= back
                purchase.save()
                text = Phrase("%(quantity)s g was counted as sold, but the buyer kept it", quantity=back)
                record(actor, purchase, text)

    def use_up(self, wanted: Decimal, day: date) -> dict[Purchase, Decimal]:
        order = bullion_rules(rulebook_for(self.product, day)).vat_invoice
        used = {}
        for purchase in order.first_used(self.purchases):
            if purchase.delivered_on <= day and (taken := min(wanted, purchase.remaining)) > 0:
                purchase.remaining -= taken
                wanted -= taken
                used[purchase] = taken
        bulk_update_with_history(list(used), Purchase, ["remaining"])
        return used


def _within(amount: Decimal, most: Decimal) -> Decimal:
    return max(ZERO, min(amount, most))


def draw_on_purchases(actor: Actor, outbound: Outbound) -> list[Draw]:
    """Price the delivered gold of a locked outbound from the purchases made by its notice day."""
    assert outbound.notified_on
    account = _Account(outbound.owner_id, outbound.product)
    account.take_back_oversold(actor)
    drawn = list(outbound.draws.select_related("purchase").order_by("pk"))
    so_far, keys = (
        sum((draw.quantity for draw in drawn), ZERO),
        set(outbound.warrants.values_list("pk", flat=True)),
    )
    going = by_route(one for one in account.held if one.warrant.pk in keys)
    staying = by_route(one for one in account.staying() if one.warrant.pk not in keys)
    excess = account.remaining - account.undrawn() + max(so_far - going[Route.DELIVERY], ZERO)
    wanted = (
        going[Route.DELIVERY]
        + _within(excess, going[Route.UNKNOWN])
        + _within(excess - going[Route.UNKNOWN] - staying[Route.UNKNOWN], going[Route.OTHER])
    )
    used = account.use_up(wanted - so_far, outbound.notified_on)
    return drawn + Draw.objects.bulk_create(
        Draw(outbound=outbound, purchase=purchase, quantity=taken) for purchase, taken in used.items()
    )


def give_back(draws: QuerySet[Draw]) -> None:
    used = {one.pk: one for one in lock(Purchase.objects.filter(pk__in=draws.values("purchase")))}
    for draw in draws:
        used[draw.purchase_id].remaining += draw.quantity
    bulk_update_with_history(list(used.values()), Purchase, ["remaining"])
    draws.delete()


@receiver(title_passed)
def follow_a_resale(
    actor: Actor, parted_with: Mapping[tuple[int, str], Decimal], warrants: Sequence[Warrant], **_signal: Any
) -> None:
    """Gold that its buyer no longer holds can never go on that buyer's invoice."""
    for holder_id, product in sorted(parted_with):
        if rulebook_for(product, actor.day).bullion and (account := _Account(holder_id, product)).remaining:
            sold = by_route(_just_sold(holder_id, (one for one in warrants if one.product == product)))
            staying = by_route(account.staying())
            excess = account.remaining - account.undrawn() - sold[Route.DELIVERY]
            uncovered = excess - staying[Route.UNKNOWN] - staying[Route.OTHER]
            wanted = sold[Route.DELIVERY] + _within(uncovered, sold[Route.UNKNOWN] + sold[Route.OTHER])
            for purchase, taken in account.use_up(wanted, actor.day).items():
                record(actor, purchase, Phrase("%(quantity)s g passed to another holder", quantity=taken))


def _just_sold(holder_id: int, warrants: Iterable[Warrant]) -> list[Tenure]:
    before = Movement.objects.filter(
        warrant__in=[one.pk for one in warrants], sequence=F("warrant__sequence") - 1, holder=holder_id
    )
    return tenures(holder_id, Warrant.objects.filter(pk__in=before.values("warrant")))
