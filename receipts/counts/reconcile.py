"""Setting a count against the books."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from receipts.counts.models import Difference
from receipts.counts.sheets import Counted
from receipts.pieces.models import WarrantPiece
from receipts.warrants.models import State, Warrant
from rulebook.errors import Problem, refuse_if_any
from rulebook.schema import Rulebook
from rulebook.schema.base import for_origin
from rulebook.text import Phrase
from toolkit.db.locking import lock
from warehouses.facilities.models import Facility
from warehouses.pieces.models import Piece

Kind = Difference.Kind
ZERO = Decimal(0)


@dataclass(frozen=True, eq=False)
class Booked:
    """A piece, or a warrant that lists none. Goods under no warrant may be there, and need not be."""

    piece: Piece | None
    warrant: Warrant | None
    slot: str
    weight: Decimal
    tolerance: Decimal


def stock_on_the_books(book: Rulebook, facility: Facility) -> list[Booked]:
    """Spot warrants count too, for their goods are still there. The lock holds the books still."""
    here = Warrant.objects.filter(facility=facility, product=book.code).exclude(state=State.CANCELLED)
    warrants = {warrant.pk: warrant for warrant in lock(here)}
    under = dict(WarrantPiece.objects.filter(warrant__in=here, bound=True).values_list("piece", "warrant"))

    def booked(piece: Piece | None, warrant: Warrant | None, slot: str, weight: Decimal) -> Booked:
        rule = for_origin(book.goods.weighing, warrant.origin if warrant else "domestic")
        allowed = rule.scale_difference.limit(weight, book.unit) if rule and rule.scale_difference else ZERO
        return Booked(piece, warrant, slot, weight, allowed)

    stock = []
    for piece in Piece.objects.filter(facility=facility, product=book.code, in_stock=True).order_by("pk"):
        # A scale shows a bar's gross weight, not its fine weight.
        weight = piece.gross if book.bullion and piece.gross else piece.weight
        stock.append(booked(piece, warrants.get(under.get(piece.pk, 0)), piece.slot, weight))
    itemised = set(under.values())
    return stock + [
        booked(None, one, one.slot, one.weight) for pk, one in warrants.items() if pk not in itemised
    ]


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
        elif item.warrant:
            differences.append(_difference(Kind.MISSING, None, item))
    differences += _judge_slots(totals, in_bulk)
    return differences, len({item.warrant for item in (*seen, *unseen) if item.warrant})


def _match(
    rows: Sequence[Counted], stock: Sequence[Booked], field: str
) -> list[tuple[Counted, Booked | None]]:
    """Producers number their own pieces, so a number may need its batch or producer to tell it apart."""
    index = defaultdict(list)
    for item in stock:
        if item.piece:
            for batch in {"", item.piece.batch}:
                for producer in {"", item.piece.producer}:
                    index[item.piece.number, batch, producer].append(item)
    matches, problems = [], []
    first_rows: dict[object, int] = {}
    for row in rows:
        name = (row.piece, row.batch, row.producer)
        candidates = index.get(name, [])
        match = candidates[0] if candidates else None
        if len(candidates) > 1:
            message = Phrase(
                "Several pieces here are numbered %(piece)s. Give its batch and producer.", piece=row.piece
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
    elif item.warrant:
        if row.slot and row.slot != item.slot:
            yield _difference(Kind.WRONG_SLOT, row, item)
        if row.weight is not None and abs(row.weight - item.weight) > item.tolerance:
            yield _difference(Kind.WRONG_WEIGHT, row, item)


def _difference(kind: str, row: Counted | None, item: Booked | None) -> Difference:
    found = Difference(kind=kind)
    if item and item.piece:
        found.piece, found.warrant = item.piece.number, item.warrant
        found.booked_slot, found.booked_weight = item.slot, item.weight
    if row:
        found.row, found.piece = row.row, row.piece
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
        warranted = sum((item.weight for item in items if item.warrant), ZERO)
        tolerance = sum((item.tolerance for item in items), ZERO)
        if warranted - tolerance <= found <= sum(item.weight for item in items) + tolerance:
            continue
        warrants = {item.warrant for item in items if item.warrant}
        yield Difference(
            kind=Kind.MISSING if not found else Kind.WRONG_WEIGHT if warranted else Kind.SURPLUS,
            row=lines[0].row if lines else None,
            warrant=warrants.pop() if len(warrants) == 1 else None,
            booked_slot=slot if items else "",
            counted_slot=slot if lines else "",
            booked_weight=warranted,
            counted_weight=found,
        )
