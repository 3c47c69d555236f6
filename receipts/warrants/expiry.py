"""Warrants turn to spot as their last valid day ends. A claim on one outlives that (R18)."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from datetime import date
from itertools import groupby
from typing import Any

from django.db import transaction
from django.db.models import Min, QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.calendar.services import calendar_changed
from exchange.deadlines.services import rules_changed
from exchange.notices.services import notice, notify, send
from exchange.participants.models import the_exchange
from receipts.warrants import journal
from receipts.warrants.cases import WarrantCase
from receipts.warrants.models import Claim, Movement, State, Warrant
from rulebook.catalog import rulebook_for
from rulebook.text import Phrase
from rulebook.validity import runs_from_taking_effect
from toolkit.actions.hooks import nightly
from toolkit.actions.process import PROCESSES
from toolkit.actors import SYSTEM, Actor
from toolkit.clock import DAY
from toolkit.db.locking import lock
from toolkit.db.records import Case
from toolkit.forms.selection import name_some

WARNING_DAYS = (30, 7)
SURVIVING = (Claim.PLEDGE, Claim.MARGIN, Claim.FREEZE)


def lock_warrants(actor: Actor, warrants: QuerySet[Warrant] | Iterable[Warrant]) -> list[Warrant]:
    """Fresh locked copies, as they would stand had every day-end so far been run."""
    keys = warrants.values("pk") if isinstance(warrants, QuerySet) else [warrant.pk for warrant in warrants]
    rows = Warrant.objects.filter(pk__in=keys).select_related("facility", "holder")
    locked = lock(rows)
    while _wake_claims(locked, before=actor.day):
        locked = lock(rows)
    _expire(locked, through=actor.day - DAY)
    return locked


def lock_claimed(actor: Actor, case: WarrantCase) -> list[Warrant]:
    """The same, for the warrants of a case that has itself caught up."""
    locked = lock(case.held.select_related("facility", "holder"))
    _expire(locked, through=actor.day - DAY)
    return locked


def _wake_claims(warrants: Sequence[Warrant], *, before: date) -> bool:
    """Run the missed nights of the cases that claim these: a freeze may have ended, or an offer lapsed."""
    keys = {
        key
        for warrant in warrants
        for key in (warrant.claim_key, warrant.overlying_freeze, warrant.held_under)
    }
    behind = lock_cases(keys, wake_on__lt=before)
    # One at a time, since a night of one may change another.
    for case in sorted(behind, key=lambda case: case.wake_on)[:1]:
        PROCESSES[type(case)].catch_up(case, before=before)
    return bool(behind)


def cases_named(keys: Iterable[str]) -> Iterator[QuerySet[Any]]:
    """The cases with these numbers, a model at a time."""
    wanted = set(keys)
    for model in PROCESSES:
        if issubclass(model, Case) and (own := {key for key in wanted if key.startswith(model.prefix)}):
            yield model._default_manager.filter(number__in=own)


def lock_cases(keys: Iterable[str], **where: Any) -> list[Any]:
    return [case for rows in cases_named(keys) for case in lock(rows.filter(**where))]


@nightly
@transaction.atomic
def expire_warrants(actor: Actor) -> None:
    _expire(lock(Warrant.objects.filter(state=State.LIVE, valid_through__lte=actor.day)), through=actor.day)


def _expire(warrants: Sequence[Warrant], *, through: date) -> None:
    by_day = defaultdict(list)
    for warrant in warrants:
        if warrant.state == State.LIVE and warrant.valid_through and warrant.valid_through <= through:
            by_day[warrant.valid_through].append(warrant)
    for day, expired in sorted(by_day.items()):
        journal.move(SYSTEM.at_end_of(day), expired, _("Expired and turned to spot"), None, state=State.SPOT)
        send(notice(party, some[0], _expired_text(some)) for party, some in _concerned(expired))


def _expired_text(warrants: Sequence[Warrant]) -> Phrase:
    text = Phrase("Expired and turned to spot: %(warrants)s", warrants=name_some(warrants))
    if not (cases := _survivors(warrants[0])):
        return text
    return Phrase("%(expiry)s. The claim under %(case)s stays on the goods.", expiry=text, case=cases)


def _survivors(warrant: Warrant) -> str:
    keys = (warrant.claim_key if warrant.claim in SURVIVING else "", warrant.overlying_freeze)
    return ", ".join(filter(None, keys))


def _concerned(warrants: Sequence[Warrant]) -> Iterator[tuple[int, list[Warrant]]]:
    """Each holder with its warrants. Those under a claim that survives are listed apart, for both sides."""
    groups = defaultdict(list)
    for warrant in warrants:
        cases, parties = _survivors(warrant), [warrant.holder_id]
        if warrant.claim in SURVIVING and warrant.claimant_id:
            parties.append(warrant.claimant_id)
        if warrant.overlying_freeze:
            parties.append(the_exchange().pk)
        for party in dict.fromkeys(parties):
            groups[party, cases].append(warrant)
    return ((party, some) for (party, _case), some in groups.items())


@nightly
def warn_of_expiry(actor: Actor) -> None:
    """Warn as each warning period begins, and on its first night of a warrant that is born inside one."""
    tomorrow, live = actor.day + DAY, Warrant.objects.filter(state=State.LIVE)
    born = Movement.objects.filter(day=actor.day, sequence=1).values("warrant")
    days = [tomorrow + ahead * DAY for ahead in WARNING_DAYS]
    due = live.filter(valid_through__in=days).union(
        live.filter(pk__in=born, valid_through__range=(tomorrow, max(days)))
    )
    for last_day, ending in groupby(due.order_by("valid_through", "pk"), lambda one: one.valid_through):
        for party, some in _concerned(list(ending)):
            text = Phrase(
                "Valid only through %(day)s, then turned to spot: %(warrants)s",
                day=last_day,
                warrants=name_some(some),
            )
            notify([party], some[0], text, once=f"expiring {actor.day}")


def date_from_acceptance(actor: Actor, issue: Any, warrants: Sequence[Warrant]) -> None:
    """For an issue's locked warrants as it is accepted, since their validity may run from that day."""
    first = copy(warrants[0])
    first.issue = issue
    if runs_from_taking_effect(rulebook_for(first.product, first.issued_on), first.origin):
        last_day = first.validity.value
        if last_day != first.valid_through:
            text = Phrase("Took effect, and so valid through %(day)s", day=last_day)
            journal.move(actor, warrants, text, issue, valid_through=last_day)


@receiver(calendar_changed)
def rework_validity(actor: Actor, **_signal: Any) -> None:
    """Some validity periods end on a working day."""
    _redate(actor, lambda day: Phrase("The calendar changed: now valid through %(day)s", day=day))


@receiver(rules_changed)
def follow_new_rules(actor: Actor, **_signal: Any) -> None:
    _redate(actor, lambda day: Phrase("The rules changed: now valid through %(day)s", day=day))


def _redate(actor: Actor, worded: Callable[[date | None], Phrase]) -> None:
    running = Warrant.objects.filter(state=State.LIVE, valid_through__gte=actor.day)
    terms = (
        "product",
        "facility__kind",
        "origin",
        "goods_date",
        "issued_on",
        "issue__accepted_on",
        "accepted_elsewhere_on",
        "valid_through",
    )
    for *values, sample in running.values_list(*terms).annotate(Min("pk")).order_by():
        last_day = Warrant.objects.select_related("facility").get(pk=sample).validity.value
        # A last day that has been shown never moves into the past (R23).
        last_day = last_day and max(last_day, actor.day)
        if last_day != values[-1]:
            alike = lock(running.filter(**dict(zip(terms, values, strict=True))))
            journal.move(actor, alike, worded(last_day), None, valid_through=last_day)
