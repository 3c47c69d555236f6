"""An EFP's days, its price, and the positions that it closes."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal

from django.db.models import Max, Q, Sum

from delivery.efp.models import DocumentEfp, Efp
from delivery.handover.checks import party_problems
from delivery.handover.pricing import Pricing
from delivery.handover.settling import Sale, draft_sales
from delivery.positions.models import Position
from delivery.stranded.terms import put_off
from exchange.calendar.current import calendar
from exchange.market.prices import known_price
from receipts.warrants.models import Warrant
from receipts.warrants.standstill import extended
from rulebook import efp as rules
from rulebook.contracts import Contract, last_trading_day
from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor


def last_day(efp: Efp | DocumentEfp) -> Working[date]:
    """For both sides to apply and the exchange to approve."""
    return rules.last_day(efp.book, calendar(), Contract.parse(efp.contract))


def application_problems(efp: Efp | DocumentEfp, today: date) -> Iterator[Problem]:
    if "efp" not in (rule := efp.book.contract.delivery).methods:
        yield Problem(Phrase("%(product)s has no EFP.", product=efp.product), "contract", efp.book.cite(rule))
    last = last_day(efp)
    if today > last.value:
        message = Phrase(
            "The last day for an EFP in %(contract)s was %(day)s.", contract=efp.contract, day=last.value
        )
        yield Problem(message, "contract", last.citation)


def side_problems(efp: Efp | DocumentEfp, today: date, sellers_field: str | None) -> Iterator[Problem]:
    for side, field in ((efp.owner, sellers_field), (efp.buyer, "buyer")):
        yield from party_problems(side, efp.product, today, field)
        if not (side.active or efp.approved_on):
            yield Problem(Phrase("Participant %(code)s is not active.", code=side.code), field)


def pay_by(efp: Efp) -> Working[date]:
    """Where the rulebook sets no day, the contract's last trading day."""
    stated = efp.applied_on and rules.exchange_day(efp.book, calendar(), efp.applied_on)
    return stated or last_trading_day(Contract.parse(efp.contract), calendar())


def runs_out_on(efp: Efp) -> Working[date]:
    if efp.state == Efp.State.APPROVED:
        return put_off(efp, extended(efp, pay_by(efp)))
    return min(last_day(efp), pay_by(efp), key=lambda day: day.value)


def price_day(efp: Efp, today: date) -> Working[date] | None:
    """The day whose settlement replaces the agreed price, if any."""
    rule = efp.book.settlement.bonded
    # A price with no taxes to take out is imposed only on what the exchange settles (FU art. 42).
    if efp.bonded and rule and (efp.through_exchange or rule.kind == "net_of_taxes"):
        return rules.bonded_price_day(efp.book, calendar(), efp.applied_on or today)
    return None


def pricing_of(actor: Actor, efp: Efp) -> Pricing:
    """At the premiums and taxes of the day of the application. A missing price or rate is refused by name."""
    settlement = None
    if day := price_day(efp, actor.day):
        settlement = known_price(actor, efp.contract, day.value)
        if settlement is None:
            message = Phrase(
                "The settlement price of %(contract)s on %(day)s has not been imported.",
                contract=efp.contract,
                day=day.value,
            )
            raise Refusal(message, citation=day.citation)
    return Pricing(efp.product, efp.applied_on or actor.day, efp.price, bonded_from=settlement)


def sales_of(actor: Actor, efp: Efp, warrants: Iterable[Warrant]) -> list[Sale]:
    sales = draft_sales(pricing_of(actor, efp), [(efp.buyer, warrants)])
    if any(sale.settlement.payment <= 0 for sale in sales):
        raise Refusal(Phrase("The price with its premium must be more than zero."), field="price")
    return sales


def position_problems(efp: Efp | DocumentEfp) -> Iterator[Problem]:
    """Against the contract's latest imported positions, less the EFPs approved since. None, without any."""
    positions = Position.objects.filter(contract=efp.contract)
    day = positions.aggregate(day=Max("day"))["day"]
    if day is None:
        return
    lot = efp.book.contract.lot.quantity
    since = Q(contract=efp.contract, approved_on__gt=day, state__in=(Efp.State.APPROVED, Efp.State.COMPLETED))
    for side, party, column in (("owner", efp.owner, "short_lots"), ("buyer", efp.buyer, "long_lots")):
        held = positions.filter(day=day, participant=party).aggregate(lots=Sum(column))["lots"] or 0
        approved = (model._default_manager.filter(since, **{side: party}) for model in (Efp, DocumentEfp))
        closed = sum((one.quantity for some in approved for one in some), Decimal(0))
        if held * lot - closed < efp.quantity:
            message = Phrase(
                "%(code)s needs %(needed)s lots of %(contract)s to close, and has %(left)s by the positions "
                "of %(day)s.",
                code=party.code,
                needed=int(efp.quantity / lot),
                contract=efp.contract,
                left=max(0, int(held - closed / lot)),
                day=day,
            )
            yield Problem(message)
