from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.products import OfProduct
from toolkit.db.fields import MoneyField
from toolkit.db.records import Public, Tracked


class Price(Public, OfProduct, Tracked):
    slug = "prices"

    day = models.DateField(_("day"), db_index=True)
    contract = models.CharField(_("contract"), max_length=8)
    settlement = MoneyField(_("settlement price"))
    volume = models.BigIntegerField(_("volume"), null=True)
    open_interest = models.BigIntegerField(_("open interest"), null=True)
    source = models.CharField(_("source file"), max_length=255)

    class Meta:
        verbose_name = _("price")
        verbose_name_plural = _("prices")
        constraints = [
            models.UniqueConstraint(fields=["contract", "day"], name="one_price_a_contract_and_day"),
            models.CheckConstraint(condition=models.Q(settlement__gt=0), name="price_is_positive"),
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.day}"


class ListedContract(Public, OfProduct, Tracked):
    """Deadlines use the computed dates. Those in the exchange's list are kept to compare them with."""

    slug = "contracts"
    key_field = "code"

    code = models.CharField(_("contract"), max_length=8, unique=True)
    listed_on = models.DateField(_("listed on"), null=True)
    listed_last_trading_day = models.DateField(_("last trading day in the list"), null=True)
    listed_first_delivery_day = models.DateField(_("first delivery day in the list"), null=True)
    listed_last_delivery_day = models.DateField(_("last delivery day in the list"), null=True)
    moved_to = models.DateField(_("last trading day moved to"), null=True)

    class Meta:
        verbose_name = _("contract")
        verbose_name_plural = _("contracts")
