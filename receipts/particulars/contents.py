"""What the pieces under warrants say of their number and packaging."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from django.db.models import Max, Q, Sum
from django.db.models.fields.json import KeyTextTransform

from receipts.pieces.models import WarrantPiece
from receipts.warrants.models import State, Warrant
from rulebook.catalog import rulebook_for
from rulebook.numbers import convert
from toolkit import clock

NO_ROLL_OVER_TONNES = 5
"""Our own figure. A heavier row with no count leaves its warrant's count for the keeper to state."""
COUNTS_ON_LEAVING: list[Callable[[Sequence[Warrant]], dict[int, int]]] = []
"""Each gives, by key, the pieces that left under those of the warrants that it saw shipped in full."""


@dataclass
class Contents:
    count: int = 0
    """Bundles, coils, bars, bags, bales or rolls. A row of a packing list may stand for many."""
    packagings: set[str] = field(default_factory=set)
    """With a blank, if some piece's list does not say."""

    def packaging(self, stated: str) -> str:
        """The keeper's word covers the pieces whose list is silent. Without it, a part would pass for all."""
        named = {one or stated for one in self.packagings or [""]}
        return "" if "" in named else ", ".join(sorted(named))


def contents_of(warrant_ids: Iterable[int]) -> dict[int, Contents]:
    """Empty contents for a warrant that lists no pieces."""
    links = WarrantPiece.objects.filter(warrant__in=list(warrant_ids))
    listed = KeyTextTransform("packaging", "piece__listed__cells")
    rows = links.annotate(packaging=listed).values_list("warrant", "warrant__product", "packaging")
    heaviest_single = Max("piece__weight", filter=Q(piece__count=1))
    uncounted = set()
    found: dict[int, Contents] = defaultdict(Contents)
    for warrant_id, product, packaging, count, most in rows.annotate(
        total=Sum("piece__count"), most=heaviest_single
    ):
        found[warrant_id].count += count
        found[warrant_id].packagings.add(str(packaging or ""))
        if most and _is_many_rolls(product, most):
            uncounted.add(warrant_id)
    for warrant_id in uncounted:
        found[warrant_id].count = 0
    return found


def _is_many_rolls(product: str, weight: Decimal) -> bool:
    book = rulebook_for(product, clock.today())
    return bool(book.goods.states_piece_count) and convert(weight, book.unit, "t") > NO_ROLL_OVER_TONNES


def counted_on_leaving(warrants: Sequence[Warrant]) -> dict[int, int]:
    """A factory sets no goods aside, so it may first count them as it ships."""
    gone = [one for one in warrants if one.state == State.CANCELLED]
    return {key: count for source in COUNTS_ON_LEAVING if gone for key, count in source(gone).items()}
