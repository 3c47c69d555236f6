from decimal import Decimal

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from toolkit.db.fields import QuantityField
from toolkit.web.facts import derived
from warehouses.tariffs.models import Published


class RateNotice(Published):
    """A figure that the exchange sets by notice, for a product or one of its contracts."""

    slug = "rate-notices"

    class Kind(models.TextChoices):
        MARGIN = "margin", _("Margin")
        BAND = "band", _("Price band")
        CLIENT_LIMIT = "client_limit", _("Position limit of a client")
        MEMBER_LIMIT = "member_limit", _("Position limit of a non-broker member")
        BROKER_LIMIT = "broker_limit", _("Position limit of a broker member")
        INVOICE_MARGIN = "invoice", _("Invoice margin")

    PERCENTAGES = (Kind.MARGIN, Kind.BAND, Kind.INVOICE_MARGIN)

    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    contract = models.CharField(_("contract"), max_length=8, blank=True)
    figure = QuantityField(_("figure"))
    effective_through = models.DateField(_("effective through"), null=True)

    class Meta:
        verbose_name = _("rate notice")
        verbose_name_plural = _("rate notices")
        constraints = [
            models.CheckConstraint(condition=Q(figure__gte=0), name="noticed_figure_not_negative"),
            models.CheckConstraint(
                condition=Q(effective_through=None) | Q(effective_through__gte=F("effective_from")),
                name="notice_ends_after_it_starts",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.contract or self.product} · {self.get_kind_display()} · {self.effective_from}"

    @property
    def unit(self) -> str:
        return "%" if self.kind in self.PERCENTAGES else str(_("lots"))

    @property
    def fraction(self) -> Decimal:
        return self.figure / 100

    @derived(_("unit"))
    def measure(self) -> str:
        return self.unit
