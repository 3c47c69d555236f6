"""Gold bought through delivery, used up last in, first out as it is taken out or sold on."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _
from simple_history.utils import bulk_update_with_history

from exchange.participants.access import EXCHANGE, HOLDING_ROLES
from exchange.participants.forms import PartyField
from exchange.participants.models import Participant
from exchange.products import ProductField
from receipts.gold.models import Draw, Purchase
from receipts.outbound.models import Outbound
from receipts.warrants.journal import title_passed
from rulebook.catalog import product_codes, rulebook_for
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.locking import lock, lock_one
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, MoneyField, QuantityField, ReasonForm
from toolkit.timeline import record

State = Purchase.State
purchases = Process(Purchase, ends=State.values)


def bullion_products(day: date) -> list[str]:
    return [code for code in product_codes() if rulebook_for(code, day).bullion]


class PurchaseForm(ActionForm):
    buyer = PartyField(*HOLDING_ROLES, label=_("Buyer"))
    product = ProductField()
    delivered_on = DayField(label=_("Delivered on"))
    quantity = QuantityField(label=_("Standard weight (g)"))
    price = MoneyField(label=_("Delivery price (CNY/g)"), max_value=Decimal(1_000_000))
    reference = forms.CharField(label=_("Delivery statement"), max_length=60)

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
    return purchase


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


def draw_on_purchases(outbound: Outbound) -> list[Draw]:
    """Cover as much of a locked outbound as the purchases made by its notice day can, the latest first."""
    drawn = list(outbound.draws.select_related("purchase").order_by("pk"))
    wanted = outbound.quantity - sum(draw.quantity for draw in drawn)
    assert outbound.notified_on
    used = _use_up(outbound.owner_id, outbound.product, wanted, outbound.notified_on)
    return drawn + Draw.objects.bulk_create(
        Draw(outbound=outbound, purchase=purchase, quantity=taken) for purchase, taken in used.items()
    )


def give_back(draws: QuerySet[Draw]) -> None:
    used = {one.pk: one for one in lock(Purchase.objects.filter(pk__in=draws.values("purchase")))}
    for draw in draws:
        used[draw.purchase_id].remaining += draw.quantity
    bulk_update_with_history(list(used.values()), Purchase, ["remaining"])
    draws.delete()


@receiver(title_passed)
def follow_a_resale(actor: Actor, parted_with: Mapping[tuple[int, str], Decimal], **_signal: Any) -> None:
    """Gold that its buyer no longer holds can never go on that buyer's invoice."""
    for (holder_id, product), quantity in sorted(parted_with.items()):
        if rulebook_for(product, actor.day).bullion:
            for purchase, taken in _use_up(holder_id, product, quantity, actor.day).items():
                record(actor, purchase, Phrase("%(quantity)s g passed to another holder", quantity=taken))


def _use_up(buyer_id: int, product: str, wanted: Decimal, day: date) -> dict[Purchase, Decimal]:
    unused = Purchase.objects.filter(buyer=buyer_id, product=product, delivered_on__lte=day, remaining__gt=0)
    used = {}
    for purchase in sorted(lock(unused), key=lambda one: (one.delivered_on, one.pk), reverse=True):
        if taken := min(wanted, purchase.remaining):
            purchase.remaining -= taken
            wanted -= taken
            used[purchase] = taken
    bulk_update_with_history(list(used), Purchase, ["remaining"])
    return used
