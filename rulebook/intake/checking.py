"""From a list of pieces to its warrants, its leftovers and its problems."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from rulebook.calendar import Calendar
from rulebook.errors import Problem, Refusal
from rulebook.intake.by_hand import left_open
from rulebook.intake.combining import combine, kinds_of
from rulebook.intake.groups import make_group
from rulebook.intake.list_checks import overfull_slots, repeated_numbers, unlawful_lots
from rulebook.intake.notes import assumed_purity, doubtful_sizes, shared_stacks, too_few
from rulebook.intake.piece_checks import piece_problems
from rulebook.intake.records import Consignment, Group, ListedPiece, Report
from rulebook.intake.splitting import split_row, with_count
from rulebook.intake.terms import Terms
from rulebook.numbers import percent_of
from rulebook.schema import Rulebook
from rulebook.text import Phrase

MOST_PIECES = 250_000


def check_list(
    book: Rulebook,
    calendar: Calendar,
    consignment: Consignment,
    pieces: Sequence[ListedPiece],
    *,
    refused: Mapping[int, Sequence[Problem]] | None = None,
) -> Report:
    """`refused` holds, by row, what the caller found wrong itself, such as a brand that is not registered."""
    terms = Terms(book, calendar, consignment)
    listed = _parts(terms, pieces)
    refused = refused or {}
    findings = [(piece, problem) for piece in listed for problem in piece_problems(terms, piece)]
    findings += [(piece, problem) for piece in listed for problem in refused.get(piece.row, ())]
    findings += repeated_numbers(listed)
    bad = {id(piece) for piece, _ in findings}
    sound = [piece for piece in listed if id(piece) not in bad]
    findings += chain(overfull_slots(terms, sound), unlawful_lots(terms, sound))
    bad = {id(piece) for piece, _ in findings}
    sound = [piece for piece in sound if id(piece) not in bad]

    problems = [problem for _, problem in findings]
    by_hand = left_open(terms, sound)
    notes = [*by_hand.values(), *assumed_purity(terms, sound), *doubtful_sizes(terms, listed)]
    groups: list[Group] = []
    grouped: set[int] = set()
    for alike in kinds_of(terms, sound):
        for members in combine(terms, alike, among=len(sound)):
            groups.append(make_group(book, consignment, members))
            grouped.update(map(id, members))
        if rest := [piece for piece in alike if id(piece) not in grouped]:
            notes.append(too_few(terms, rest))
            (notes if consignment.more_to_come else problems).extend(_off_the_scale(terms, rest))
    groups.sort(key=lambda group: group.pieces[0].row)
    return Report(
        tuple(groups),
        tuple(piece for piece in listed if id(piece) not in grouped),
        tuple(sorted(_once_each(problems), key=lambda problem: problem.row or 0)),
        (*notes, *shared_stacks(terms, groups)),
        tuple(by_hand),
    )


def _parts(terms: Terms, pieces: Sequence[ListedPiece]) -> list[ListedPiece]:
    parts: list[ListedPiece] = []
    for piece in pieces:
        parts += split_row(terms, with_count(terms, terms.completed(piece)))
        if len(parts) > MOST_PIECES:
            raise Refusal(Phrase("A list holds at most %(most)s pieces. Split it.", most=MOST_PIECES))
    return parts


def _once_each(problems: Sequence[Problem]) -> list[Problem]:
    """The parts of a split row share its faults."""
    return list(dict.fromkeys(problems))


def _off_the_scale(terms: Terms, left_over: Sequence[ListedPiece]) -> Iterator[Problem]:
    book = terms.book
    for piece in left_over:
        (label, gap), percent = terms.booked_and_gap(piece), terms.scale_percent(piece)
        if percent and abs(gap) > percent_of(label, percent):
            message = Phrase(
                "The scale differs from the label by %(gap)s %(unit)s, and the piece is in no warrant. "
                "A warrant may differ by ± %(percent)s%%.",
                gap=gap,
                unit=book.unit,
                percent=percent,
            )
            yield Problem(message, "measured_weight", book.cite(terms.weighing), piece.row)
