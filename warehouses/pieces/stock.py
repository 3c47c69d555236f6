"""Whether a piece is already in some warehouse, and whether it is still free there."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from django.db.models import Q, QuerySet, Sum

from rulebook.errors import Problem, Refusal
from rulebook.intake import ListedPiece
from rulebook.intake.namesakes import Namesakes
from rulebook.intake.spelling import folded
from rulebook.text import Phrase
from toolkit.db.reading import among
from toolkit.forms.selection import name_some
from warehouses.facilities.models import Facility
from warehouses.intake.models import Arrival
from warehouses.pieces.models import Piece

NUMBERS_A_QUERY = 5000
WIDEST_NUMBER = 10


def _numbers_of(piece: ListedPiece) -> tuple[str, ...]:
    """A row of many bags or bales may have been taken in as parts."""
    return piece.number, f"{piece.number}/1"


def _digits(number: str, batch: str) -> str | None:
    """A spreadsheet turns 000101 into 101. Only a batch and a weight make that the same piece."""
    return number.lstrip("0") or "0" if batch and number.isascii() and number.isdigit() else None


def _stocked(product: str, pieces: Sequence[ListedPiece]) -> Iterator[Any]:
    """Those with any of these numbers, however many zeros lead it."""
    wanted = {number for piece in pieces for number in _numbers_of(piece)}
    for digits in filter(None, {_digits(piece.number, piece.batch) for piece in pieces}):
        wanted.update(digits.zfill(width) for width in range(len(digits), WIDEST_NUMBER + 1))
    numbers = sorted(wanted)
    for start in range(0, len(numbers), NUMBERS_A_QUERY):
        some = Piece.objects.filter(
            among("number", numbers[start : start + NUMBERS_A_QUERY]), product=product, in_stock=True
        )
        yield from some.values_list(
            "number", "producer", "batch", "facility", "slot", "weight", "gross", named=True
        ).iterator()


def already_in_stock(product: str, pieces: Sequence[ListedPiece], here: Facility) -> Iterator[Problem]:
    """A producer may use a number again in another batch. A blank batch or producer could be any."""
    stocked = Namesakes[Any]()
    # A truck's few batches need not be set against the warehouses' many.
    batches = {folded(piece.batch) for piece in pieces}
    for one in _stocked(product, pieces):
        if "" in batches or folded(one.batch) in batches or not one.batch:
            stocked.add(one.number, one.producer, one.batch, one)
            if digits := _digits(one.number, one.batch):
                stocked.add((digits, one.gross or one.weight), one.producer, one.batch, one)
    for piece in pieces if stocked else ():
        digits = _digits(piece.number, piece.batch)
        keys = (*_numbers_of(piece), (digits, piece.label_weight), (digits, piece.measured_weight))
        if same := [one for key in keys for one in stocked.find(key, piece.producer, piece.batch)]:
            where = _where(piece, same[0].slot, is_here=same[0].facility == here.pk)
            yield Problem(where, "number", row=piece.row)


class Lookalikes:
    """Pieces by number, product, producer and batch, matched as `already_in_stock` does."""

    def __init__(self, pieces: Iterable[Sequence[str]] = ()) -> None:
        self._namesakes = Namesakes[bool]()
        for piece in pieces:
            self.add(piece)

    def add(self, piece: Sequence[str]) -> None:
        number, product, producer, batch = piece
        self._namesakes.add((number, product), producer, batch, True)

    def __contains__(self, piece: Sequence[str]) -> bool:
        number, product, producer, batch = piece
        return any(self._namesakes.find((number, product), producer, batch))


def _where(piece: ListedPiece, slot: str, *, is_here: bool) -> Phrase:
    if is_here:
        return Phrase(
            "Piece %(number)s is already in stock here, in slot %(slot)s.",
            number=piece.number,
            slot=slot or "—",
        )
    return Phrase("Piece %(number)s is already in stock in another warehouse.", number=piece.number)


def require_untouched(pieces: QuerySet[Piece]) -> None:
    """The caller has locked the facility."""
    used = pieces.filter(Q(in_stock=False) | ~Q(claim_key="") | Q(standing=Piece.Standing.WARRANTED))
    if found := list(used.order_by("pk").values_list("number", flat=True)):
        message = Phrase(
            "These have left, or are set aside for a warrant or for collection: %(which)s.",
            which=name_some(found),
        )
        raise Refusal(message)


def sound_weight(arrival: Arrival) -> Decimal:
    sound = arrival.pieces.exclude(standing=Piece.Standing.UNDELIVERABLE)
    return sound.aggregate(total=Sum("weight", default=Decimal(0)))["total"]


def require_nowhere_else(pieces: Sequence[Piece], field: str | None = None) -> None:
    """For pieces that are to go back into stock."""
    marks = ("number", "product", "producer", "batch")
    namesakes = Piece.objects.filter(among("number", [piece.number for piece in pieces]), in_stock=True)
    stocked = Lookalikes(namesakes.values_list(*marks))
    if again := [piece for piece in pieces if [getattr(piece, mark) for mark in marks] in stocked]:
        message = Phrase("%(pieces)s: taken in at a warehouse since.", pieces=name_some(again))
        raise Refusal(message, field=field)
