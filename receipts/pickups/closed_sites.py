"""A closed site takes no new pickup. Those already applied for go on."""

from typing import Any

from django.db.models.signals import pre_save
from django.dispatch import receiver

from receipts.pickups.models import Pickup
from toolkit.actors import current_actor
from warehouses.facilities.services import require_open


@receiver(pre_save, sender=Pickup)
def refuse_a_closed_site(instance: Pickup, **_signal: Any) -> None:
    if instance._state.adding and instance.site:
        require_open(current_actor(), instance.site)
