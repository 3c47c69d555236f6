"""What was assumed in reading a packing list, and what was not read."""

from collections.abc import Iterator
from dataclasses import replace

from rulebook.errors import Problem
from rulebook.intake.spelling import folded
from rulebook.text import Phrase
from toolkit.files import Table, vocabulary
from toolkit.files.account import Account, Fact
from toolkit.files.spellings import spelling

_VAGUE_DATES = (*vocabulary.LEFT_WORKS_ON, *vocabulary.ANY_DATE)
_OF_OUR_OWN_LIST = frozenset(map(spelling, vocabulary.OF_OUR_OWN_LIST))


def is_our_own(table: Table) -> bool:
    return any(spelling(use.name) in _OF_OUR_OWN_LIST for use in table.account.columns)


def notes_on(table: Table) -> Iterator[Problem]:
    """Without those on facts, which go with their rows."""
    for key, unit in table.assumed_units.items():
        message = Phrase(
            "Column “%(column)s” names no unit, and was read as %(unit)s.",
            column=table.headers[key],
            unit=unit,
        )
        yield Problem(message, key)
    if folded(header := table.headers.get("produced_on", "")) in _VAGUE_DATES:
        yield Problem(
            Phrase("Column “%(column)s” was read as the production date.", column=header), "produced_on"
        )
    # What the portal worked out and wrote beside its own list is worked out again.
    is_own = is_our_own(table)
    columns = [use for use in table.account.columns if not (is_own and use.is_known)]
    yield from replace(table.account, columns=columns, facts=[]).notes()


def note_on(fact: Fact) -> Phrase:
    return next(Account(facts=[fact]).about_facts())
