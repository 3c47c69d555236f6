"""What a pickup's page says of its goods: what each warrant took, and what the record still lacks."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from receipts.pickups.assessment import logged_shipments
from receipts.pickups.inspected_weights import failures, uncertified
from receipts.pickups.joint_checks import Served, loads_by_warrant
from receipts.pickups.kinds import Kinds, Traits
from receipts.pickups.models import Pickup, Shipment
from receipts.pickups.orders import not_ordered
from receipts.pickups.paper_checks import missing_papers
from receipts.pickups.samples import unconfirmed
from receipts.warrants.models import Warrant
from rulebook.numbers import pro_rata
from rulebook.pickup.goods import details_wanted
from rulebook.text import Phrase
from toolkit.db.fields import QuantityField
from toolkit.forms.selection import name_some
from toolkit.grids import Grid
from toolkit.wording import as_phrase

_AS_IN_A_SIZE = {
    "diameter": "Φ{}",
    "length": "{} m",
    "thickness": "{} mm",
    "width": "{} mm",
    "grammage": "{} g/m²",
}


def goods_by_warrant(pickup: Pickup) -> Grid | None:
    loads = logged_shipments(pickup)
    kinds, served = Kinds(pickup.book, loads), loads_by_warrant(pickup, loads)
    left = {item.warrant: item.remaining for item in pickup.items_in_order() if item.closed_on is None}
    pieces = pieces_by_warrant(served)
    rows = [
        {
            "warrant": warrant,
            "goods": _described(kinds.contents(taken).traits),
            "weight": sum(taken.values(), Decimal(0)),
            "pieces": pieces.get(warrant),
            "left": left.get(warrant),
        }
        for warrant, taken in served.items()
        if taken
    ]
    columns = {"warrant": _("Warrant"), "goods": _("Goods"), "weight": _("Weight (t)")}
    if "pieces" in details_wanted(pickup.book, "domestic"):
        columns["pieces"] = _("Rolls or bags")
    return Grid(columns | {"left": _("Still to ship (t)")}, rows) if rows else None


def warrants_begun(pickup: Pickup) -> Grid | None:
    grid = goods_by_warrant(pickup)
    rows = [row for row in grid.rows if row["left"]] if grid else []
    return Grid(grid.columns, rows) if grid and rows else None


def _described(traits: Traits) -> str:
    return " · ".join(_AS_IN_A_SIZE.get(name, "{}").format(trait.written) for name, trait in traits.items())


def pieces_by_warrant(served: Served) -> dict[Warrant, int]:
    """Of those whose loads were all counted. A load that serves two warrants is divided by its weight."""
    shares: dict[Shipment, dict[Warrant, int]] = defaultdict(dict)
    for warrant, taken in served.items():
        for load, weight in taken.items():
            shares[load][warrant] = int(weight.scaleb(QuantityField.places))
    counts: Counter[Warrant] = Counter()
    for load, weights in shares.items():
        counts.update(dict(zip(weights, pro_rata(load.pieces or 0, list(weights.values())), strict=True)))
    return {
        warrant: count for warrant, count in counts.items() if all(load.pieces for load in served[warrant])
    }


def gaps_in(pickup: Pickup) -> Iterator[Phrase]:
    book, rules, loads = pickup.book, pickup.book.require_factory(), logged_shipments(pickup)
    yield from not_ordered(pickup)
    for origin in sorted({load.origin for load in loads}):
        for name, rule in details_wanted(book, origin).items():
            if silent := [one for one in loads if one.origin == origin and not getattr(one, name)]:
                label = as_phrase(Shipment._meta.get_field(name).verbose_name)  # type: ignore[union-attr]
                text = Phrase(
                    "Not stated for %(shipments)s: %(what)s", shipments=name_some(silent), what=label
                )
                yield _cited(text, book.cite(rule).phrase())
        for problem in missing_papers(pickup, origin):
            yield _cited(problem.message, problem.citation and problem.citation.phrase())
    if waiting := unconfirmed(pickup):
        text = Phrase(
            "The owner has not confirmed the samples of %(shipments)s", shipments=name_some(waiting)
        )
        yield _cited(text, book.cite(rules.sealed_samples).phrase())
    yield from failures(pickup)
    if waiting := uncertified(pickup):
        text = Phrase("No inspector has weighed %(shipments)s", shipments=name_some(waiting))
        yield _cited(text, book.cite(rules.weighing).phrase())


def _cited(text: Phrase, article: object) -> Phrase:
    return Phrase("%(text)s (%(article)s)", text=text, article=article)
