"""Margin rates, position limits, lot multiples and price bands.

Rates are fractions. `override` is a figure that the exchange has set by notice.
"""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from rulebook.calendar import Calendar
from rulebook.contracts import (
    Contract,
    last_trading_day,
    last_trading_day_of_month,
    month_before_delivery,
    trading_day_of_month,
)
from rulebook.errors import Refusal
from rulebook.numbers import percent_of
from rulebook.schema import Rulebook
from rulebook.schema.risk import HOLDERS, LimitStage, MonthStep
from rulebook.text import Phrase
from rulebook.working import Citation, Working

BY_NOTICE = Phrase("Set by the exchange's notice")


@dataclass(frozen=True)
class MarginStep:
    starts: date | None  # None is from listing
    rate: Decimal
    citation: Citation


@dataclass(frozen=True)
class Stage:
    starts: date | None  # None is from listing
    ends: date
    rule: LimitStage


@dataclass(frozen=True)
class Limit(Working[int | None]):
    """Lots on one side, or None where there is no limit."""

    unconfirmed: bool = False


@dataclass(frozen=True)
class PriceBand:
    rate: Decimal
    lower: Working[Decimal]
    upper: Working[Decimal]


def margin_steps(book: Rulebook, calendar: Calendar, contract: Contract) -> list[MarginStep]:
    listing = book.risk.listing_margin
    steps = [MarginStep(None, listing.percent / 100, book.cite(listing))]
    for step in book.risk.margin_steps:
        if isinstance(step, MonthStep):
            starts = trading_day_of_month(contract, calendar, step.months_before, step.trading_day)
        else:
            starts = calendar.add_trading_days(last_trading_day(contract, calendar).value, -step.trading_days)
        steps.append(MarginStep(starts, step.percent / 100, book.cite(step)))
    return steps


def margin_rate(
    book: Rulebook, calendar: Calendar, contract: Contract, on: date, override: Decimal | None = None
) -> Working[Decimal]:
    """The rulebook's rates are minimums, so a notice counts only while it is the higher."""
    begun = (
        step for step in margin_steps(book, calendar, contract) if step.starts is None or step.starts <= on
    )
    step = max(begun, key=lambda step: step.rate)
    inputs = ((Phrase("Contract"), contract.code), (Phrase("Day"), on))
    if override is not None and override > step.rate:
        return Working(
            override, BY_NOTICE, (*inputs, (Phrase("The rulebook's rate"), step.rate)), step.citation
        )
    formula = (
        Phrase("The rate from %(day)s", day=step.starts) if step.starts else Phrase("The rate from listing")
    )
    return Working(step.rate, formula, inputs, step.citation)


def limit_stages(book: Rulebook, calendar: Calendar, contract: Contract) -> list[Stage]:
    rules = book.risk.limit_stages
    starts = [
        None if rule.months_before is None else month_before_delivery(contract, rule.months_before)
        for rule in rules
    ]
    last = last_trading_day(contract, calendar).value
    ends = [*(day - timedelta(days=1) for day in starts if day), last]
    return [Stage(*stage) for stage in zip(starts, ends, rules, strict=True)]


def position_limit(
    book: Rulebook,
    calendar: Calendar,
    contract: Contract,
    on: date,
    holder: str,
    open_interest: int | None,
    override: int | None = None,
) -> Limit:
    """`open_interest` is one side's. It may be unknown only where the limit does not depend on it."""
    if holder not in HOLDERS:
        raise Refusal(Phrase("Give one of: %(choices)s.", choices=", ".join(HOLDERS)), field="holder")
    broker = book.risk.broker_limit
    stages = limit_stages(book, calendar, contract)
    stage = [stage.rule for stage in stages if stage.starts is None or stage.starts <= on][-1]
    rule = broker if holder == "broker" else stage
    citation = book.cite(rule)
    inputs: tuple[tuple[Phrase, object], ...] = ((Phrase("Contract"), contract.code), (Phrase("Day"), on))
    if override is not None:
        return Limit(override, BY_NOTICE, inputs, citation)
    if rule.percent is not None:
        if open_interest is None:
            message = Phrase("The limit for %(contract)s depends on its open interest.", contract=contract)
            raise Refusal(message, field="open_interest", citation=citation)
        inputs += ((Phrase("Open interest"), open_interest), (Phrase("Threshold"), broker.open_interest))
        if open_interest >= broker.open_interest:
            formula = Phrase("open interest × %(percent)s%%, rounded down", percent=rule.percent)
            return Limit(int(percent_of(Decimal(open_interest), rule.percent)), formula, inputs, citation)
    if holder == "broker":
        return Limit(None, Phrase("No limit while open interest is under the threshold"), inputs, citation)
    lots = stage.member_lots if holder == "member" and stage.member_lots else stage.lots
    return Limit(lots, Phrase("The fixed limit of this stage"), inputs, citation, stage.unconfirmed)


def lot_multiple(book: Rulebook, override: int | None = None) -> Working[int] | None:
    """What a general position must be a multiple of, from the close of `lot_multiple_day`."""
    rule = book.risk.lot_multiple
    if override is not None:
        return Working(override, BY_NOTICE, (), book.cite(rule))
    if rule is None:
        return None
    return Working(rule.lots, Phrase("General positions are whole multiples of this"), (), book.cite(rule))


def lot_multiple_day(book: Rulebook, calendar: Calendar, contract: Contract) -> Working[date] | None:
    rule = book.risk.lot_multiple
    if rule is None:
        return None
    return Working(
        last_trading_day_of_month(contract, calendar, 1),
        Phrase("The last trading day of the month before the contract month"),
        ((Phrase("Contract"), contract.code),),
        book.cite(rule),
    )


def price_band(book: Rulebook, settlement: Decimal, override: Decimal | None = None) -> PriceBand:
    """A day's lowest and highest prices, from the settlement of the trading day before."""
    tick = book.contract.tick.price
    rate = book.risk.price_band.percent / 100 if override is None else override
    citation = book.cite(book.risk.price_band, book.contract.tick)
    lower = (settlement * (1 - rate) / tick).to_integral_value(ROUND_CEILING) * tick
    upper = (settlement * (1 + rate) / tick).to_integral_value(ROUND_FLOOR) * tick
    if not 0 < lower <= upper:
        message = Phrase("No price in steps of %(tick)s lies in the band around this settlement.", tick=tick)
        raise Refusal(message, field="settlement", citation=citation)
    inputs = (
        (Phrase("Previous settlement price"), settlement),
        (Phrase("Band") if override is None else Phrase("Band, by the exchange's notice"), rate),
        (Phrase("Tick"), tick),
    )
    return PriceBand(
        rate,
        Working(lower, Phrase("settlement × (1 − band), rounded up to a tick"), inputs, citation),
        Working(upper, Phrase("settlement × (1 + band), rounded down to a tick"), inputs, citation),
    )
