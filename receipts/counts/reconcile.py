"""Setting a count against the books."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from receipts.counts.books import Booked
from receipts.counts.models import Difference
from receipts.counts.sheets import Counted
from rulebook.errors import Problem, refuse_if_any
from rulebook.intake.namesakes import Namesakes
from rulebook.text import Phrase
from warehouses.pieces.naming import key_in_code

Kind = Difference.Kind
ZERO = Decimal(0)
LONGEST_NAME = 60


def reconcile(
    stock: Sequence[Booked], rows: Sequence[Counted], *, partial: bool, field: str
) -> tuple[list[Difference], int]:
    """The differences, and how many warrants were checked. A slot given as a total is judged as one."""
    totals = [row for row in rows if not row.piece]
    matches = _match([row for row in rows if row.piece], stock, field)
    differences = [found for row, item in matches for found in _judge_piece(row, item)]
    seen = {item for _row, item in matches if item}
    named, totalled = {row.slot for row in rows}, {row.slot for row in totals}
    unseen = [item for item in stock if item not in seen and (item.slot in named or not partial)]
    in_bulk = []
    for item in unseen:
        if item.piece is None or item.slot in totalled:
            in_bulk.append(item)
        elif item.expected:
            differences.append(_difference(Kind.MISSING, None, item))
    differences += _judge_slots(totals, in_bulk)
    return differences, len({item.warrant for item in (*seen, *unseen) if item.warrant})


def _match(
    rows: Sequence[Counted], stock: Sequence[Booked], field: str
) -> list[tuple[Counted, Booked | None]]:
    """Producers number their own pieces, so a number may need its batch or producer. A code needs neither."""
    index = Namesakes[Booked]()
    labelled: dict[int | None, list[Booked]] = {item.piece.pk: [item] for item in stock if item.piece}
    for item in stock:
        if item.piece:
            index.add(item.piece.number, item.piece.producer, item.piece.batch, item)
    matches, problems = [], []
    first_rows: dict[object, int] = {}
    for row in rows:
        name = (row.piece, row.producer, row.batch)
        candidates = labelled.get(key_in_code(row.piece)) or index.find(*name)
        match = candidates[0] if candidates else None
        if len(candidates) > 1:
            message = Phrase(
                "Several pieces here are numbered %(piece)s. Give its batch and producer, or its label code.",
                piece=row.piece,
            )
            problems.append(Problem(message, field, row=row.row))
        elif (first := first_rows.setdefault(match or name, row.row)) != row.row:
            message = Phrase(
                "Piece %(piece)s was already counted in row %(row)s.", piece=row.piece, row=first
            )
            problems.append(Problem(message, field, row=row.row))
        matches.append((row, match))
    refuse_if_any(problems)
    return matches


def _judge_piece(row: Counted, item: Booked | None) -> Iterator[Difference]:
    if item is None:
        yield _difference(Kind.SURPLUS, row, None)
    elif item.expected:
        if row.slot and row.slot != item.slot:
            yield _difference(Kind.WRONG_SLOT, row, item)
        if row.weight is not None and abs(row.weight - item.weight) > item.tolerance:
            yield _difference(Kind.WRONG_WEIGHT, row, item)


def _difference(kind: str, row: Counted | None, item: Booked | None) -> Difference:
    found = Difference(kind=kind)
    if item and item.piece:
        found.piece = item.name if len(item.name) <= LONGEST_NAME else item.piece.code
        found.warrant = item.warrant
        found.booked_slot, found.booked_weight = item.slot, item.weight
    if row:
        found.row, found.piece = row.row, found.piece or row.piece
        found.counted_slot, found.counted_weight = row.slot, row.weight
    return found


def _judge_slots(rows: Sequence[Counted], stock: Sequence[Booked]) -> Iterator[Difference]:
    counted, booked = defaultdict(list), defaultdict(list)
    for row in rows:
        counted[row.slot].append(row)
    for item in stock:
        booked[item.slot].append(item)
    for slot in sorted(counted.keys() | booked.keys()):
        lines, items = counted[slot], booked[slot]
        found = sum((row.weight or ZERO for row in lines), ZERO)
        expected = sum((item.weight for item in items if item.expected), ZERO)
        tolerance = sum((item.tolerance for item in items), ZERO)
        if expected - tolerance <= found <= sum(item.weight for item in items) + tolerance:
            continue
        warrants = {item.warrant for item in items if item.warrant}
        yield Difference(
            kind=Kind.MISSING if not found else Kind.WRONG_WEIGHT if expected else Kind.SURPLUS,
            row=lines[0].row if lines else None,
            warrant=warrants.pop() if len(warrants) == 1 else None,
            booked_slot=slot if items else "",
            counted_slot=slot if lines else "",
            booked_weight=expected,
            counted_weight=found,
        )
