"""The sections of the navigation, in order."""

from django.utils.translation import gettext_lazy as _

GOODS = _("Goods")
DELIVERY = _("Delivery")
DISPUTES = _("Disputes")
MONEY = _("Money")
REPORTS = _("Reports")
MARKET = _("Market")
REGISTER = _("Register")
SECTIONS = (GOODS, DELIVERY, DISPUTES, MONEY, REPORTS, MARKET, REGISTER)
