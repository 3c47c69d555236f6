"""Pieces go off stock with their load, and come back if it was entered by mistake."""

from collections.abc import Sequence

from receipts.outbound.models import LoadLine, OutboundLoad
from receipts.pieces.models import WarrantPiece
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.db.bulk import insert_rows, update_rows
from toolkit.forms.selection import name_some
from warehouses.pieces.models import Piece
from warehouses.pieces.stock import require_nowhere_else

SIZE = ("count", "weight", "gross")


def take_off_stock(load: OutboundLoad, lines: Sequence[LoadLine]) -> None:
    parts = [(line, line.piece, line.taken_from) for line in lines if line.piece and line.taken_from]
    for _line, part, row in parts:
        part.in_stock = False
        _add(row, part, -1)
    update_rows((row for _line, _part, row in parts), SIZE)
    Piece.objects.bulk_create(part for _line, part, _row in parts)
    insert_rows(WarrantPiece(warrant=line.warrant, piece=part) for line, part, _row in parts)
    for line in lines:
        line.load, line.piece = load, line.piece
    insert_rows(lines)
    Piece.objects.filter(pk__in=load.lines.values("piece")).update(in_stock=False, left_on=load.day)


def require_uncancelled(lines: Sequence[LoadLine], *, field: str | None = None) -> None:
    if ended := list(dict.fromkeys(line.warrant for line in lines if not line.warrant.claim)):
        message = Phrase(
            "%(warrants)s: cancelled, so ask for a correction of the load instead.", warrants=name_some(ended)
        )
        raise Refusal(message, field=field)


def put_back(lines: Sequence[LoadLine], *, field: str | None = None) -> None:
    """For saved lines of warrants that are still held, read under their outbound's lock."""
    parts = [(line.piece, line.taken_from) for line in lines if line.piece and line.taken_from]
    if later := [row for _part, row in parts if not row.in_stock]:
        message = Phrase(
            "The rest of %(pieces)s left on a later load. Put that back first.", pieces=name_some(later)
        )
        raise Refusal(message, field=field)
    whole = [line.piece for line in lines if line.piece and not line.taken_from]
    require_nowhere_else(whole, field)
    LoadLine.objects.filter(pk__in=[line.pk for line in lines]).delete()
    for part, row in parts:
        _add(row, part, 1)
    update_rows((row for _part, row in parts), SIZE)
    WarrantPiece.objects.filter(piece__in=[part for part, _row in parts]).delete()
    Piece.objects.filter(pk__in=[part.pk for part, _row in parts]).delete()
    Piece.objects.filter(pk__in=[piece.pk for piece in whole]).update(in_stock=True, left_on=None)


def _add(row: Piece, part: Piece, sign: int) -> None:
    row.count += sign * part.count
    row.weight += sign * part.weight
    if row.gross and part.gross:
        row.gross += sign * part.gross
