"""Tying a refusal to the input that caused it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from rulebook.errors import Refusal

EXCERPT_LENGTH = 40


@contextmanager
def refusals_about(field: str) -> Iterator[None]:
    """Report any refusal raised inside under the caller's own name for the input."""
    try:
        yield
    except Refusal as refusal:
        refusal.problems = [replace(problem, field=field) for problem in refusal.problems]
        raise


def excerpt(text: str) -> str:
    """Someone's input, made short and printable enough to quote back."""
    shown = "".join(character if character.isprintable() else "?" for character in text[:EXCERPT_LENGTH])
    return shown + "…" if len(text) > EXCERPT_LENGTH else shown
