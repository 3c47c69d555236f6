"""A case stands still while one of its warrants is frozen, and nobody is late for that time (R24).

A hold for damage or loss counts as a freeze here.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, ParamSpec, TypeVar, cast

from django.db.models import Q
from django.dispatch import Signal, receiver
from django_stubs_ext import StrOrPromise

from exchange.calendar.current import calendar
from receipts.warrants import journal
from receipts.warrants.expiry import cases_named, lock_cases
from receipts.warrants.models import Standstill, Warrant
from rulebook.errors import refuse_if_any
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.action import Action
from toolkit.actions.process import PROCESSES, Process, Wait
from toolkit.actors import Actor
from toolkit.clock import DAY
from toolkit.db.records import Record, about

M = TypeVar("M", bound=Record)
P = ParamSpec("P")
R = TypeVar("R")
Day = TypeVar("Day", date, Working[date])

stopped = Signal()
"""Sent by the case's model, with `actor`, the locked `case` and its `standstill`. The case is saved after."""
resumed = Signal()
"""The same, as the standstill ends."""


@dataclass(frozen=True)
class Regardless(Wait):
    """A wait that no freeze stops, such as that for a warrant's expiry."""


@dataclass(frozen=True)
class UnderAFreeze:
    """How one kind of case behaves. Actions are given by name."""

    held_up: tuple[str, ...] = ()
    """Refused, though they would not yet move title or goods. The journal refuses those that would."""
    meanwhile: tuple[str, ...] = ()
    """Those that stay on the worklists."""
    called_off_by: tuple[str, ...] = ()
    """The first possible is done for the exchange, with a reason, when an order hands the warrants on."""
    each_night: Callable[[Any], Iterable[Wait]] = lambda case: ()
    """The waits of a case that stands still."""
    surely_unfrozen: Callable[[Any], bool] = lambda case: False
    """Saves a query, for a case whose warrants have been read ahead."""


class ClaimProcess(Process[M]):
    """The process of a case that claims warrants."""

    under_a_freeze = UnderAFreeze()

    def action(
        self, label: StrOrPromise, *, name: str = "", **terms: Any
    ) -> Callable[[Callable[P, R]], Action[P, R]]:
        declare_plainly = super().action

        def declare(run: Callable[P, R]) -> Action[P, R]:
            def check(actor: Actor, case: Any) -> None:
                if declared.name in self.under_a_freeze.held_up:
                    require_unfrozen(actor, case)
                if own_check := terms.get("check"):
                    own_check(actor, case)

            declared = declare_plainly(label, name=name, **terms | {"check": check})(run)
            return declared

        return declare

    def waits_of(self, subject: M) -> list[Wait]:
        standstills = [] if self.under_a_freeze.surely_unfrozen(subject) else standstills_of(subject)
        if not standstills:
            return super().waits_of(subject)
        if standstills[-1].until:
            return [_put_off(wait, standstills) for wait in super().waits_of(subject)]
        over = [freeze for rows in cases_named(_freezes_over(subject)) for freeze in rows]
        thaw = Wait(
            None, due=min((freeze.looked_at_on for freeze in over), default=None), then=_follow_freezes
        )
        return [thaw, *self.under_a_freeze.each_night(subject), *self._running_on(subject)]

    def _running_on(self, case: M) -> Iterable[Wait]:
        """What a higher app has added, such as a period for objections, is not the case's own time."""
        for source in self._wait_sources:
            own = source.__module__.partition(".")[0] == self.model._meta.app_label
            for wait in source(case):
                named = wait.action and wait.action.name in self.under_a_freeze.meanwhile
                if named or not own or isinstance(wait, Regardless):
                    yield wait


def standstills_of(case: Record) -> list[Standstill]:
    return list(Standstill.objects.filter(**about(case)))


def _frozen_warrants(key: str) -> Any:
    return Warrant.objects.filter(Q(overlying_freeze__gt="") | Q(held_under__gt=""), claim_key=key)


def _freezes_over(case: Record) -> set[str]:
    layers = _frozen_warrants(case.key).values_list("overlying_freeze", "held_under").distinct()
    return {key for pair in layers for key in pair if key}


def is_frozen(case: Record) -> bool:
    return bool(_frozen_warrants(case.key).exists())


def require_unfrozen(actor: Actor, case: Record) -> None:
    """The case is locked and has caught up, so no freeze can come or go meanwhile."""
    refuse_if_any(journal.freezes_on(_frozen_warrants(case.key).order_by("pk")))


def _follow_freezes(night: Actor, case: Any) -> None:
    """A freeze that runs out tonight must do so before the case goes on, whichever is woken first."""
    for freeze in lock_cases(_freezes_over(case), wake_on__lte=night.day):
        PROCESSES[type(freeze)].catch_up(freeze, before=night.day + DAY)
    case.refresh_from_db()


def extended(case: Record, last_day: Day) -> Day:
    """A rule's last day, put off by the days on which the case stood still while it was running."""
    return _extended(last_day, standstills_of(case))


def _extended(last_day: Day, standstills: Sequence[Standstill]) -> Day:
    first: Any = last_day.value if isinstance(last_day, Working) else last_day
    day: Any = first
    for one in standstills:
        if one.until and day.isoformat() in one.last_days:
            day = calendar().working_day_on_or_after(day + (one.until - one.since) + DAY)
    if not isinstance(last_day, Working):
        return cast(date, day)
    formula = Phrase("%(formula)s, put off for the time of a freeze", formula=last_day.formula)
    return last_day if day == first else replace(last_day, value=day, formula=formula)


def _put_off(wait: Wait, standstills: Sequence[Standstill]) -> Wait:
    """A wait that ends by itself has checks that go with it, so its process calls `extended`."""
    if wait.then or not isinstance(wait.due, (date, Working)):
        return wait
    due: Any = wait.due
    return replace(wait, due=_extended(due, standstills))


def take_stock(actor: Actor, case: Any) -> None:
    """Begin or end the standstill of a locked case whose warrants have just been frozen or unfrozen."""
    process = PROCESSES[type(case)]
    if not isinstance(process, ClaimProcess):
        return
    standstill, frozen = Standstill.objects.filter(**about(case), until=None).first(), is_frozen(case)
    if frozen and not standstill:
        days = {wait.day.isoformat() for wait in process.waits_of(case) if wait.day and wait.day >= actor.day}
        standstill = Standstill.objects.create(**about(case), since=actor.day, last_days=sorted(days))
        stopped.send(type(case), actor=actor, case=case, standstill=standstill)
    elif standstill and not frozen:
        standstill.until = actor.day
        standstill.save()
        resumed.send(type(case), actor=actor, case=case, standstill=standstill)


@receiver(journal.left_frozen)
def _go_on_without_them(actor: Actor, keys: set[str], **_signal: Any) -> None:
    free = [key for key in keys if not _frozen_warrants(key).exists()]
    Standstill.objects.filter(subject_key__in=free, until=None).update(until=actor.day)
