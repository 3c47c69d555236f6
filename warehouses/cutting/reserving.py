"""Setting pieces aside for an issue: dividing rows of bags, and giving each warrant its stack."""

from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from decimal import Decimal
from itertools import count

from rulebook.intake import ListedPiece, counted_weight
from toolkit.db.bulk import update_rows
from warehouses.cutting.cuts import Cut
from warehouses.cutting.stock import Stocked, consignment_for
from warehouses.intake.models import Arrival, ListedRow
from warehouses.intake.preview import as_piece, as_row
from warehouses.pieces.models import Piece
from warehouses.pieces.slots import Filler, slot_contents

LONGEST_STEM = 54


def reserve(cuts: Sequence[Cut], key: str, first_slot: str = "") -> list[str]:
    """Returns the slots to which goods must be moved. The caller has locked the facility."""
    _divide_rows(cuts)
    moved = _stack(cuts, first_slot)
    for position, cut in enumerate(cuts, 1):
        for one in cut.members:
            one.piece.standing, one.piece.claim_key, one.piece.draft = Piece.Standing.APPLIED, key, position
        # Bales that count as thirtieths of a tonne are rounded; the first takes up what that loses.
        cut.members[0].piece.weight += cut.weight - sum(one.piece.weight for one in cut.members)
    pieces = (one.piece for cut in cuts for one in cut.members)
    update_rows(pieces, ["standing", "claim_key", "draft", "slot", "weight"])
    return moved


def set_free(key: str) -> None:
    Piece.objects.filter(claim_key=key).update(standing=Piece.Standing.LOOSE, claim_key="", draft=None)


def _divide_rows(cuts: Sequence[Cut]) -> None:
    """Each part becomes a piece of its own. What is left of the row, or its last part, keeps the number."""
    parts = [(cut, place) for cut in cuts for place, one in enumerate(cut.members) if one.is_part]
    if not parts:
        return
    rows = {cut.members[place].piece.pk: cut.members[place].piece for cut, place in parts}
    numbers, made = _part_numbers(list(rows.values())), []
    for cut, place in parts:
        one = cut.members[place]
        if one.is_part:
            part = copy(one.piece)
            part.pk, part.position, part.number = None, None, next(numbers[one.piece.number[:LONGEST_STEM]])
            part.first_weight = None
            _restate(part, one.truck, replace(one.listed, number=part.number), is_new=True)
            _restate(one.piece, one.truck, _without(one), is_new=False)
            cut.members[place] = replace(one, piece=part)
            made.append(part)
    ListedRow.objects.bulk_create(part.listed for part in made if part.listed)
    Piece.objects.bulk_create(made)
    update_rows(rows.values(), ["count", "weight"])
    update_rows((piece.listed for piece in rows.values() if piece.listed), ["cells", "entered", "weight"])


def _part_numbers(pieces: Sequence[Piece]) -> dict[str, Iterator[str]]:
    stems = {piece.number[:LONGEST_STEM] for piece in pieces}
    divided = Piece.objects.filter(number__contains="/", product=pieces[0].product, in_stock=True)
    taken = set(divided.values_list("number", flat=True))

    def after(stem: str) -> Iterator[str]:
        return (number for part in count(1) if (number := f"{stem}/{part}") not in taken)

    return {stem: after(stem) for stem in stems}


def _without(part: Stocked) -> ListedPiece:
    assert part.piece.listed
    row = as_piece(part.piece.listed)
    rest = {
        name: whole - getattr(part.listed, name)
        for name in ("count", "label_weight", "measured_weight", "certified_weight")
        if (whole := getattr(row, name)) is not None
    }
    return replace(row, **rest)


def _restate(piece: Piece, truck: Arrival, listed: ListedPiece, *, is_new: bool) -> None:
    before = piece.listed
    assert before
    piece.count = listed.count or 1
    piece.weight = counted_weight(truck.book, consignment_for(truck), listed)
    row = as_row(truck, replace(listed, row=before.row, lot=before.lot), weight=piece.weight)
    row.pk = None if is_new else before.pk
    piece.listed = row


def usual_slot(cuts: Sequence[Cut]) -> str:
    """Where most of the goods lie."""
    slots = Counter(one.piece.slot for cut in cuts for one in cut.members if one.piece.slot)
    return slots.most_common(1)[0][0][:36] if slots else f"{cuts[0].goods['product']}-01"


def _stack(cuts: Sequence[Cut], first_slot: str) -> list[str]:
    """Goods with no slot get one. Where a warrant is one stack, so do those in several, or in another's."""
    truck = cuts[0].trucks[0]
    contents, moved = slot_contents(truck.facility, truck.product), []
    filler = Filler(truck.book, contents, first_slot or usual_slot(cuts))
    for cut in cuts:
        pieces = [one.piece for one in cut.members]
        moving = [piece for piece in pieces if not piece.slot]
        if truck.book.warehouse.one_stack_a_warrant:
            slots = {piece.slot for piece in pieces}
            held = contents[pieces[0].slot]
            # Unless the clerk names a stack, the loose pieces are moved off it, which is less work.
            is_shared = held.has_warrant or (first_slot and held.weight > sum(one.weight for one in pieces))
            stays = not moving and len(slots) == 1 and not is_shared
            moving = [] if stays else pieces
            held.has_warrant |= stays
        if moving:
            slot = filler.take(sum((piece.weight for piece in moving), Decimal(0)))
            for piece in moving:
                piece.slot = slot
            moved.append(slot)
    return list(dict.fromkeys(moved))
