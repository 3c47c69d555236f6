"""What the reader of a report should know, though it keeps no piece out of a warrant."""

from collections import Counter
from collections.abc import Iterator, Sequence

from rulebook.errors import Problem
from rulebook.fields import excerpt
from rulebook.intake.by_hand import left_open
from rulebook.intake.records import Group, ListedPiece
from rulebook.intake.terms import Terms
from rulebook.intake.weighing import total_weight
from rulebook.text import Phrase


def unchecked(terms: Terms, pieces: Sequence[ListedPiece]) -> Iterator[Problem]:
    """The rules that the list gives too little to check."""
    yield from left_open(terms, pieces).values()
    yield from assumed_purity(terms, pieces)


def assumed_purity(terms: Terms, pieces: Sequence[ListedPiece]) -> Iterator[Problem]:
    if terms.book.bullion and any(piece.purity is None for piece in pieces):
        yield Problem(Phrase("Where no purity is given, the grade's figure stands in for it."), "purity")


def doubtful_sizes(terms: Terms, pieces: Sequence[ListedPiece]) -> Iterator[Problem]:
    likeness, seen = terms.likeness, set()
    for piece in pieces:
        for doubt in likeness.doubts(piece):
            if (key := (likeness.written(piece), doubt)) not in seen:
                seen.add(key)
                message = Phrase(
                    "Size “%(size)s”: %(doubt)s. It shares a warrant only with sizes written the same way.",
                    size=excerpt(likeness.written(piece)),
                    doubt=doubt,
                )
                yield Problem(message, "size", terms.book.cite(likeness.rule), piece.row)


def shared_stacks(terms: Terms, groups: Sequence[Group]) -> Iterator[Problem]:
    rule = terms.book.warehouse.one_stack_a_warrant
    for slot, count in Counter(group.slot for group in groups).items():
        if rule and slot and count > 1:
            message = Phrase(
                "Slot %(slot)s holds %(count)s warrants. Each must be a stack of its own.",
                slot=excerpt(slot),
                count=count,
            )
            yield Problem(message, "slot", terms.book.cite(rule))


def too_few(terms: Terms, pieces: Sequence[ListedPiece]) -> Problem:
    book = terms.book
    message = Phrase(
        "Sound pieces like this one that make no further warrant: %(count)s, weighing %(weight)s %(unit)s.",
        count=len(pieces),
        weight=total_weight(book, terms.consignment, pieces),
        unit=book.unit,
    )
    citation = book.cite(book.warrant, book.over_short, terms.likeness.rule, terms.span)
    return Problem(message, "pieces", citation, min(piece.row for piece in pieces))
