"""Cutting warrants from sound pieces that came on many trucks."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from rulebook.calendar import Calendar
from rulebook.intake.combining import combine, kinds_of
from rulebook.intake.groups import make_group, problems_together
from rulebook.intake.records import Consignment, Group, ListedPiece
from rulebook.intake.splitting import is_divisible, part_of
from rulebook.intake.terms import Terms
from rulebook.intake.weighing import counted_weight, total_weight
from rulebook.schema import Rulebook

Members = list[ListedPiece]
# A row's weight is rounded, so like bags differ by this much from row to row.
SAME_WEIGHT = Decimal("0.00001")


def cut_warrants(
    book: Rulebook,
    calendar: Calendar,
    consignment: Consignment,
    pieces: Sequence[ListedPiece],
    *,
    sparing: bool = False,
) -> list[Group]:
    """Each piece has a `row` of its own. A row of bags or bales may come back in parts that share it.

    While more goods are due, `sparing` keeps warrants light, so that the last one is not left short.
    """
    terms = Terms(book, calendar, consignment)

    def cut(some: Sequence[ListedPiece]) -> list[Members]:
        kinds = kinds_of(terms, some)
        return [members for alike in kinds for members in _best(terms, alike, len(some), sparing)]

    warrants = cut(pieces)
    if book.warehouse.one_stack_a_warrant and len({piece.slot for piece in pieces}) > 1:
        # Goods that fill a stack stay in it, unless moving them makes more warrants or a row is divided.
        restacked = cut([replace(piece, slot="") for piece in pieces])
        if len(restacked) > len(warrants) or any(is_divisible(terms, piece) for piece in pieces):
            slots = {piece.row: piece.slot for piece in pieces}
            warrants = [[replace(one, slot=slots[one.row]) for one in members] for members in restacked]
    groups = (make_group(book, consignment, members) for members in warrants)
    return sorted(
        groups, key=lambda group: (group.goods_date or date.min, min(one.number for one in group.pieces))
    )


def _best(terms: Terms, alike: Members, among: int, sparing: bool) -> list[Members]:
    whole = list(combine(terms, alike, among=among))
    if sparing and whole:
        whole = max(list(combine(terms, alike, among=among, light=True)), whole, key=len)
    if not any(is_divisible(terms, piece) for piece in alike):
        return whole
    poured = max((list(_pour(terms, alike, evenly=evenly)) for evenly in (False, True)), key=len)
    if len(poured) != len(whole):
        return max(whole, poured, key=len)
    # Where the bags are all alike, how they fell into rows must not show in a warrant's weight.
    each = [counted_weight(terms.book, terms.consignment, piece) / (piece.count or 1) for piece in alike]
    by_count = max(each) - min(each) < SAME_WEIGHT
    return poured if by_count and _weights(terms, poured) != _weights(terms, whole) else whole


def _weight(terms: Terms, members: Sequence[ListedPiece]) -> Decimal:
    return total_weight(terms.book, terms.consignment, members)


def _weights(terms: Terms, warrants: Sequence[Members]) -> list[Decimal]:
    return sorted(_weight(terms, members) for members in warrants)


def _pour(terms: Terms, alike: Members, *, evenly: bool) -> Iterator[Members]:
    """Oldest first, dividing the row that overflows. `evenly` shares a shortfall among all the warrants."""
    waiting = deque(
        sorted(alike, key=lambda one: (terms.span_date(one) or date.min, one.slot, one.batch, one.number))
    )
    standard, rest = terms.book.warrant.quantity, _weight(terms, alike)
    while waiting and rest >= terms.lightest:
        aim = min(standard, rest / (rest // terms.lightest)) if evenly else standard
        members, cut_from = _draw(terms, waiting, aim)
        if members and not problems_together(terms, members):
            rest -= _weight(terms, members)
            yield members
            continue
        if cut_from:
            waiting.popleft()
            members[-1] = cut_from
        # The oldest row stays loose, and the others are tried again without it.
        waiting.extendleft(reversed(members))
        rest -= _weight(terms, [waiting.popleft()])


def _draw(terms: Terms, waiting: deque[ListedPiece], aim: Decimal) -> tuple[Members, ListedPiece | None]:
    """About that weight from the head of the queue, and the row that had to be divided for it."""
    members: Members = []
    first, lacking = terms.span_date(waiting[0]), aim
    while waiting and _within_span(terms, first, waiting[0]):
        piece = waiting[0]
        count = (piece.count or 1) if is_divisible(terms, piece) else 1
        weight = _weight(terms, [piece])
        wanted = round(lacking * count / weight)
        if wanted < count:
            if wanted <= 0:
                break
            waiting[0] = part_of(piece, wanted, count)
            return [*members, part_of(piece, 0, wanted)], piece
        members.append(waiting.popleft())
        lacking -= weight
    return members, None


def _within_span(terms: Terms, first: date | None, piece: ListedPiece) -> bool:
    day = terms.span_date(piece)
    return not (terms.span and first and day) or (day - first).days < terms.span.days
