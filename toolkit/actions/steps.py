"""Lets a higher layer watch every action, inside its transaction."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass

from toolkit.actors import Actor
from toolkit.wording import Text


@dataclass
class Step:
    actor: Actor
    done: Text
    subject: object = None
    """Set once the action has succeeded."""


WATCHERS: list[Callable[[Step], AbstractContextManager[None]]] = []


def watcher(around: Callable[[Step], Iterator[None]]) -> Callable[[Step], Iterator[None]]:
    """Declare a generator that yields once, while the action runs."""
    WATCHERS.append(contextmanager(around))
    return around


@contextmanager
def watched(actor: Actor, done: Text) -> Iterator[Step]:
    step = Step(actor, done)
    with ExitStack() as stack:
        for around in WATCHERS:
            stack.enter_context(around(step))
        yield step
