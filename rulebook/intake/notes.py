"""What the reader of a report should know, though it keeps no piece out of a warrant."""

from collections import Counter
from collections.abc import Iterator, Sequence

from rulebook.errors import Problem
from rulebook.fields import excerpt
from rulebook.intake.labels import LABELS
from rulebook.intake.piece_checks import piece_weight_problem
from rulebook.intake.records import Group, ListedPiece
from rulebook.intake.terms import Terms
from rulebook.intake.weighing import total_weight
from rulebook.text import Phrase


def unchecked(terms: Terms, pieces: Sequence[ListedPiece]) -> Iterator[Problem]:
    """The rules that the list gives too little to check."""
    book, likeness, weighing = terms.book, terms.likeness, terms.weighing
    for name in likeness.names:
        if pieces and not any(likeness.value(piece, name) for piece in pieces):
            message = Phrase(
                "The list gives no %(what)s, so all pieces are taken as alike in it.", what=LABELS[name]
            )
            yield Problem(message, name, book.cite(likeness.rule))
    for dimension in book.goods.dimensions:
        if row := next(
            (piece.row for piece in pieces if likeness.dimension(piece, dimension.of) is None), None
        ):
            message = Phrase(
                "The %(what)s is not given, and must be checked by hand.", what=LABELS[dimension.of]
            )
            yield Problem(message, "size", book.cite(dimension), row)
    for rule in terms.piece_weights:
        if rule.piece == "ingot" and not all(piece.pieces_per_bundle for piece in pieces):
            message = Phrase(
                "Without the number of ingots in a bundle, their weight must be checked by hand."
            )
            yield Problem(message, "pieces_per_bundle", book.cite(rule))
        odd = (piece_weight_problem(terms, rule, piece) for piece in pieces)
        if rule.others_by_approval and (first := next(filter(None, odd), None)):
            message = Phrase(
                "%(problem)s Other packaging needs the exchange's approval.", problem=first.message
            )
            yield Problem(message, first.field, first.citation, first.row)
    unweighed = sum(piece.measured_weight is None and not terms.standard_count(piece) for piece in pieces)
    if weighing.scale_difference and unweighed:
        message = Phrase("Pieces with no measured weight, taken at their labels: %(count)s.", count=unweighed)
        yield Problem(message, "measured_weight", book.cite(weighing))
    if book.bullion and any(piece.purity is None for piece in pieces):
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
