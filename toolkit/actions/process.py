"""A model's actions, and what happens to its records as days pass."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any, Generic, ParamSpec, TypeVar

from django.dispatch import Signal
from django_stubs_ext import StrOrPromise

from toolkit.actions.action import Action
from toolkit.actions.remedies import ITSELF
from toolkit.actions.waits import Wait
from toolkit.actors import SYSTEM, Actor, acting
from toolkit.clock import DAY
from toolkit.db.locking import lock_one
from toolkit.db.records import Case, Record, Tracked
from toolkit.timeline import record
from toolkit.wording import Text

__all__ = ["PROCESSES", "Process", "Wait", "waits_changed"]

M = TypeVar("M", bound=Record)
P = ParamSpec("P")
R = TypeVar("R")

PROCESSES: "dict[type[Record], Process[Any]]" = {}
waits_changed = Signal()


class Process(Generic[M]):
    def __init__(self, model: type[M], *, ends: Iterable[str] = (), rests: Iterable[str] = ()) -> None:
        """A record is over in its `ends`, and stands in force with nothing asked of anyone in its `rests`.

        In every other state it must have a dated wait with a way out.
        """
        self.model, self.ends, self.rests = model, tuple(ends), tuple(rests)
        self.actions: dict[str, Action[..., Any]] = {}
        self._wait_sources: list[Callable[[M], Iterable[Wait]]] = []
        if PROCESSES.setdefault(model, self) is not self:
            raise ValueError(f"{model.__name__} already has a process")

    def action(
        self, label: StrOrPromise, *, name: str = "", **terms: Any
    ) -> Callable[[Callable[P, R]], Action[P, R]]:
        """Declare an action on one record. The record is locked before, and saved after. See `Action`."""

        def declare(run: Callable[P, R]) -> Action[P, R]:
            action = Action(self, run, name or run.__name__.replace("_", "-"), label, **terms)
            if self.actions.setdefault(action.name, action) is not action:
                raise ValueError(f"{self.model.__name__} has two actions named {action.name}")
            return action

        return declare

    def start(
        self, label: StrOrPromise, *, name: str = "new", **terms: Any
    ) -> Callable[[Callable[P, R]], Action[P, R]]:
        """Declare an action that needs no existing record, and usually returns a new one."""
        return self.action(label, name=name, starts=True, **terms)

    def named(self, name: str) -> Action[..., Any]:
        """One of its own actions, or another process's as "slug/name"."""
        slug, _slash, name = name.rpartition("/")
        owners = {model.slug: process for model, process in PROCESSES.items()} if slug else {"": self}
        return owners[slug].actions[name]

    def remedies_of(self, action: Action[..., Any]) -> list[Action[..., Any]]:
        names = action.remedy.actions if action.remedy else ()
        return [action if name == ITSELF else self.named(name) for name in names]

    def open(self, actor: Actor, subject: M, event: Text) -> M:
        """Save a record that an action on some other record has made."""
        subject.save()
        record(actor, subject, event)
        self.refresh(subject, actor.day)
        return subject

    def waits(self, source: Callable[[M], Iterable[Wait]]) -> Callable[[M], Iterable[Wait]]:
        """Declare what a record waits for, as a function of its facts and the calendar."""
        self._wait_sources.append(source)
        return source

    def waits_of(self, subject: M) -> list[Wait]:
        return [wait for source in self._wait_sources for wait in source(subject)]

    def refresh(self, subject: M, earliest: date) -> None:
        """Work out the record's deadlines again. It wakes no sooner than the end of `earliest`."""
        if not self._wait_sources:
            return
        waits = self.waits_of(subject)
        if isinstance(subject, Case):
            wake_on = min((max(wait.day, earliest) for wait in waits if wait.then and wait.day), default=None)
            if wake_on != subject.wake_on:
                subject.wake_on = wake_on
                self.model._default_manager.filter(pk=subject.pk).update(wake_on=wake_on)
        waits_changed.send(self.model, subject=subject, waits=[wait for wait in waits if wait.label])

    @contextmanager
    def saving(self, subject: M, earliest: date) -> Iterator[None]:
        before = _values(subject)
        yield
        changed = [name for name, value in _values(subject).items() if value != before[name]]
        if changed:
            subject.save(update_fields=None if isinstance(subject, Tracked) else changed)
        self.refresh(subject, earliest)

    def catch_up(self, subject: M, *, before: date) -> None:
        """Run the locked record's missed nights, in order.

        Every action does this first, so a night never sees facts that were entered after it.
        """
        while isinstance(subject, Case) and subject.wake_on and subject.wake_on < before:
            night = SYSTEM.at_end_of(subject.wake_on)
            with acting(night), self.saving(subject, night.day + DAY):
                ran = set()
                while due := [
                    wait.then
                    for wait in self.waits_of(subject)
                    if wait.then and wait.then not in ran and wait.day and wait.day <= night.day
                ]:
                    ran.add(due[0])
                    due[0](night, subject)

    @contextmanager
    def changing(self, actor: Actor, given: M) -> Iterator[M]:
        """For a service that changes a record other than its own subject: lock, catch up, save."""
        subject = lock_one(given)
        self.catch_up(subject, before=actor.day)
        with self.saving(subject, actor.day):
            yield subject


def _values(subject: Record) -> dict[str, Any]:
    return {field.name: getattr(subject, field.attname) for field in subject._meta.concrete_fields}
