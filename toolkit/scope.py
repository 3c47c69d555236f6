"""A memory that lasts for one request, action or task."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")
_memory: ContextVar[dict[object, Any] | None] = ContextVar("memory", default=None)


@contextmanager
def scope() -> Iterator[None]:
    outer = _memory.get()
    token = _memory.set({} if outer is None else outer)
    try:
        yield
    except BaseException:
        # What was read may just have been rolled back.
        forget()
        raise
    finally:
        _memory.reset(token)


def remembered(load: Callable[..., T], *arguments: Hashable) -> T:
    memory, key = _memory.get(), (load, *arguments)
    if memory is None:
        return load(*arguments)
    if key not in memory:
        memory[key] = load(*arguments)
    return memory[key]


def forget() -> None:
    if memory := _memory.get():
        memory.clear()
