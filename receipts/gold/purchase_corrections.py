"""A purchase that was mistyped, even after gold has been taken out or sold against it."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.participants.access import EXCHANGE, party
from receipts.gold.drawing import draw_on_purchases, give_back
from receipts.gold.invoices import follow_a_correction
from receipts.gold.models import Purchase
from receipts.gold.purchases import State, bought_warrants_field, name_warrants, purchase_problems, purchases
from receipts.outbound.application import outbounds
from receipts.outbound.contesting import FactsForm
from receipts.outbound.models import Outbound
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.fields import DayField, MoneyField, QuantityField


def restate_purchase(
    actor: Actor, purchase: Purchase, *, warrants: Sequence[Warrant] = (), **facts: Any
) -> None:
    """Give a locked purchase new facts, and save it. A quantity of 0 voids it. Its invoices follow."""
    drawing = list(
        Outbound.objects.filter(pk__in=purchase.draws.values("outbound")).order_by("notified_on", "pk")
    )
    give_back(purchase.draws.all())
    purchase.refresh_from_db()
    sold = purchase.quantity - purchase.remaining
    if facts.get("quantity") == 0:
        purchase.state, purchase.remaining = State.VOID, Decimal(0)
    else:
        for name, value in facts.items():
            setattr(purchase, name, value)
        purchase.remaining = max(purchase.quantity - sold, Decimal(0))
        refuse_if_any(purchase_problems(actor, purchase))
        if warrants:
            name_warrants(purchase, warrants)
    purchase.save()
    for given in drawing:
        with outbounds.changing(actor, given) as outbound:
            draw_on_purchases(actor, outbound)
            follow_a_correction(actor, outbound)
    purchase.refresh_from_db()


class PurchaseFactsForm(FactsForm):
    delivered_on = DayField(label=_("Delivered on"), required=False)
    quantity = QuantityField(
        label=_("Standard weight (g)"),
        required=False,
        min_value=Decimal(0),
        help_text=_("Give 0 if this buyer made no such purchase."),
    )
    price = MoneyField(label=_("Delivery price (CNY/g)"), required=False, max_value=Decimal(1_000_000))
    warrants = bought_warrants_field()


@correction(
    purchases,
    _("Correct the purchase"),
    name="correct",
    by=party(Phrase("the buyer or its member"), "buyer") | EXCHANGE,
    states=(State.RECORDED,),
    form=PurchaseFactsForm,
    help=_("Fill in only what was wrong. The exchange decides, and the VAT invoices follow."),
)
def correct_purchase(
    actor: Actor,
    purchase: Purchase,
    asked: Correction,
    *,
    warrants: Sequence[Warrant] = (),
    **given: date | Decimal | None,
) -> None:
    facts = {name: value for name, value in given.items() if value not in (None, getattr(purchase, name))}
    if not (facts or warrants):
        raise Refusal(Phrase("That is what is recorded."))
    restate_purchase(actor, purchase, warrants=warrants, **facts)
