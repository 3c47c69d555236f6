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
    book, count = terms.book, piece.count
    if not count or count == 1 or terms.weighing.every_piece_reweighed or figure_problems(piece):
        return [piece]
    weight = counted_weight(book, terms.consignment, piece)
    if weight <= terms.heaviest:
        return [piece]
    each = round(count * book.warrant.quantity / weight)
    if not each or count > each * MOST_PARTS:
        return [piece]
    parts = []
    for number, start in enumerate(range(0, count, each), 1):
        end = min(start + each, count)
        parts.append(
            replace(
                piece,
                number=f"{piece.number}/{number}",
                count=end - start,
                label_weight=_share(piece.label_weight, start, end, count),
                measured_weight=_share(piece.measured_weight, start, end, count),
            )
        )
    return parts


def _share(weight: Decimal | None, start: int, end: int, count: int) -> Decimal | None:
    """Taken as a difference, so that the parts add up to the row."""
    return None if weight is None else rounded(weight * end / count) - rounded(weight * start / count)
