"""The description of goods that an arrival, an issue and a warrant all carry."""

from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext_lazy as _

from exchange.products import OfProduct, Origin
from toolkit.forms.base import ActionForm

GOODS_FIELDS = ("origin", "bonded", "producer", "brand", "grade", "size", "goods_date")
PAPERS_ON_QUALITY = (
    "quality_certificate",
    "inspection_report",
    "commodity_inspection",
    "loading_port_inspection",
    "blended_fuel_inspection",
)
"""The keys of the rule files' documents that follow the goods to later holders. No other kind does."""


class Goods(OfProduct):
    origin = models.CharField(_("origin"), max_length=10, choices=Origin, default=Origin.DOMESTIC)
    bonded = models.BooleanField(_("bonded"), default=False)
    producer = models.CharField(_("producer"), max_length=120, blank=True)
    brand = models.CharField(_("brand"), max_length=60, blank=True)
    grade = models.CharField(_("grade"), max_length=60, blank=True)
    size = models.CharField(_("size"), max_length=60, blank=True)
    goods_date = models.DateField(_("goods date"), null=True)
    """The earliest production date or, for some imports, the date that the rulebook names instead."""

    class Meta:
        abstract = True

    def goods(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("product", *GOODS_FIELDS)}


class GoodsForm(ActionForm):
    producer = forms.CharField(label=_("Producer"), max_length=120, required=False)
    brand = forms.CharField(label=_("Brand"), max_length=60, required=False)
    grade = forms.CharField(label=_("Grade"), max_length=60, required=False)
