"""The checks by hand that a list's pieces need as they go into stock."""

from collections.abc import Sequence

from rulebook.intake import ListedPiece
from rulebook.intake.by_hand import MOST_UNEVEN, SIMILAR_WEIGHTS, hand_checks, left_open, uneven
from rulebook.intake.terms import Terms
from rulebook.intake.weighing import rounded
from warehouses.intake.models import Arrival, ListedRow
from warehouses.intake.preview import BATCH, as_piece, terms_of
from warehouses.pieces.models import Piece


def settle_hand_checks(arrival: Arrival, stocked: Sequence[ListedPiece]) -> None:
    """Undeliverable pieces count too, since they may be let into warrants later."""
    terms = terms_of(arrival)
    arrival.by_hand = list(left_open(terms, stocked))
    if SIMILAR_WEIGHTS not in arrival.by_hand and _are_unlike_the_stock(terms, arrival, stocked):
        arrival.by_hand.append(SIMILAR_WEIGHTS)


def _are_unlike_the_stock(terms: Terms, arrival: Arrival, pieces: Sequence[ListedPiece]) -> bool:
    """Light bundles on one truck and heavy ones on the next could share a warrant too."""
    weights = [piece.label_weight for piece in pieces if piece.label_weight]
    if not weights or all(check.key != SIMILAR_WEIGHTS for check in hand_checks(terms)):
        return False
    stock = Piece.objects.filter(
        facility=arrival.facility_id,
        product=arrival.product,
        owner=arrival.owner_id,
        standing__in=Piece.UNDER_NO_WARRANT,
        in_stock=True,
    )
    near = (max(weights) / MOST_UNEVEN, min(weights) * MOST_UNEVEN)
    far = stock.exclude(weight__range=[rounded(limit) for limit in near])
    rows = ListedRow.objects.filter(pk__in=far.values("listed")).iterator(BATCH)
    own = set(map(id, pieces))
    return any(id(piece) in own for piece in uneven(terms, [*pieces, *map(as_piece, rows)]))
