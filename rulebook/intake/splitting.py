"""Rows that stand for many bags or bales."""

from dataclasses import replace
from decimal import Decimal

from rulebook.intake.piece_checks import figure_problems
from rulebook.intake.records import ListedPiece
from rulebook.intake.terms import Terms
from rulebook.intake.weighing import counted_weight, rounded
from rulebook.numbers import convert

MOST_PARTS = 100


def with_count(terms: Terms, piece: ListedPiece) -> ListedPiece:
    """Where bags or bales have one fixed weight, a row's weight tells how many it holds."""
    if piece.count is not None or figure_problems(piece):
        return piece
    if count := terms.standard_count(piece):
        return replace(piece, count=count)
    for rule in terms.piece_weights:
        band = rule.allowed[0]
        if piece.label_weight and band.nominal and rule.piece == "bag" and not band.tolerance:
            bags, rest = divmod(convert(piece.label_weight, terms.book.unit, rule.unit), band.nominal)
            if not rest:
                return replace(piece, count=int(bags))
    return piece


def split_row(terms: Terms, piece: ListedPiece) -> list[ListedPiece]:
    """A row too heavy for one warrant becomes parts of a warrant each, and a rest. Others stay whole."""
    book, count = terms.book, piece.count or 1
    if not is_divisible(terms, piece) or figure_problems(piece):
        return [piece]
    weight = counted_weight(book, terms.consignment, piece)
    if weight <= terms.heaviest:
        return [piece]
    each = round(count * book.warrant.quantity / weight)
    if not each or count > each * MOST_PARTS:
        return [piece]
    return [
        replace(part_of(piece, start, min(start + each, count)), number=f"{piece.number}/{number}")
        for number, start in enumerate(range(0, count, each), 1)
    ]


def is_divisible(terms: Terms, piece: ListedPiece) -> bool:
    return (piece.count or 1) > 1 and not terms.weighing.every_piece_reweighed


def part_of(piece: ListedPiece, start: int, end: int) -> ListedPiece:
    """The row's bags or bales from `start` up to `end`, with their share of its weights."""
    count = piece.count or 1
    return replace(
        piece,
        count=end - start,
        label_weight=_share(piece.label_weight, start, end, count),
        measured_weight=_share(piece.measured_weight, start, end, count),
        certified_weight=_share(piece.certified_weight, start, end, count),
    )


def _share(weight: Decimal | None, start: int, end: int, count: int) -> Decimal | None:
    """Taken as a difference, so that the parts add up to the row."""
    return None if weight is None else rounded(weight * end / count) - rounded(weight * start / count)
