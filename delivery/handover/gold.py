"""The gold that a buyer took is on record at its price, for the VAT invoice when it is taken out."""

from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver

from delivery.handover.models import Settlement
from delivery.handover.repricing import Repriced, repriced
from receipts.gold.models import Purchase
from receipts.gold.provenance import DELIVERED_UNDER
from receipts.gold.purchase_corrections import restate_purchase
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.db.records import Record

DELIVERED_UNDER.add(Settlement._meta.label_lower)


@receiver(repriced)
def restate_purchases(actor: Actor, subject: Record, sales: Sequence[Repriced], **_signal: Any) -> None:
    prices = {sale.settlement.buyer_id: sale.price for sale in sales}
    bought = Purchase.objects.filter(reference=subject.key, buyer__in=prices, state=Purchase.State.RECORDED)
    for purchase in lock(bought):
        if purchase.price != prices[purchase.buyer_id]:
            restate_purchase(actor, purchase, price=prices[purchase.buyer_id])
