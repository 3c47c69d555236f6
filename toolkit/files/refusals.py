"""Refusals that name the file, since one import may take several."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.files.limits import MAX_PROBLEMS


def unreadable(name: str, cause: Phrase) -> Refusal:
    return Refusal(Phrase("%(file)s cannot be read. %(cause)s", file=name, cause=cause))


@contextmanager
def naming_file(name: str) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise unreadable(name, refusal.problems[0].message) from None


def capped(problems: Sequence[Problem]) -> list[Problem]:
    """The first problems in row order, and a last one that says when there are more."""
    listed = sorted(problems, key=lambda problem: (problem.row is None, problem.row))[:MAX_PROBLEMS]
    if len(problems) > MAX_PROBLEMS:
        listed.append(Problem(Phrase("Only the first %(limit)s problems are listed.", limit=MAX_PROBLEMS)))
    return listed


def refuse_file_if_any(name: str, problems: Sequence[Problem]) -> None:
    if problems:
        heading = Problem(Phrase("%(file)s was refused. Correct the following and try again.", file=name))
        refuse_if_any([heading, *capped(problems)])
