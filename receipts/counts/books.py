"""What the books say is in a warehouse."""

from dataclasses import dataclass
from decimal import Decimal

from django.db.models import F

from receipts.pieces.models import WarrantPiece
from receipts.warrants.models import State, Warrant
from rulebook.intake.namesakes import names_apart
from rulebook.schema import Rulebook
from rulebook.schema.base import for_origin
from toolkit.db.locking import lock, lock_one
from warehouses.facilities.models import Facility
from warehouses.pieces.models import Piece

ZERO = Decimal(0)


@dataclass(frozen=True, eq=False)
class Booked:
    """A piece, or what has not yet been loaded of a warrant that lists none."""

    piece: Piece | None
    warrant: Warrant | None
    slot: str
    weight: Decimal
    tolerance: Decimal
    name: str = ""
    """A piece's number, and what tells it from any namesake."""

    @property
    def expected(self) -> bool:
        """Pieces that outlived their warrant, such as gold not collected in time, need not be there."""
        return bool(self.warrant or (self.piece and self.piece.standing in Piece.UNDER_NO_WARRANT))


def stock_on_the_books(book: Rulebook, facility: Facility) -> list[Booked]:
    """Spot warrants count too, for their goods are still there. The locks hold the books still."""
    here = Warrant.objects.filter(facility=facility, product=book.code).exclude(state=State.CANCELLED)
    warrants = {warrant.pk: warrant for warrant in lock(here)}
    lock_one(facility)
    under = dict(WarrantPiece.objects.filter(warrant__in=here, bound=True).values_list("piece", "warrant"))

    def tolerance(weight: Decimal, origin: str | None) -> Decimal:
        rule = for_origin(book.goods.weighing, origin or "domestic")
        return rule.scale_difference.limit(weight, book.unit) if rule and rule.scale_difference else ZERO

    stock = []
    pieces = Piece.objects.filter(facility=facility, product=book.code, in_stock=True)
    listed = list(pieces.annotate(origin=F("arrival__origin")).order_by("pk"))
    for piece, name in zip(listed, names_apart(listed), strict=True):
        warrant = warrants.get(under.get(piece.pk, 0))
        # A scale shows a bar's gross weight, not its fine weight.
        weight = piece.gross if book.bullion and piece.gross else piece.weight
        limit = tolerance(weight, (warrant or piece).origin)
        stock.append(Booked(piece, warrant, piece.slot, weight, limit, name))
    itemised = set(under.values())
    for warrant in (one for pk, one in warrants.items() if pk not in itemised):
        rest = max(warrant.weight - warrant.loaded, ZERO)
        stock.append(Booked(None, warrant, warrant.slot, rest, tolerance(rest, warrant.origin)))
    return stock
