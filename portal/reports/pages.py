from django.utils.translation import gettext_lazy as _

from exchange import menus
from exchange.participants.access import HOLDING_ROLES, Role
from portal.reports.forms import HoldingsForm, MovementForm, StatementForm, StockForm
from portal.reports.holdings import holdings_report
from portal.reports.serving import Report
from portal.reports.statements import statement
from portal.reports.stock import daily_report, weekly_report
from portal.reports.stock_movement import stock_movement
from toolkit.web.resources import Menu

WITH_GOODS = (Role.EXCHANGE, Role.WAREHOUSE, *HOLDING_ROLES)

Report("daily-warrants", _("Daily warrant report"), StockForm, daily_report).serve(
    Menu(menus.REPORTS, 10, WITH_GOODS)
)
Report("weekly-stock", _("Weekly stock report"), StockForm, weekly_report).serve(
    Menu(menus.REPORTS, 20, WITH_GOODS)
)
Report("stock-movement", _("Daily stock movement report"), MovementForm, stock_movement).serve(
    Menu(menus.REPORTS, 25, (Role.EXCHANGE, Role.WAREHOUSE))
)
Report("holdings", _("Holdings on a day"), HoldingsForm, holdings_report).serve(
    Menu(menus.REPORTS, 30, WITH_GOODS)
)
Report("statement", _("Account statement"), StatementForm, statement).serve(Menu(menus.REPORTS, 40))
