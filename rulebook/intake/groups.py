"""One warrant's pieces: describing them, and what can be wrong with them together."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from rulebook.calendar import Calendar
from rulebook.errors import Problem
from rulebook.intake.labels import LABELS
from rulebook.intake.list_checks import repeated_numbers
from rulebook.intake.piece_checks import figure_problems, piece_problems
from rulebook.intake.records import Consignment, Group, ListedPiece
from rulebook.intake.terms import Terms, date_source
from rulebook.intake.weighing import total_weight
from rulebook.numbers import percent_of
from rulebook.over_short import over_short_problems
from rulebook.schema import Rulebook
from rulebook.text import Phrase

# The longest that a warrant's description may be.
LONGEST = {"producer": 120, "brand": 60, "grade": 60, "size": 60, "slot": 40}


def make_group(book: Rulebook, consignment: Consignment, pieces: Sequence[ListedPiece]) -> Group:
    whole = tuple(map(consignment.completed, pieces))
    by_production = date_source(book, consignment.origin) == "production"
    days = (piece.produced_on if by_production else piece.imported_on for piece in whole)
    described = {name: listed_values((getattr(piece, name) for piece in whole), name) for name in LONGEST}
    return Group(
        whole, total_weight(book, consignment, whole), min(filter(None, days), default=None), **described
    )


def listed_values(values: Iterable[str], name: str) -> str:
    text = ", ".join(sorted(set(values) - {""}))
    return text if len(text) <= LONGEST[name] else text[: LONGEST[name] - 1] + "…"


def group_problems(
    book: Rulebook, calendar: Calendar, consignment: Consignment, pieces: Sequence[ListedPiece]
) -> list[Problem]:
    """Everything that keeps these pieces from being one warrant."""
    terms = Terms(book, calendar, consignment)
    whole = [terms.completed(piece) for piece in pieces]
    if not whole:
        return [Problem(Phrase("A warrant needs at least one piece."), "pieces")]
    problems = [problem for piece in whole for problem in piece_problems(terms, piece)]
    problems += [problem for _, problem in repeated_numbers(whole)]
    if any(map(figure_problems, whole)):
        return problems
    return [*problems, *problems_together(terms, whole)]


def problems_together(terms: Terms, pieces: Sequence[ListedPiece]) -> list[Problem]:
    """For pieces that are each sound."""
    return [*_unlike(terms, pieces), *_span(terms, pieces), *_weight(terms, pieces)]


def _unlike(terms: Terms, pieces: Sequence[ListedPiece]) -> Iterator[Problem]:
    book, first = terms.book, pieces[0]
    model, stack = terms.likeness.of(first), book.warehouse.one_stack_a_warrant
    for piece in pieces[1:]:
        values = terms.likeness.of(piece)
        unlike = [name for name in model if values.get(name) != model[name]]
        if not unlike and terms.make(piece) != terms.make(first):
            unlike = ["shape" if book.bullion else "packaging"]
        for name in unlike:
            message = Phrase(
                "Its %(what)s differs from that of row %(row)s, in the same warrant.",
                what=LABELS[name],
                row=first.row,
            )
            yield Problem(message, name, book.cite(terms.likeness.rule), piece.row)
        if stack and piece.slot != first.slot:
            message = Phrase(
                "A warrant's goods make one stack, but row %(row)s is in another.", row=first.row
            )
            yield Problem(message, "slot", book.cite(stack), piece.row)


def _span(terms: Terms, pieces: Sequence[ListedPiece]) -> Iterator[Problem]:
    dated = sorted((day, piece.row) for piece in pieces if (day := terms.span_date(piece)))
    if terms.span and dated and (dated[-1][0] - dated[0][0]).days >= terms.span.days:
        message = Phrase(
            "The dates run from %(first)s to %(last)s; one warrant may span %(days)s consecutive days.",
            first=dated[0][0],
            last=dated[-1][0],
            days=terms.span.days,
        )
        yield Problem(message, "produced_on", terms.book.cite(terms.span), dated[-1][1])


def _weight(terms: Terms, pieces: Sequence[ListedPiece]) -> Iterator[Problem]:
    book, consignment = terms.book, terms.consignment
    standard = all(map(terms.standard_count, pieces))
    weight = total_weight(book, consignment, pieces)
    for problem in over_short_problems(
        book, book.warrant.quantity, weight, consignment.origin, standard_pieces=standard
    ):
        yield replace(problem, field="pieces", row=pieces[0].row)
    if percent := terms.scale_percent(pieces[0]):
        booked = zip(*map(terms.booked_and_gap, pieces), strict=True)
        label, gap = (sum(column, Decimal(0)) for column in booked)
        if abs(gap) > percent_of(label, percent):
            message = Phrase(
                "The scale differs from the labels by %(gap)s %(unit)s; the limit is ± %(limit)s %(unit)s.",
                gap=gap,
                limit=percent_of(label, percent),
                unit=book.unit,
            )
            yield Problem(message, "measured_weight", book.cite(terms.weighing), pieces[0].row)
