"""Exchange staff keep the register of brands."""

from datetime import date

from django import forms
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE
from exchange.products import ProductField
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actions.process import Process
from toolkit.actions.remedies import (
    DO_IT_AGAIN,
    put_right_by,
)
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField
from warehouses.brands.models import Brand, Listing, Standing, spelling

brands = Process(Brand)
listing_changed = Signal()
"""Sent with `actor` and `brand`, inside the action."""
OFF_THE_LIST = (Standing.SUSPENDED, Standing.REMOVED)


class ListingForm(ActionForm):
    standing = forms.ChoiceField(label=_("Standing"), choices=Standing, initial=Standing.REGISTERED)
    effective_from = DayField(label=_("Effective from"), initial=clock.today)
    notice = forms.CharField(label=_("Notice"), max_length=120, required=False)


class BrandForm(ListingForm):
    field_order = ["product", "producer", "name"]

    product = ProductField()
    producer = forms.CharField(label=_("Producer"), max_length=120)
    name = forms.CharField(
        label=_("Brand"),
        max_length=60,
        required=False,
        help_text=_("Empty if the goods carry no brand name."),
    )


@brands.start(
    _("Add a brand"),
    done=_("Brand added"),
    by=EXCHANGE,
    form=BrandForm,
    remedy=put_right_by("set-standing"),
)
def register_brand(
    actor: Actor,
    *,
    product: str,
    producer: str,
    name: str = "",
    standing: str = Standing.REGISTERED,
    effective_from: date,
    notice: str = "",
) -> Brand:
    _require_list(product, standing, effective_from)
    brand, is_new = Brand.objects.get_or_create(
        product=product, spelling=spelling(producer, name), defaults={"producer": producer, "name": name}
    )
    if not is_new:
        raise Refusal(Phrase("%(brand)s is already in the register.", brand=brand), field="name")
    Listing.objects.create(brand=brand, standing=standing, effective_from=effective_from, notice=notice)
    listing_changed.send(Brand, actor=actor, brand=brand)
    return brand


@brands.action(
    _("Change its standing"),
    done=_("Standing changed"),
    by=EXCHANGE,
    form=ListingForm,
    help=_("Suspend, restore or strike off the brand from a day. Warrants already issued stay as they are."),
    remedy=DO_IT_AGAIN,
)
def set_standing(
    actor: Actor, brand: Brand, *, standing: str, effective_from: date, notice: str = ""
) -> None:
    _require_list(brand.product, standing, effective_from)
    Listing.objects.update_or_create(
        brand=brand, effective_from=effective_from, defaults={"standing": standing, "notice": notice}
    )
    listing_changed.send(Brand, actor=actor, brand=brand)


def _require_list(product: str, standing: str, day: date) -> None:
    book = rulebook_for(product, day)
    lists = {name for rule in book.goods.brands for name in rule.lists}
    if not lists:
        raise Refusal(Phrase("%(product)s has no list of brands.", product=product), field="product")
    if standing not in (*lists, *OFF_THE_LIST):
        message = Phrase("%(product)s has no list of this kind.", product=product)
        raise Refusal(message, field="standing", citation=book.cite(*book.goods.brands))
