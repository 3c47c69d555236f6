"""How far a long read or import has come, for whoever is listening."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal, TypeVar

T = TypeVar("T")
Stage = Literal["reading", "saving"]
Listener = Callable[[Stage, int, int], None]
"""Takes the stage, the rows done and the rows in all."""

_listener: ContextVar[Listener | None] = ContextVar("progress_listener", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(stage: Stage, done: int, total: int) -> None:
    if listener := _listener.get():
        listener(stage, done, total)


def in_batches(rows: Sequence[T], size: int = 1000, stage: Stage = "saving") -> Iterator[Sequence[T]]:
    for start in range(0, len(rows), size):
        report(stage, start, len(rows))
        yield rows[start : start + size]
    if rows:
        report(stage, len(rows), len(rows))


def counted(rows: Sequence[T], stage: Stage = "saving") -> Iterator[T]:
    for batch in in_batches(rows, 20, stage):
        yield from batch
