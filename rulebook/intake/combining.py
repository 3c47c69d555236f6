"""Which whole pieces go together under one warrant."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from rulebook.grouping import Item, Limits, group_items
from rulebook.intake.records import ListedPiece
from rulebook.intake.terms import Terms
from rulebook.intake.weighing import counted_weight
from rulebook.numbers import convert

MILLION = 1_000_000
# The search's effort, shared among a list's kinds of goods by their number of pieces.
STEPS = 10_000
MOST_STEPS_A_PIECE = 100


def kinds_of(terms: Terms, pieces: Iterable[ListedPiece]) -> list[list[ListedPiece]]:
    kinds = defaultdict(list)
    for piece in pieces:
        kinds[terms.kind(piece)].append(piece)
    return list(kinds.values())


def combine(
    terms: Terms, alike: Sequence[ListedPiece], *, among: int, light: bool = False
) -> Iterator[list[ListedPiece]]:
    """Of one kind, `among` so many pieces in all. A `light` warrant is no heavier than the standard."""
    steps = min(STEPS * len(alike) // among, MOST_STEPS_A_PIECE * len(alike))
    # Not by row, so that sorting the list differently changes nothing, and neighbours stay together.
    pieces = sorted(alike, key=lambda piece: (piece.slot, piece.batch, piece.number))
    items = [_item(terms, key, piece) for key, piece in enumerate(pieces)]
    for members in group_items(items, _limits(terms, pieces[0], light), steps):
        yield sorted((pieces[item.key] for item in members), key=lambda piece: piece.row)


def _item(terms: Terms, key: int, piece: ListedPiece) -> Item:
    day = dated.toordinal() if terms.span and (dated := terms.span_date(piece)) else 0
    label, gap = terms.booked_and_gap(piece) if terms.scale_percent(piece) else (0, 0)
    weight = terms.standard_count(piece) or counted_weight(terms.book, terms.consignment, piece) * MILLION
    return Item(key, int(weight), int(label * MILLION), int(gap * MILLION), day)


def _limits(terms: Terms, sample: ListedPiece, light: bool) -> Limits:
    book, rule, span = terms.book, terms.weighing, terms.span.days if terms.span else 1
    standard, gap = book.warrant.quantity, int((terms.scale_percent(sample) or 0) * MILLION / 100)
    if rule.standard_piece and terms.standard_count(sample):
        bales = int(convert(standard, book.unit, "t") * rule.standard_piece.per_tonne)
        return Limits(bales, bales, span, gap)
    heaviest = standard if light else terms.heaviest
    return Limits(int(terms.lightest * MILLION), int(heaviest * MILLION), span, gap)
