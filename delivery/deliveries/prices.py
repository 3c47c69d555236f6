"""The delivery price: worked out from imported prices, unless the exchange has published one (R15)."""

from dataclasses import dataclass
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from delivery.deliveries.models import Delivery
from delivery.deliveries.opening import deliveries
from delivery.handover.pricing import Pricing
from exchange.calendar.current import calendar
from exchange.market.models import Price
from exchange.participants.access import EXCHANGE
from rulebook.bonded import needs_taxes
from rulebook.delivery_price import DayPrice, delivery_price
from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField

HIGHEST_PRICE = Decimal(10_000_000)


def price_of(delivery: Delivery) -> Working[Decimal]:
    """Refuses, naming the days, if the imported prices do not settle it."""
    return delivery.final_price or latest_price(delivery)


def latest_price(delivery: Delivery) -> Working[Decimal]:
    """By what is known now, whatever it was settled at."""
    if published := delivery.published_price:
        return published
    rows = Price.objects.filter(contract=delivery.contract).values_list("day", "settlement", "volume")
    return delivery_price(delivery.book, calendar(), delivery.future, [DayPrice(*row) for row in rows])


class PublishForm(ActionForm):
    price = MoneyField(label=_("Delivery price (CNY a unit)"), max_value=HIGHEST_PRICE)
    bonded_price = MoneyField(
        label=_("Bonded delivery price (CNY a unit)"),
        required=False,
        max_value=HIGHEST_PRICE,
        help_text=_("Left empty, it is derived from the delivery price."),
    )
    notice = forms.CharField(label=_("Notice"), max_length=100)


@deliveries.action(
    _("Publish a price"),
    done=_("Delivery price published"),
    by=EXCHANGE,
    states=(Delivery.State.OPEN,),
    form=PublishForm,
    help=_("It overrides the price worked out from the imported settlement prices."),
    remedy=put_right_by("publish-price", "correct-price"),
)
def publish_price(
    actor: Actor, delivery: Delivery, *, price: Decimal, notice: str, bonded_price: Decimal | None = None
) -> None:
    set_published_price(delivery, price, bonded_price, notice)


def set_published_price(
    delivery: Delivery, price: Decimal, bonded_price: Decimal | None, notice: str
) -> None:
    book = delivery.book
    if bonded_price and not (book.settlement.bonded and needs_taxes(book)):
        message = Phrase("%(product)s has no separate bonded price.", product=book.code)
        raise Refusal(message, field="bonded_price", citation=book.cite(book.contract.delivery))
    citation = book.cite(book.contract.price_basis, readings=("R15",))
    inputs = ((Phrase("Notice"), notice),)
    delivery.published_price = Working(price, Phrase("Published by the exchange"), inputs, citation)
    delivery.published_bonded_price = bonded_price


def pricing_at(delivery: Delivery, price: Decimal) -> Pricing:
    return Pricing(
        delivery.product, delivery.first_day, price, published_bonded=delivery.published_bonded_price
    )


@dataclass(frozen=True)
class Announced:
    """Both prices of an expired contract. `missing` says why one cannot be given yet."""

    price: Working[Decimal] | None = None
    bonded_price: Working[Decimal] | None = None
    missing: str = ""


def announced(delivery: Delivery) -> Announced:
    """The delivery need not be saved: a contract that nobody delivers has its prices too."""
    price = None
    try:
        price = price_of(delivery)
        bonded = pricing_at(delivery, price.value).bonded_price() if delivery.book.settlement.bonded else None
    except Refusal as refusal:
        return Announced(price, missing=str(refusal))
    return Announced(price, bonded)
