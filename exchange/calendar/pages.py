from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.calendar.current import calendar
from exchange.calendar.models import CalendarYear, Closure
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource

SATURDAY = 5


def _closed_weekdays(year: CalendarYear) -> Grid:
    ordinals = range(date(year.year, 1, 1).toordinal(), date(year.year + 1, 1, 1).toordinal())
    days = (day for day in map(date.fromordinal, ordinals) if day.weekday() < SATURDAY)
    rows = [
        {"day": day, "weekday": date_format(day, "l")} for day in days if not calendar().is_trading_day(day)
    ]
    return Grid({"day": _("Day"), "weekday": _("Weekday")}, rows)


class Years(Resource):
    model = CalendarYear
    columns = ("year", "state")
    details = ("closed_weekdays",)
    ordering = ("year",)
    menu = Menu(menus.MARKET, 30)

    closed_weekdays = derived(_("closed weekdays"))(_closed_weekdays)


class Closures(Resource):
    model = Closure
    columns = ("day", "reason", "in_force")
    ordering = ("-day",)
    menu = Menu(menus.MARKET, 40)
