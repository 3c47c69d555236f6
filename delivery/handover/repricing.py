"""Pricing settlements again. The warrants stay where they went, and the difference in money is a charge."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from delivery.handover.clearers import as_settled, clearers_in
from delivery.handover.models import Settlement
from delivery.handover.pricing import Pricing, Terms
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.clearing import ROUTES, clear_what_can_be
from exchange.ledger.demands import demand_what_is_left
from exchange.ledger.models import ZERO, Charge, charge_kind
from exchange.notices.services import notify
from exchange.participants.models import Participant, the_exchange
from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.db.records import Record, about
from toolkit.timeline import record

DIFFERENCE = charge_kind("price_difference", _("Difference after a corrected price"))
ROUTES[DIFFERENCE] = as_settled
repriced = Signal()
"""Sent with `actor`, `subject` (the delivery or EFP), and `sales`: all its settlements as now priced."""


@dataclass(frozen=True)
class Repriced:
    settlement: Settlement
    price: Decimal
    payment: Decimal
    workings: Sequence[Working[Decimal]]
    """One for each premium. Brands that shared one may no longer do so."""


def differences_of(settlement: Settlement) -> list[Charge]:
    return list(Charge.objects.filter(**about(settlement), kind=DIFFERENCE).order_by("pk"))


def payment_now(settlement: Settlement) -> Decimal:
    signed = (
        one.amount if one.payer_id == settlement.buyer_id else -one.amount
        for one in differences_of(settlement)
    )
    return Decimal(settlement.payment + sum(signed))


def clearers_under(subject: Record) -> set[Participant]:
    """Those whose reserves a new price for this delivery or EFP would move."""
    settlements = Settlement.objects.filter(**about(subject)).select_related("seller", "buyer")
    return {clearer for one in settlements for clearer in clearers_in(one).values()}


def reprice(actor: Actor, subject: Record, pricing: Pricing) -> list[Repriced]:
    """The caller has locked the subject. A missing rate refuses it all, before anything is written."""
    settlements = Settlement.objects.filter(**about(subject)).select_related("facility", "seller", "buyer")
    sales = [_price(pricing, one) for one in settlements.order_by("pk")]
    changed = [sale for sale in sales if _post_difference(actor, sale)]
    if changed:
        repriced.send(Settlement, actor=actor, subject=subject, sales=sales)
    return sales


def _price(pricing: Pricing, settlement: Settlement) -> Repriced:
    quantities: dict[Terms, Decimal] = defaultdict(Decimal)
    for warrant in settlement.warrants.order_by("pk"):
        # As it was when it was sold.
        warrant.facility, warrant.bonded = settlement.facility, settlement.bonded
        quantities[pricing.terms(warrant)] += warrant.quantity
    workings = [pricing.payment(terms, quantity) for terms, quantity in quantities.items()]
    return Repriced(
        settlement, next(iter(quantities)).price, sum((one.value for one in workings), ZERO), workings
    )


def _post_difference(actor: Actor, sale: Repriced) -> bool:
    """Both ways are stated, so that a second correction can reverse the first."""
    one, more = sale.settlement, sale.payment - sale.settlement.payment
    before = {charge.number: charge.outstanding for charge in differences_of(one)}
    changed = set_charges(
        actor,
        [
            Owed(one, DIFFERENCE, one.buyer, one.seller, _difference(sale, more)),
            Owed(one, DIFFERENCE, one.seller, one.buyer, _difference(sale, -more)),
        ],
    )
    if not changed:
        return False
    for charge in lock(Charge.objects.filter(number__in=[charge.number for charge in changed])):
        if one.through_exchange:
            clear_what_can_be(actor, charge)
        demand_what_is_left(actor, charge, before.get(charge.number, ZERO))
    text = Phrase(
        "A price, premium or tax rate was corrected. The payment is now %(now)s CNY; "
        "it was settled at %(was)s CNY.",
        now=f"{sale.payment:,.2f}",
        was=f"{one.payment:,.2f}",
    )
    record(actor, one, text)
    notify([one.seller_id, one.buyer_id], one, text)
    return True


def _difference(sale: Repriced, amount: Decimal) -> Working[Decimal]:
    inputs = (
        (Phrase("Payment as settled"), sale.settlement.payment),
        (Phrase("Payment as corrected"), sale.payment),
        *(line for working in sale.workings for line in working.inputs),
    )
    formula = Phrase("Payment as corrected − payment as settled; a negative amount is paid the other way")
    return Working(max(ZERO, amount), formula, inputs, sale.workings[0].citation)


def tell_why_not(actor: Actor, subject: Record, refusal: Refusal) -> None:
    """One sale that cannot be priced must not stop an import, or the withdrawal of a wrong rate."""
    text = Phrase(
        "It could not be priced again, and stands as it was: %(why)s", why=refusal.problems[0].message
    )
    record(actor, subject, text)
    notify([the_exchange().pk], subject, text)
