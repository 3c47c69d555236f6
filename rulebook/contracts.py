"""Futures contracts and their dates."""

import re
from dataclasses import dataclass
from datetime import date, timedelta

from rulebook.calendar import FIRST_YEAR, Calendar, require_supported
from rulebook.catalog import rulebook_for
from rulebook.dates import add_months, month_end
from rulebook.errors import Refusal
from rulebook.fields import excerpt, refusals_about
from rulebook.schema import Rulebook
from rulebook.schema.contract import DayOfContractMonth
from rulebook.text import Phrase
from rulebook.working import Working

CODE = re.compile(r"([A-Za-z]{1,3})([0-9]{2})(0[1-9]|1[0-2])")


@dataclass(frozen=True, order=True)
class Contract:
    product: str
    year: int
    month: int

    @classmethod
    def parse(cls, code: str) -> "Contract":
        parts = CODE.fullmatch(code.strip())
        if parts is None:
            message = Phrase(
                "“%(code)s” is not a contract. Write the product, year and month, as in rb2610.",
                code=excerpt(code),
            )
            raise Refusal(message, field="contract")
        contract = cls(parts[1].upper(), FIRST_YEAR + int(parts[2]), int(parts[3]))
        with refusals_about("contract"):
            book = rulebook_for(contract.product, contract.first_day)
        months = book.contract.months
        if contract.month not in months.listed:
            message = Phrase(
                "%(product)s has no contract for month %(month)s. Its months are: %(months)s.",
                product=book.code,
                month=contract.month,
                months=", ".join(map(str, months.listed)),
            )
            raise Refusal(message, field="contract", citation=book.cite(months))
        return contract

    @property
    def code(self) -> str:
        return f"{self.product.lower()}{self.year % 100:02}{self.month:02}"

    @property
    def first_day(self) -> date:
        """The first day of the contract month."""
        return date(self.year, self.month, 1)

    def __str__(self) -> str:
        return self.code


def last_trading_day(contract: Contract, calendar: Calendar) -> Working[date]:
    inputs = ((Phrase("Contract"), contract.code),)
    day = calendar.moved_last_trading_day(contract.code)
    if day is None:
        with refusals_about("contract"):
            day, formula = _usual_last_day(
                rulebook_for(contract.product, contract.first_day), contract, calendar
            )
    else:
        formula = Phrase("Moved to this day by the exchange's notice")
    book = rulebook_for(contract.product, day)
    return Working(day, formula, inputs, book.cite(book.contract.last_trading_day))


def _usual_last_day(book: Rulebook, contract: Contract, calendar: Calendar) -> tuple[date, Phrase]:
    rule = book.contract.last_trading_day
    if isinstance(rule, DayOfContractMonth):
        formula = Phrase("Day %(day)s of the contract month, or the next trading day", day=rule.day)
        return calendar.trading_day_on_or_after(contract.first_day.replace(day=rule.day)), formula
    formula = Phrase("The last trading day of the month before the contract month")
    return calendar.trading_day_on_or_before(contract.first_day - timedelta(days=1)), formula


def delivery_days(contract: Contract, calendar: Calendar) -> Working[tuple[date, ...]]:
    last = last_trading_day(contract, calendar).value
    book = rulebook_for(contract.product, last)
    rule = book.contract.delivery_days
    # Trading days, whichever calendar the deadlines follow (R1).
    with refusals_about("contract"):
        days = tuple(calendar.add_trading_days(last, n) for n in range(1, rule.days + 1))
    inputs = ((Phrase("Last trading day"), last), (Phrase("Number of delivery days"), rule.days))
    return Working(days, Phrase("The trading days that follow the last trading day"), inputs, book.cite(rule))


def nearest_contract(product: str, day: date, calendar: Calendar) -> Contract:
    """The nearest month still trading on that day."""
    book = rulebook_for(product, require_supported(day))
    # Last month's contract can outlive its month by notice or closure. The calendar's first has no past.
    month = max(add_months(day, -1), min(day, date(FIRST_YEAR, 2, 1)))
    with refusals_about("day"):
        while True:
            contract = Contract(book.code, month.year, month.month)
            if (
                month.month in book.contract.months.listed
                and last_trading_day(contract, calendar).value >= day
            ):
                return contract
            month = require_supported(add_months(month, 1))


def month_before_delivery(contract: Contract, months: int) -> date:
    """The first day of that month. The delivery month is 0."""
    return add_months(contract.first_day, -months)


def trading_day_of_month(contract: Contract, calendar: Calendar, months_before: int, number: int = 1) -> date:
    with refusals_about("contract"):
        first = calendar.trading_day_on_or_after(month_before_delivery(contract, months_before))
        return calendar.add_trading_days(first, number - 1)


def last_trading_day_of_month(contract: Contract, calendar: Calendar, months_before: int) -> date:
    month = month_before_delivery(contract, months_before)
    with refusals_about("contract"):
        return calendar.trading_day_on_or_before(month_end(month.year, month.month))
