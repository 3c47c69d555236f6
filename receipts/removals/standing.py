"""A pickup password ends when someone who may know it no longer acts for the owner."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.models import Participant
from exchange.participants.standing import Change, Stake, had_a_hand_in, stakes, standing_changed
from receipts.outbound.models import Outbound
from receipts.outbound.password import cancel_password
from receipts.removals.models import Removal
from toolkit.actions.process import PROCESSES
from toolkit.actors import Actor
from toolkit.timeline import record

BEFORE_THE_CHECK = {Outbound: Outbound.State.APPROVED, Removal: Removal.State.APPLIED}


def _still_to_collect(owners: Any) -> Iterator[QuerySet[Any]]:
    yield Outbound.objects.filter(owner__in=owners, state__in=Outbound.TO_COLLECT)
    yield Removal.objects.filter(owner__in=owners, state__in=Removal.OPEN)


@receiver(standing_changed)
def cancel_passwords(actor: Actor, change: Change, **_signal: Any) -> None:
    for cases in _still_to_collect(change.holders_affected):
        for found in cases.order_by("pk"):
            if change.ends_secret(found.owner_id, partial(had_a_hand_in, found)):
                with PROCESSES[cases.model].changing(actor, found) as case:
                    _stop_the_collector(actor, case)


def _stop_the_collector(actor: Actor, case: Any) -> None:
    """A collector who was already checked must be checked again before anything more leaves."""
    cancel_password(case)
    if case.state == case.State.VERIFIED:
        case.state = BEFORE_THE_CHECK[type(case)]
    text = _("The pickup password was cancelled: someone who knew it no longer acts for the owner.")
    record(actor, case, text)
    notify([case.owner_id, case.facility.operator_id], case, text)


@stakes
def _passwords(participant: Participant) -> Iterator[Stake]:
    yield Stake(
        _("Pickup passwords"),
        sum(cases.count() for cases in _still_to_collect([participant])),
        _("They are cancelled. Nothing leaves until a new one is made."),
        _("Those of collections that the former member had a hand in are cancelled."),
    )
