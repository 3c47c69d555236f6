"""A finished EFP follows a corrected price, premium or tax rate."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from delivery.efp import terms
from delivery.efp.models import Efp
from delivery.efp.services import HIGHEST_PRICE, THE_BUYER, THE_SELLER, State, efps
from delivery.handover.repricing import clearers_under, reprice, tell_why_not
from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.market.prices import prices_changed
from exchange.participants.access import EXCHANGE
from exchange.participants.models import Participant, the_exchange
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.forms.fields import MoneyField
from warehouses.tariffs.models import Premium, Published, TaxRate
from warehouses.tariffs.services import figure_changed


def _reprice_those_finished(actor: Actor, **where: Any) -> None:
    for efp in lock(Efp.objects.filter(state=State.COMPLETED, **where)):
        try:
            reprice(actor, efp, terms.pricing_of(actor, efp))
        except Refusal as refusal:
            tell_why_not(actor, efp, refusal)


@receiver(prices_changed)
def follow_prices(actor: Actor, days: set[date], **_signal: Any) -> None:
    _reprice_those_finished(actor, bonded=True, applied_on__gt=min(days))


@receiver(figure_changed, sender=Premium)
@receiver(figure_changed, sender=TaxRate)
def follow_figures(actor: Actor, figure: Published, **_signal: Any) -> None:
    _reprice_those_finished(actor, product=figure.product, applied_on__gte=figure.effective_from)


class PriceForm(CorrectionForm):
    edits = True

    price = MoneyField(label=_("Agreed price a unit (CNY)"), max_value=HIGHEST_PRICE)


def _costs(efp: Efp, inputs: dict[str, Any]) -> Participant:
    """No side can spend its member's reserve, or change the terms that the exchange approved."""
    if efp.through_exchange or efp.state == State.APPROVED:
        return the_exchange()
    return efp.buyer if inputs["price"] > efp.price else efp.owner


@correction(
    efps,
    _("Correct the price"),
    name="correct-price",
    by=THE_SELLER | THE_BUYER | EXCHANGE,
    states=(State.APPROVED, State.COMPLETED),
    form=PriceForm,
    costs=_costs,
    help=_(
        "The exchange decides. Once the two sides have settled directly, the side that it costs can agree."
    ),
)
def correct_price(actor: Actor, efp: Efp, asked: Correction, *, price: Decimal) -> None:
    if price == efp.price:
        raise Refusal(Phrase("That is what is recorded."), field="price")
    if efp.paid_on and efp.state == State.APPROVED:
        raise Refusal(Phrase("The payment is already reported."))
    efp.price = price
    asked.told.add(*clearers_under(efp))
    reprice(actor, efp, terms.pricing_of(actor, efp))
