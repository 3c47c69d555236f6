"""Which weight of a piece counts on a warrant."""

import re
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Decimal

from rulebook.gold import Bar, fine_weight, nominal_of
from rulebook.intake.records import Consignment, ListedPiece
from rulebook.numbers import convert
from rulebook.schema import Rulebook, for_origin
from rulebook.schema.weights import Weighing

MILLIONTH = Decimal("0.000001")
UNSTATED_PERCENT = Decimal("0.3")
"""For packed goods whose rulebook sets no scale difference: what the others allow on a weighbridge."""
_PURITY_IN_GRADE = re.compile(r"99\.\d{1,4}")


def has_pieces(book: Rulebook) -> bool:
    """Goods in tanks have no packing list."""
    return book.liquid is None


def weighing_rule(book: Rulebook, consignment: Consignment) -> Weighing:
    rule = for_origin(book.goods.weighing, consignment.origin)
    assert rule is not None  # a rulebook without one does not load
    return rule


def scale_percent(rule: Weighing) -> Decimal:
    return (rule.scale_difference and rule.scale_difference.percent) or UNSTATED_PERCENT


def rounded(weight: Decimal) -> Decimal:
    shortened = weight.quantize(MILLIONTH, ROUND_HALF_UP)
    return weight if shortened == weight and len(str(weight)) <= len(str(shortened)) else shortened


def scale_weight(piece: ListedPiece) -> Decimal | None:
    """What the scale showed; for pulp weighed as it stands, converted to air-dry."""
    if piece.measured_weight is None or piece.air_dry_percent is None:
        return piece.measured_weight
    return rounded(piece.measured_weight * piece.air_dry_percent / 100)


def _gross(rule: Weighing, piece: ListedPiece) -> Decimal | None:
    if rule.counts == "measured":
        return scale_weight(piece) or piece.label_weight
    return piece.label_weight


def gross_weight(book: Rulebook, consignment: Consignment, piece: ListedPiece) -> Decimal | None:
    """The label's weight or the scale's, as the rulebook says, before purity or counting by bales."""
    return _gross(weighing_rule(book, consignment), piece)


def standard_count(book: Rulebook, rule: Weighing, piece: ListedPiece) -> int | None:
    """How many standard bales the row stands for, or None if it is not made of them."""
    standard, weight = rule.standard_piece, piece.label_weight or piece.measured_weight
    if standard is None:
        return None
    if weight is None:
        return piece.count
    kilograms = convert(weight, book.unit, "kg")
    count = piece.count or round(kilograms / standard.kilograms)
    # Lists give either the bales' own weight or their share of a tonne, to the nearest 0.1 kg or better.
    shares = (count * standard.kilograms, Decimal(count * 1000) / standard.per_tonne)
    if not piece.count and kilograms * standard.per_tonne % 1000 == 0:
        return int(kilograms * standard.per_tonne / 1000) or None
    return count if count and any(abs(kilograms - share) <= Decimal("0.05") for share in shares) else None


def purity_of(consignment: Consignment, piece: ListedPiece) -> Decimal | None:
    if piece.purity is None and consignment.forecast and (named := _PURITY_IN_GRADE.search(piece.grade)):
        return Decimal(named[0]) / 100
    return piece.purity


def bar_of(book: Rulebook, consignment: Consignment, piece: ListedPiece) -> Bar | None:
    gross, purity = gross_weight(book, consignment, piece), purity_of(consignment, piece)
    return Bar(nominal_of(book, gross), gross, purity) if gross and purity else None


def counted_weight(book: Rulebook, consignment: Consignment, piece: ListedPiece) -> Decimal:
    """To a millionth of the unit, and 0 for a piece that lacks the figures."""
    rule = weighing_rule(book, consignment)
    if book.bullion:
        bar = bar_of(book, consignment, piece)
        return fine_weight(book, bar) if bar else Decimal(0)
    if rule.standard_piece and (count := standard_count(book, rule, piece)):
        return rounded(convert(Decimal(count), "t", book.unit) / rule.standard_piece.per_tonne)
    return rounded(piece.certified_weight or _gross(rule, piece) or Decimal(0))


def total_weight(book: Rulebook, consignment: Consignment, pieces: Sequence[ListedPiece]) -> Decimal:
    """Standard bales are counted before they are converted, so that 300 thirtieths make exactly 10."""
    rule = weighing_rule(book, consignment)
    if rule.standard_piece:
        counts = [standard_count(book, rule, piece) or 0 for piece in pieces]
        if all(counts):
            return rounded(convert(Decimal(sum(counts)), "t", book.unit) / rule.standard_piece.per_tonne)
    return sum((counted_weight(book, consignment, piece) for piece in pieces), Decimal(0))


def label_and_gap(piece: ListedPiece) -> tuple[Decimal, Decimal]:
    """The label's weight, and how much more the scale showed. A piece weighed only once has no gap."""
    label, scale = piece.label_weight, scale_weight(piece)
    if label is None or scale is None:
        return label or scale or Decimal(0), Decimal(0)
    return label, scale - label
