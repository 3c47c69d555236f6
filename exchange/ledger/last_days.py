"""Nobody is overdue with an amount on the day that it is first charged."""

from datetime import date

from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_DECIDE
from exchange.ledger.models import Charge, Entry, Purse


def last_day_to_pay(usual: date, raised_on: date) -> date:
    return usual if raised_on <= usual else calendar().add_working_days(raised_on, TO_DECIDE.working_days)


def last_raised_on(charge: Charge) -> date:
    rises = charge.entries.filter(effect=Entry.Effect.CHARGE, source__kind=Purse.PAYABLE)
    return rises.latest("pk").day
