"""What the pieces under warrants say of their number and packaging."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db.models import Sum
from django.db.models.fields.json import KeyTextTransform

from receipts.pieces.models import WarrantPiece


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
    rows = links.annotate(packaging=listed).values_list("warrant", "packaging")
    found: dict[int, Contents] = defaultdict(Contents)
    for warrant_id, packaging, count in rows.annotate(Sum("piece__count")):
        found[warrant_id].count += count
        found[warrant_id].packagings.add(str(packaging or ""))
    return found
