"""Objections to goods bought through a delivery or an EFP."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Exists, OuterRef
from django.dispatch import receiver

from delivery.handover.models import Settlement
from delivery.handover.settling import settled
from disputes.objections.filing import accept_objections
from disputes.windows.models import ClosedWindow
from disputes.windows.periods import Source, close_windows
from exchange.calendar.current import calendar
from exchange.calendar.services import calendar_changed
from exchange.deadlines.models import Deadline
from exchange.participants.access import party
from rulebook.catalog import rulebook_for
from rulebook.contracts import Contract
from rulebook.objections import last_day
from rulebook.schema.objections import ObjectionRule
from rulebook.text import Phrase
from toolkit.actions.hooks import nightly_first
from toolkit.actions.process import Process
from toolkit.actors import Actor, acting
from toolkit.db.locking import lock

process = Process(Settlement)
LABEL = Settlement._meta.label_lower


def _rule(product: str, kind: str, day: date) -> ObjectionRule | None:
    return next((rule for rule in rulebook_for(product, day).objections if rule.kind == kind), None)


def _start(rule: ObjectionRule, contract: str, day: date) -> date | None:
    if rule.starts == "report":
        return None
    return Contract.parse(contract).first_day if rule.starts == "delivery_month" else day


def source_of(settlement: Settlement) -> Source | None:
    rule = _rule(settlement.product, settlement.kind, settlement.day)
    if rule is None:
        return None
    start = _start(rule, settlement.contract, settlement.day)
    return Source(
        settlement,
        settlement.kind,
        rulebook_for(settlement.product, settlement.day),
        settlement.buyer,
        settlement.seller,
        dict.fromkeys(settlement.warrants.values_list("number", flat=True), start),
        handed_over_on=settlement.day,
        settled_by_exchange=settlement.through_exchange,
    )


object_to_settlement = accept_objections(
    process, source_of, by=party(Phrase("the buyer or its member"), "buyer")
)


@receiver(settled)
def open_windows(actor: Actor, settlements: Sequence[Settlement], **_signal: Any) -> None:
    for settlement in settlements:
        process.refresh(settlement, actor.day)


@receiver(calendar_changed)
def move_windows(actor: Actor, **_signal: Any) -> None:
    listed = Deadline.objects.filter(subject_type=LABEL).values("subject_key")
    open_windows(actor, lock(Settlement.objects.filter(number__in=listed)))


@nightly_first
@transaction.atomic
def close_spent_windows(actor: Actor) -> None:
    """A settlement is never changed, so it cannot carry a day to wake on as a case does."""
    closed = ClosedWindow.objects.filter(subject_type=LABEL, subject_key=OuterRef("number"))
    running = Settlement.objects.filter(~Exists(closed), through_exchange=True, day__lte=actor.day)
    batches = running.values_list("product", "kind", "contract", "day").order_by("day", "contract", "kind")
    for product, kind, contract, day in batches.distinct():
        rule = _rule(product, kind, day)
        start = _start(rule, contract, day) if rule else None
        if start is None or last_day(rulebook_for(product, day), calendar(), kind, start).value > actor.day:
            continue
        for settlement in lock(running.filter(kind=kind, contract=contract, day=day)):
            if source := source_of(settlement):
                with acting(actor):
                    close_windows(actor, source)
                    process.refresh(settlement, actor.day)
