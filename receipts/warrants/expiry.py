"""Warrants turn to spot as their last valid day ends. A claim on one outlives that (R18)."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import Min, QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.calendar.services import calendar_changed
from exchange.notices.services import notice, send
from receipts.warrants import journal
from receipts.warrants.models import State, Warrant
from rulebook.text import Phrase
from toolkit.actions.hooks import nightly
from toolkit.actors import SYSTEM, Actor
from toolkit.clock import DAY
from toolkit.db.locking import lock
from toolkit.forms.selection import name_some


def lock_warrants(actor: Actor, warrants: QuerySet[Warrant] | Iterable[Warrant]) -> list[Warrant]:
    """Fresh locked copies, with any expiry that the day-end has not reached already applied."""
    keys = warrants.values("pk") if isinstance(warrants, QuerySet) else [warrant.pk for warrant in warrants]
    locked = lock(Warrant.objects.filter(pk__in=keys).select_related("facility", "holder"))
    _expire(locked, through=actor.day - DAY)
    return locked


@nightly
@transaction.atomic
def expire_warrants(actor: Actor) -> None:
    _expire(lock(Warrant.objects.filter(state=State.LIVE, valid_through__lte=actor.day)), through=actor.day)


def _expire(warrants: Sequence[Warrant], *, through: date) -> None:
    by_day, by_holder = defaultdict(list), defaultdict(list)
    for warrant in warrants:
        if warrant.state == State.LIVE and warrant.valid_through and warrant.valid_through <= through:
            by_day[warrant.valid_through].append(warrant)
            by_holder[warrant.holder_id].append(warrant)
    for day, expired in sorted(by_day.items()):
        journal.move(SYSTEM.at_end_of(day), expired, _("Expired and turned to spot"), None, state=State.SPOT)
    send(
        notice(
            holder,
            expired[0],
            Phrase("Expired and turned to spot: %(warrants)s", warrants=name_some(expired)),
        )
        for holder, expired in by_holder.items()
    )


@receiver(calendar_changed)
def rework_validity(actor: Actor, **_signal: Any) -> None:
    """Some validity periods end on a working day."""
    running = Warrant.objects.filter(state=State.LIVE, valid_through__gte=actor.day)
    terms = ("product", "facility__kind", "origin", "goods_date", "issued_on", "valid_through")
    for *values, sample in running.values_list(*terms).annotate(Min("pk")).order_by():
        last_day = Warrant.objects.select_related("facility").get(pk=sample).validity.value
        if last_day != values[-1]:
            alike = lock(running.filter(**dict(zip(terms, values, strict=True))))
            text = Phrase("The calendar changed: now valid through %(day)s", day=last_day)
            journal.move(actor, alike, text, None, valid_through=last_day)
