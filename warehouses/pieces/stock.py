"""Whether a piece is already in some warehouse, and whether it is still free there."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import product as combinations
from typing import Any

from django.db.models import Q, QuerySet, Sum

from rulebook.errors import Problem, Refusal
from rulebook.intake import ListedPiece
from rulebook.text import Phrase
from toolkit.db.reading import among
from toolkit.forms.selection import name_some
from warehouses.brands.models import spelling
from warehouses.facilities.models import Facility
from warehouses.intake.models import Arrival
from warehouses.pieces.models import Piece

NUMBERS_A_QUERY = 5000
WIDEST_NUMBER = 10


def _numbers_of(piece: ListedPiece) -> tuple[str, ...]:
    """A row of many bags or bales may have been taken in as parts."""
    return piece.number, f"{piece.number}/1"


def _with_other_zeros(piece: ListedPiece) -> list[str]:
    """A spreadsheet turns 000101 into 101."""
    if not (piece.batch and piece.number.isascii() and piece.number.isdigit()):
        return []
    digits = piece.number.lstrip("0") or "0"
    return [
        digits.zfill(width) for width in range(len(digits), WIDEST_NUMBER + 1) if width != len(piece.number)
    ]


def already_in_stock(product: str, pieces: Sequence[ListedPiece], here: Facility) -> Iterator[Problem]:
    """A producer may use a number again in another batch. A blank batch or producer could be any."""
    numbers = sorted({number for one in pieces for number in (*_numbers_of(one), *_with_other_zeros(one))})
    stocked: dict[str, list[Any]] = defaultdict(list)
    for start in range(0, len(numbers), NUMBERS_A_QUERY):
        some = Piece.objects.filter(
            among("number", numbers[start : start + NUMBERS_A_QUERY]), product=product, in_stock=True
        )
        for one in some.values_list(
            "number", "producer", "batch", "facility", "slot", "weight", "gross", named=True
        ):
            stocked[one.number].append(one)
    for piece in pieces if stocked else ():
        weights = {piece.label_weight, piece.measured_weight} - {None}
        namesakes = [one for number in _numbers_of(piece) for one in stocked.get(number, ())]
        namesakes += [
            one
            for number in _with_other_zeros(piece)
            for one in stocked.get(number, ())
            if one.batch and (one.gross or one.weight) in weights
        ]
        for one in namesakes:
            if _may_be_same(one.producer, piece.producer) and _may_be_same(one.batch, piece.batch):
                yield Problem(
                    _where(piece, one.slot, is_here=one.facility == here.pk), "number", row=piece.row
                )
                break


def _may_be_same(one: str, other: str) -> bool:
    return not one or not other or spelling(one) == spelling(other)


class Lookalikes:
    """Pieces by number, product, producer and batch, matched as `already_in_stock` does."""

    def __init__(self, pieces: Iterable[Sequence[str]] = ()) -> None:
        self._keys: set[tuple[str | None, ...]] = set()
        for piece in pieces:
            self.add(piece)

    def add(self, piece: Sequence[str]) -> None:
        # None stands for any name, which is what a blank one looks for.
        number, product, *names = piece
        self._keys.update(combinations([number], [product], *((spelling(name), None) for name in names)))

    def __contains__(self, piece: Sequence[str]) -> bool:
        number, product, *names = piece
        wanted = ((spelling(name), "") if name else (None,) for name in names)
        return not self._keys.isdisjoint(combinations([number], [product], *wanted))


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
