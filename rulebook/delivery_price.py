"""The price at which an expired contract is delivered."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from rulebook.calendar import Calendar
from rulebook.contracts import Contract, last_trading_day
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.numbers import to_fen
from rulebook.schema import Rulebook
from rulebook.schema.contract import MeanOfTradedDays
from rulebook.text import Phrase
from rulebook.working import Citation, Working


@dataclass(frozen=True)
class DayPrice:
    """A day's settlement. A volume of None is unknown, which is not the same as no trades."""

    day: date
    settlement: Decimal
    volume: int | None = None


def delivery_price(
    book: Rulebook, calendar: Calendar, contract: Contract, days: Iterable[DayPrice]
) -> Working[Decimal]:
    """`days` are the contract's prices in any order. Those that the rule does not reach are ignored."""
    rule = book.contract.price_basis
    citation = book.cite(rule, readings=("R15",) if isinstance(rule, MeanOfTradedDays) else ())
    last = last_trading_day(contract, calendar).value
    prices: dict[date, DayPrice] = {}
    for price in days:
        if prices.setdefault(price.day, price) != price:
            raise Refusal(
                Phrase("%(day)s is given twice, with different figures.", day=price.day), field="days"
            )
    if isinstance(rule, MeanOfTradedDays):
        traded = _traded_days(calendar, contract, prices, last, rule.days, citation)
        return Working(
            to_fen(sum((price.settlement for price in traded), Decimal(0)) / rule.days),
            Phrase("The mean settlement price of the last %(days)s days with trades", days=rule.days),
            tuple(
                (Phrase("Settlement price on %(day)s", day=price.day), price.settlement) for price in traded
            ),
            citation,
        )
    if last not in prices:
        message = Phrase(
            "%(contract)s has no settlement price for its last trading day, %(day)s.",
            contract=contract,
            day=last,
        )
        raise Refusal(message, field="days", citation=citation)
    formula = Phrase("The settlement price of the last trading day")
    return Working(prices[last].settlement, formula, ((Phrase("Last trading day"), last),), citation)


def _traded_days(
    calendar: Calendar,
    contract: Contract,
    prices: dict[date, DayPrice],
    last: date,
    needed: int,
    citation: Citation,
) -> list[DayPrice]:
    traded: list[DayPrice] = []
    missing: list[date] = []
    unknown: list[date] = []
    earliest = min([last, *prices])
    day = last
    # A day that we know nothing of may have had trades, so only so many of them are surely needed.
    while day >= earliest and len(traded) + len(missing) + len(unknown) < needed:
        if day not in prices:
            missing.append(day)
        elif prices[day].volume is None:
            unknown.append(day)
        elif prices[day].volume:
            traded.append(prices[day])
        day = calendar.add_trading_days(day, -1)
    messages = []
    if missing:
        messages.append(
            Phrase(
                "%(contract)s has no settlement price for %(days)s.", contract=contract, days=_listed(missing)
            )
        )
    if unknown:
        messages.append(
            Phrase(
                "%(contract)s has no volume for %(days)s, so it is not known whether it traded.",
                contract=contract,
                days=_listed(unknown),
            )
        )
    if len(traded) + len(missing) + len(unknown) < needed:
        messages.append(
            Phrase(
                "%(contract)s needs %(needed)s days with trades, and its prices hold %(found)s. "
                "Add those of %(day)s and the trading days before it.",
                contract=contract,
                needed=needed,
                found=len(traded),
                day=day,
            )
        )
    refuse_if_any(Problem(message, "days", citation) for message in messages)
    return traded[::-1]


def _listed(days: list[date]) -> str:
    return ", ".join(map(str, sorted(days)))
