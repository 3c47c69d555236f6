"""The days that govern an exchange of futures for physicals."""

from datetime import date

from rulebook.calendar import Calendar
from rulebook.contracts import Contract, last_trading_day
from rulebook.periods import deadline
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from rulebook.working import Working


def last_day(book: Rulebook, calendar: Calendar, contract: Contract) -> Working[date]:
    """The last day on which an EFP may be applied for."""
    rule = book.settlement.efp_close
    last = last_trading_day(contract, calendar).value
    return Working(
        calendar.add_trading_days(last, -rule.trading_days_before_last),
        Phrase("%(days)s trading days before the last trading day", days=rule.trading_days_before_last),
        ((Phrase("Last trading day"), last),),
        book.cite(rule),
    )


def bonded_price_day(book: Rulebook, calendar: Calendar, applied: date) -> Working[date] | None:
    """The day whose settlement prices bonded warrants, in place of an agreed price."""
    rule = book.settlement.efp_bonded_price
    if rule is None:
        return None
    formula = Phrase("The trading day before the application")
    inputs = ((Phrase("Day of the application"), applied),)
    return Working(calendar.add_trading_days(applied, -1), formula, inputs, book.cite(rule))


def exchange_day(book: Rulebook, calendar: Calendar, applied: date) -> Working[date] | None:
    """Where the rulebook sets one, the day by which money and warrants change hands, at the rule's `hour`."""
    rule = book.settlement.efp_exchange
    if rule is None:
        return None
    return deadline(book, calendar, rule, applied, label=Phrase("Day of the application"), field="applied")
