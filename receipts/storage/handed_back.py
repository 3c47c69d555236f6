"""Whoever was given warrants by mistake pays no storage for them."""

from datetime import date
from typing import Any

from django.dispatch import receiver

from exchange.participants.models import Participant
from receipts.storage.models import Cover
from receipts.warrants.undoing import handed_back
from toolkit.actors import Actor


@receiver(handed_back)
def move_the_days(actor: Actor, payer: Participant, since: dict[int, date], **_signal: Any) -> None:
    for key, first in since.items():
        Cover.objects.filter(warrant=key, first__gte=first, first__lte=actor.day).update(payer=payer)
    Cover.objects.bulk_create(
        Cover(warrant_id=key, payer=payer, first=first, last=actor.day)
        for key, first in since.items()
        if first <= actor.day
    )
