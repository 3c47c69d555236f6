"""Keeps one open case for each holder's expired warrants of a product at a factory (R25)."""

from django.db import transaction
from django.db.models import Sum
from django.utils.translation import gettext_lazy as _

from receipts.agreements.models import ExpiredLot, free_expired_warrants
from receipts.warrants import expiry  # noqa: F401 (so that its nightly step runs before this one's)
from toolkit.actions.hooks import nightly
from toolkit.actions.process import Process
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.timeline import record
from warehouses.facilities.models import Facility

lots = Process(ExpiredLot, ends=(ExpiredLot.State.CLOSED,))


@transaction.atomic
def review_lot(actor: Actor, owner_id: int, facility_id: int, product: str) -> None:
    lock(Facility.objects.filter(pk=facility_id))
    place = {"facility_id": facility_id, "product": product}
    quantity = free_expired_warrants().filter(holder=owner_id, **place).aggregate(all=Sum("quantity"))["all"]
    pending = ExpiredLot.objects.filter(owner=owner_id, state__in=ExpiredLot.PENDING, **place).first()
    if pending:
        with lots.changing(actor, pending) as lot:
            if quantity:
                lot.quantity = quantity
            else:
                close(actor, lot)
    elif quantity:
        lot = ExpiredLot(owner_id=owner_id, quantity=quantity, opened_on=actor.day, **place)
        lots.open(actor, lot, _("The warrants have expired. The factory still owes their goods."))


def close(actor: Actor, lot: ExpiredLot) -> None:
    lot.state = ExpiredLot.State.CLOSED
    record(actor, lot, _("Closed: none of its warrants is free any more"))


@nightly
def list_expired_lots(night: Actor) -> None:
    """Whatever left them so: expiry, moving in, or the end of a pledge or an application."""
    held = free_expired_warrants().values_list("holder", "facility", "product").annotate(Sum("quantity"))
    listed = ExpiredLot.objects.filter(state__in=ExpiredLot.PENDING)
    changed = set(held.order_by()) ^ set(listed.values_list("owner", "facility", "product", "quantity"))
    for lot in sorted({row[:3] for row in changed}):
        review_lot(night, *lot)
