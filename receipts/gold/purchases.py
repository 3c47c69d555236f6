"""Gold bought through delivery, on record at its price."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import EXCHANGE, HOLDING_ROLES
from exchange.participants.forms import PartyField
from exchange.participants.models import Participant
from exchange.products import ProductField
from receipts.gold.models import BoughtWarrant, Purchase
from receipts.gold.provenance import Route, tenures
from receipts.warrants.models import Warrant
from rulebook.catalog import product_codes, rulebook_for
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, MoneyField, QuantityField, ReasonForm
from toolkit.forms.selection import SelectionField, name_some

State = Purchase.State
purchases = Process(Purchase, ends=State.values)


def bullion_products(day: date) -> list[str]:
    return [code for code in product_codes() if rulebook_for(code, day).bullion]


def bought_warrants_field() -> SelectionField:
    return SelectionField(
        Warrant,
        label=_("Warrants that the buyer took"),
        required=False,
        help_text=_("Name them, so that its other gold never uses this purchase up."),
    )


class PurchaseForm(ActionForm):
    buyer = PartyField(*HOLDING_ROLES, label=_("Buyer"))
    product = ProductField()
    delivered_on = DayField(label=_("Delivered on"))
    quantity = QuantityField(label=_("Standard weight (g)"))
    price = MoneyField(label=_("Delivery price (CNY/g)"), max_value=Decimal(1_000_000))
    reference = forms.CharField(label=_("Delivery statement"), max_length=60)
    warrants = bought_warrants_field()

    def prepare(self) -> None:
        field, codes = self.choices_of("product"), bullion_products(self.actor.day)
        field.choices, field.initial = [choice for choice in field.choices if choice[0] in codes], codes[0]


@purchases.start(
    _("Record a purchase"),
    done=_("Recorded"),
    by=EXCHANGE,
    form=PurchaseForm,
    remedy=put_right_by("correct", "void"),
)
def record_purchase(
    actor: Actor,
    *,
    buyer: Participant,
    product: str,
    delivered_on: date,
    quantity: Decimal,
    price: Decimal,
    reference: str,
    warrants: Sequence[Warrant] = (),
) -> Purchase:
    """Contract delivery and EFP call this for each buyer, as the exchange or as SYSTEM."""
    purchase = Purchase(
        buyer=lock_one(buyer),
        product=product,
        delivered_on=delivered_on,
        quantity=quantity,
        remaining=quantity,
        price=price,
        reference=reference,
    )
    refuse_if_any(purchase_problems(actor, purchase))
    purchase.save()
    if warrants:
        name_warrants(purchase, warrants)
    return purchase


def name_warrants(purchase: Purchase, warrants: Sequence[Warrant]) -> None:
    """In place of any that the locked purchase named before."""
    purchase.named.all().delete()
    theirs = Warrant.objects.filter(
        pk__in=[one.pk for one in warrants], holder=purchase.buyer_id, product=purchase.product
    )
    found = tenures(purchase.buyer_id, theirs)
    problems = []
    if others := sorted(set(warrants) - {one.warrant for one in found}, key=str):
        problems.append(Phrase("%(warrants)s: not the buyer's gold.", warrants=name_some(others)))
    if taken := [one.warrant for one in found if one.route == Route.DELIVERY]:
        problems.append(Phrase("%(warrants)s: already from another delivery.", warrants=name_some(taken)))
    if sum(one.quantity for one in warrants) > purchase.quantity:
        problems.append(Phrase("These are more than the %(quantity)s g bought.", quantity=purchase.quantity))
    refuse_if_any(Problem(message, "warrants") for message in problems)
    BoughtWarrant.objects.bulk_create(
        BoughtWarrant(purchase=purchase, warrant=one.warrant, since=one.since) for one in found
    )


def purchase_problems(actor: Actor, purchase: Purchase) -> Iterator[Problem]:
    book = rulebook_for(purchase.product, purchase.delivered_on)
    if not book.bullion:
        yield Problem(Phrase("Only purchases of gold are kept here."), "product")
    if purchase.buyer.natural_person and (rule := book.contract.bars_natural_persons):
        yield Problem(Phrase("A natural person cannot take delivery."), "buyer", book.cite(rule))
    if purchase.delivered_on > actor.day:
        yield Problem(Phrase("The day must be %(today)s or earlier.", today=actor.day), "delivered_on")
    if purchase.quantity <= 0 or purchase.quantity % book.warrant.quantity:
        message = Phrase("Give a multiple of %(size)s %(unit)s.", size=book.warrant.quantity, unit=book.unit)
        yield Problem(message, "quantity", book.cite(book.warrant))
    twins = Purchase.objects.filter(buyer=purchase.buyer, reference=purchase.reference, state=State.RECORDED)
    if twin := twins.exclude(number=purchase.number).first():
        yield Problem(Phrase("This statement is already recorded as %(twin)s.", twin=twin), "reference")


def _require_unused(_actor: Actor, purchase: Purchase) -> None:
    if purchase.remaining != purchase.quantity:
        raise Refusal(Phrase("Gold has already been taken out or sold against this purchase."))


@purchases.action(
    _("Void"),
    done=_("Voided"),
    by=EXCHANGE,
    states=(State.RECORDED,),
    form=ReasonForm,
    check=_require_unused,
    danger=True,
    remedy=put_right_by("new"),
)
def void(actor: Actor, purchase: Purchase, *, reason: str) -> None:
    purchase.state, purchase.remaining = State.VOID, Decimal(0)
