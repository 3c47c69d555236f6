"""Pieces that share a number. Producers number their own, and many start again in each batch."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import product
from typing import Generic, Protocol, TypeVar

from rulebook.intake.spelling import folded

T = TypeVar("T")


class Marked(Protocol):
    @property
    def number(self) -> str: ...
    @property
    def producer(self) -> str: ...
    @property
    def batch(self) -> str: ...


class Namesakes(Generic[T]):
    """Finds a piece by number, producer and batch. A blank producer or batch could be any.

    A look-up takes the same time however many pieces have the number.
    """

    def __init__(self) -> None:
        self._first_two: dict[tuple[Hashable, ...], list[T]] = {}

    def __bool__(self) -> bool:
        return bool(self._first_two)

    def add(self, number: Hashable, producer: str, batch: str, item: T) -> None:
        # None stands for any name, which is what a blank one looks for.
        for key in product([number], (folded(producer), None), (folded(batch), None)):
            if len(items := self._first_two.setdefault(key, [])) < 2:
                items.append(item)

    def find(self, number: Hashable, producer: str, batch: str) -> list[T]:
        """Some of those that it could be: two or more, if there are."""
        wanted = ((name, "") if name else (None,) for name in (folded(producer), folded(batch)))
        return [item for key in product([number], *wanted) for item in self._first_two.get(key, ())]


def names_apart(pieces: Sequence[Marked]) -> list[str]:
    """Each one's number, with the batch or producer that tells it from its namesakes: 1 (B2)."""
    seen = defaultdict(set)
    for piece in pieces:
        seen["batch"].add((piece.number, folded(piece.batch)))
        seen["producer"].add((piece.number, folded(piece.producer)))
    kinds = Counter((mark, number) for mark, pairs in seen.items() for number, _name in pairs)

    def name(piece: Marked) -> str:
        marks = [getattr(piece, mark) for mark in seen if kinds[mark, piece.number] > 1]
        return f"{piece.number} ({', '.join(filter(None, marks))})" if any(marks) else piece.number

    return [name(piece) for piece in pieces]
