"""What can be wrong with a list as a whole: repeated numbers, overfull slots, unlawful inspection lots."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from rulebook.errors import Problem
from rulebook.fields import excerpt
from rulebook.intake.labels import LABELS
from rulebook.intake.namesakes import Namesakes
from rulebook.intake.records import ListedPiece
from rulebook.intake.terms import Terms
from rulebook.intake.weighing import counted_weight
from rulebook.text import Phrase

Finding = tuple[ListedPiece, Problem]
# Bales counted in thirtieths of a tonne are rounded one by one.
ROUNDING = Decimal("0.001")


def repeated_numbers(pieces: Sequence[ListedPiece]) -> Iterator[Finding]:
    """Unless batch or producer tells them apart. Either row could be wrong, so both are held back."""
    times = Counter(piece.number for piece in pieces)
    shared = [(place, piece) for place, piece in enumerate(pieces) if times[piece.number] > 1]
    namesakes = Namesakes[int]()
    for place, piece in shared:
        namesakes.add(piece.number, piece.producer, piece.batch, place)
    for place, piece in shared:
        if others := set(namesakes.find(piece.number, piece.producer, piece.batch)) - {place}:
            other = pieces[min(others)]
            message = Phrase(
                "Piece %(number)s is also in row %(row)s.", number=excerpt(piece.number), row=other.row
            )
            yield piece, Problem(message, "number", row=piece.row)


def overfull_slots(terms: Terms, pieces: Sequence[ListedPiece]) -> Iterator[Finding]:
    book, rule = terms.book, terms.book.warehouse.slot
    if rule is None:
        return
    loads = defaultdict(Decimal, terms.consignment.slot_loads)
    for piece in (piece for piece in pieces if piece.slot):
        loads[piece.slot] += counted_weight(book, terms.consignment, piece)
        if loads[piece.slot] > rule.maximum:
            message = Phrase(
                "Slot %(slot)s is full: a slot holds at most %(most)s %(unit)s.",
                slot=excerpt(piece.slot),
                most=rule.maximum,
                unit=book.unit,
            )
            yield piece, Problem(message, "slot", book.cite(rule), piece.row)


def unlawful_lots(terms: Terms, pieces: Sequence[ListedPiece]) -> Iterator[Finding]:
    """Only for lists that name their inspection lots."""
    book, rule = terms.book, terms.inspection
    if rule is None:
        return
    lots = defaultdict(list)
    for piece in (piece for piece in pieces if piece.lot):
        lots[piece.lot].append(piece)
    for lot, members in lots.items():
        first, load = members[0], Decimal(0)
        earliest = min((piece.produced_on for piece in members if piece.produced_on), default=None)
        for piece in members:
            load += counted_weight(book, terms.consignment, piece)
            faults = [
                Phrase("its %(what)s differs from row %(row)s", what=LABELS[name], row=first.row)
                for name in rule.lot_alike
                if terms.likeness.value(piece, name) != terms.likeness.value(first, name)
            ]
            if rule.lot_maximum and load > rule.lot_maximum + ROUNDING:
                faults.append(
                    Phrase("a lot is at most %(most)s %(unit)s", most=rule.lot_maximum, unit=book.unit)
                )
            days = (piece.produced_on - earliest).days if earliest and piece.produced_on else 0
            if rule.lot_span_days and days >= rule.lot_span_days:
                faults.append(Phrase("a lot's dates span at most %(days)s days", days=rule.lot_span_days))
            for fault in faults:
                message = Phrase(
                    "The piece cannot be in inspection lot %(lot)s: %(fault)s.", lot=excerpt(lot), fault=fault
                )
                yield piece, Problem(message, "lot", book.cite(rule), piece.row)
