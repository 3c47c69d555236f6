"""A delivery's allocation as things now stand, priced, with its defaults. Nothing here writes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from delivery.deliveries.allocation import Buyer, Default, Offer, Place
from delivery.deliveries.models import Delivery, Statement
from delivery.deliveries.odd_lots import OddLots, allocate_and_close_out
from delivery.deliveries.prices import price_of, pricing_at
from delivery.handover.checks import is_valid_through, party_problems
from delivery.handover.pricing import Pricing
from delivery.handover.settling import Sale, clearer_of, draft_sales
from delivery.stranded.terms import less_excused
from exchange.calendar.current import calendar
from exchange.ledger.charges import Owed
from exchange.ledger.models import Account, Purse, charge_kind
from exchange.participants.models import Participant, the_exchange
from receipts.reinspection.certificates import is_stale
from receipts.warrants.models import State, Warrant
from receipts.warrants.numbers import as_ranges
from rulebook.contracts import Contract, delivery_days
from rulebook.dates import add_months
from rulebook.defaults import default_penalty, mutual_default_fine
from rulebook.eligibility import lots_a_warrant
from rulebook.schema import Rulebook
from rulebook.working import Working
from warehouses.facilities.models import Facility

PENALTY = charge_kind("delivery_default", _("Penalty for a delivery default"))
FINE = charge_kind("delivery_fine", _("Fine for a default on both sides"))
RULES = {PENALTY: default_penalty, FINE: mutual_default_fine}
ODD_LOTS = "odd_lots"
"""A cause, and the `part` of its charges, which count lots where others count warrants."""
CAUSES = {
    "warrants": _("Too few deliverable warrants"),
    "money": _("Too little in the settlement reserve"),
    "barred": _("May not take part in this delivery"),
    ODD_LOTS: _("Lots that make no whole warrant"),
}


@dataclass(frozen=True)
class Failure:
    count: int
    cause: str
    owed: Owed
    odd_lots: int = 0


@dataclass(frozen=True)
class Plan:
    price: Working[Decimal]
    sales: list[Sale]
    failures: list[Failure]

    def outcome(self) -> dict[str, Any]:
        """All that staff review, as JSON. Two plans with equal outcomes move the same warrants and money."""
        return {
            "price": f"{self.price.value:.2f}",
            "sales": [_sale_row(sale) for sale in self.sales],
            "defaults": [
                {
                    "party": _named(one.owed.payer),
                    "cause": one.cause,
                    "count": one.count,
                    "payee": _named(one.owed.payee),
                    "amount": str(one.owed.working.value),
                    **({ODD_LOTS: one.odd_lots} if one.odd_lots else {}),
                }
                for one in self.failures
            ],
        }


def _sale_row(sale: Sale) -> dict[str, Any]:
    one = sale.settlement
    return {
        "buyer": _named(one.buyer),
        "seller": _named(one.seller),
        "facility": one.facility.code,
        "count": one.count,
        **{name: f"{getattr(one, name):.2f}" for name in ("price", "premium", "payment")},
        "reserves": f"{clearer_of(one.buyer).code} → {clearer_of(one.seller).code}",
        "warrants": as_ranges(warrant.number for warrant in sale.warrants),
    }


def _named(party: Participant) -> str:
    return f"{party.code} {party.name}"


def make_plan(delivery: Delivery, sides: Sequence[Statement], tendered: Sequence[Warrant]) -> Plan:
    price, book, closes_on = price_of(delivery), delivery.book, delivery.closes_on
    pricing = pricing_at(delivery, price.value)
    parties = {one.party.code: one.party for one in sides}
    barred = {code for code, party in parties.items() if any(party_problems(party, book.code, closes_on))}
    sellers = {one.party_id: one.party for one in sides}
    fit = {}
    for warrant in tendered:
        warrant.holder = sellers[warrant.holder_id]
        if warrant.holder.code not in barred and _is_still_fit(warrant, closes_on):
            fit[warrant.number] = warrant
    places = {code: Place(code, region) for code, region in Facility.objects.values_list("code", "region")}
    buyers = list(_buyers(sides, places, barred))
    reserves = Account.objects.filter(kind=Purse.RESERVE, participant__code__in={one.purse for one in buyers})
    due = {one.party.code: one.count for one in sides if one.side == Statement.Side.SELLER}
    allocation = allocate_and_close_out(
        _odd_lots(book, sides),
        due,
        list(_offers(list(fit.values()), places, pricing, _next_last_day(delivery))),
        buyers,
        dict(reserves.values_list("participant__code", "balance")),
        price.value * book.warrant.quantity,
    )
    lots = [(parties[code], [fit[one.number] for one in some]) for code, some in allocation.taken.items()]
    exchange = the_exchange()

    def failure(default: Default) -> Failure:
        cause = "barred" if default.party in barred else "warrants" if default.party in due else "money"
        kind, payee = (PENALTY, parties[default.injured]) if default.injured else (FINE, exchange)
        part = ODD_LOTS if default.odd_lots else ""
        working = default_charge(book, kind, part, price.value, default.odd_lots or default.count)
        owed = Owed(delivery, kind, parties[default.party], payee, working, part)
        return Failure(default.count, part or cause, owed, default.odd_lots)

    defaults = less_excused(delivery, allocation.defaults, due.keys() - barred)
    return Plan(price, draft_sales(pricing, lots), [failure(default) for default in defaults])


def default_charge(book: Rulebook, kind: str, part: str, price: Decimal, count: int) -> Working[Decimal]:
    if part != ODD_LOTS:
        return RULES[kind](book, price, count * book.warrant.quantity)
    working = RULES[kind](book, price, count * book.contract.lot.quantity)
    return replace(working, citation=book.cite(book.settlement.default, readings=("R21",)))


def _odd_lots(book: Rulebook, sides: Sequence[Statement]) -> OddLots:
    size = lots_a_warrant(book)
    short, long = (
        {one.party.code: one.lots % size for one in sides if one.side == side}
        for side in (Statement.Side.SELLER, Statement.Side.BUYER)
    )
    return OddLots(size, short, long)


def _is_still_fit(warrant: Warrant, day: date) -> bool:
    """Storage was paid through this day at the tender. A later bill for other goods makes no default."""
    return warrant.state == State.LIVE and is_valid_through(warrant, day) and not is_stale(warrant, day)


def _offers(
    warrants: list[Warrant], places: dict[str, Place], pricing: Pricing, next_day: date
) -> Iterator[Offer]:
    for warrant in warrants:
        terms = pricing.terms(warrant)
        cost = (terms.price + terms.premium) * warrant.quantity
        old = not is_valid_through(warrant, next_day)
        yield Offer(warrant.holder.code, warrant.number, places[warrant.facility.code], cost, old)


def _buyers(sides: Sequence[Statement], places: dict[str, Place], barred: set[str]) -> Iterator[Buyer]:
    """By time of intention. Those who stated none come last, by code."""
    buying = [one for one in sides if one.side == Statement.Side.BUYER]
    for one in sorted(buying, key=lambda one: (one.intended_at is None, one.intended_at, one.party.code)):
        preferred = tuple(places[code] for code in one.preferred)
        yield Buyer(
            one.party.code, one.count, clearer_of(one.party).code, preferred, one.party.code in barred
        )


def _next_last_day(delivery: Delivery) -> date:
    """The last delivery day of the product's next contract."""
    month = add_months(delivery.future.first_day, 1)
    while month.month not in delivery.book.contract.months.listed:
        month = add_months(month, 1)
    return delivery_days(Contract(delivery.product, month.year, month.month), calendar()).value[-1]
