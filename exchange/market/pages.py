from datetime import date

from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.calendar.current import calendar
from exchange.market.models import ListedContract, Price
from rulebook import contracts
from rulebook.working import Working
from toolkit.web.facts import Grid, derived
from toolkit.web.resources import Menu, Resource


class Prices(Resource):
    model = Price
    columns = ("contract", "day", "product", "settlement", "volume", "open_interest")
    details = ("source", "versions")
    filters = ("product", "day", "contract")
    ordering = ("-day", "contract")
    menu = Menu(menus.MARKET, 10)

    @derived(_("history"))
    @staticmethod
    def versions(price: Price) -> Grid:
        columns = {"at": _("Recorded at"), "settlement": _("Settlement price"), "source": _("Source file")}
        rows = [
            {"at": version.history_date, "settlement": version.settlement, "source": version.source}
            for version in price.history.order_by("history_id")
        ]
        return Grid(columns, rows)


class Contracts(Resource):
    model = ListedContract
    columns = ("code", "product", "last_trading_day", "last_delivery_day", "agrees_with_list")
    details = (
        "delivery_days",
        "moved_to",
        "listed_on",
        "listed_last_trading_day",
        "listed_first_delivery_day",
        "listed_last_delivery_day",
    )
    filters = ("product",)
    search = ("code",)
    ordering = ("code",)
    menu = Menu(menus.MARKET, 20)

    @derived(_("last trading day"))
    @staticmethod
    def last_trading_day(listed: ListedContract) -> Working[date]:
        return contracts.last_trading_day(contracts.Contract.parse(listed.code), calendar())

    @derived(_("delivery days"))
    @staticmethod
    def delivery_days(listed: ListedContract) -> Working[tuple[date, ...]]:
        return contracts.delivery_days(contracts.Contract.parse(listed.code), calendar())

    @derived(_("last delivery day"))
    @staticmethod
    def last_delivery_day(listed: ListedContract) -> date:
        return Contracts.delivery_days.compute(listed).value[-1]

    @derived(_("agrees with the list"))
    @staticmethod
    def agrees_with_list(listed: ListedContract) -> bool | None:
        if listed.listed_last_trading_day is None:
            return None
        days = Contracts.delivery_days.compute(listed).value
        return (Contracts.last_trading_day.compute(listed).value, days[0], days[-1]) == (
            listed.listed_last_trading_day,
            listed.listed_first_delivery_day,
            listed.listed_last_delivery_day,
        )
