"""Who is acting, and who may."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit import clock


@dataclass(frozen=True)
class Actor:
    role: str
    user: Any = None
    party_id: int | None = None
    closing: date | None = None

    @property
    def day(self) -> date:
        """The day that entries apply to: today, or the day that the day-end is closing."""
        return self.closing or clock.today()

    @property
    def first_open_day(self) -> date:
        """The first day that is not over: for a night, the next."""
        return self.day + clock.DAY if self.closing else self.day

    @property
    def last_ended_day(self) -> date:
        return self.first_open_day - clock.DAY

    def at_end_of(self, day: date) -> "Actor":
        return replace(self, closing=day)


SYSTEM = Actor("system")
"""Timed work, and whoever runs a command on the server."""

_acting: ContextVar[Actor] = ContextVar("acting", default=SYSTEM)


def current_actor() -> Actor:
    return _acting.get()


@contextmanager
def acting(actor: Actor) -> Iterator[None]:
    token = _acting.set(actor)
    try:
        yield
    finally:
        _acting.reset(token)


class NotAllowed(Refusal):
    pass


_bars: ContextVar[list[Phrase] | None] = ContextVar("bars", default=None)


def note_bar(why: Phrase) -> None:
    """For a test of who may act, when it turns away someone who usually may."""
    if (bars := _bars.get()) is not None:
        bars.append(why)


@contextmanager
def explaining_bars() -> Iterator[None]:
    """A `NotAllowed` from within gives the bar that was noted, if any, in place of its own words."""
    bars: list[Phrase] = []
    token = _bars.set(bars)
    try:
        yield
    except NotAllowed as refusal:
        if bars:
            refusal.problems = [replace(refusal.problems[0], message=bars[-1])]
        raise
    finally:
        _bars.reset(token)


@dataclass(frozen=True)
class Who:
    """A description of who may act, and its test on an actor and a record."""

    label: Phrase
    includes: Callable[[Actor, Any], bool]

    def __or__(self, other: "Who") -> "Who":
        return Who(
            Phrase("%(one)s or %(other)s", one=self.label, other=other.label),
            lambda actor, subject: self.includes(actor, subject) or other.includes(actor, subject),
        )

    def require(self, actor: Actor, subject: object = None) -> None:
        with explaining_bars():
            if not self.includes(actor, subject):
                raise NotAllowed(Phrase("Only %(who)s can do this.", who=self.label))
