"""The warrants that are not cancelled, with their pieces and the claims that an import can bring in."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from exchange.import_rows import product_spellings
from receipts.freezes.models import Freeze
from receipts.moving_in.columns import COLUMNS, ORIGINS, STATES
from receipts.pieces.models import WarrantPiece
from receipts.pledges.models import Pledge
from receipts.warrants.models import Claim, State, Warrant
from rulebook.catalog import versions
from toolkit.exports.registers import exporter

Row = dict[str, Any]
WARRANTS_A_QUERY = 500
OWN_FIELDS = [field.name for field in Warrant._meta.fields if not field.is_relation]
PIECE_FIELDS = {
    "piece": "piece__number",
    "piece_weight": "piece__weight",
    **{name: f"piece__{name}" for name in ("batch", "produced_on", "gross", "purity")},
}


@exporter("warrants", COLUMNS, product=product_spellings, origin=ORIGINS, state=STATES)
def warrant_rows() -> Iterator[Row]:
    warrants = Warrant.objects.exclude(state=State.CANCELLED).order_by("pk")
    remaining = warrants.values(*OWN_FIELDS, "facility__code", "holder__code").iterator(WARRANTS_A_QUERY)
    while batch := list(islice(remaining, WARRANTS_A_QUERY)):
        pieces, claims = _pieces(batch), _claims(batch)
        for warrant in batch:
            row = {
                **warrant,
                **claims.get(warrant["claim_key"], {}),
                "facility": warrant["facility__code"],
                "holder": warrant["holder__code"],
                "margin": warrant["claim"] == Claim.MARGIN,
                "unit": versions(warrant["product"])[-1].unit,
            }
            for piece in pieces.get(warrant["id"], [{}]):
                yield row | piece


def _pieces(warrants: Sequence[Row]) -> dict[int, list[Row]]:
    links = WarrantPiece.objects.filter(warrant__in=[warrant["id"] for warrant in warrants]).order_by("pk")
    pieces = defaultdict(list)
    for warrant, *values in links.values_list("warrant", *PIECE_FIELDS.values()):
        pieces[warrant].append(dict(zip(PIECE_FIELDS, values, strict=True)))
    return pieces


def _claims(warrants: Sequence[Row]) -> dict[str, Row]:
    numbers = {warrant["claim_key"] for warrant in warrants} - {""}
    claims: dict[str, Row] = {
        pledge.number: {"pledged_to": pledge.bank.code, "reference": pledge.reference}
        for pledge in Pledge.objects.filter(number__in=numbers).select_related("bank")
    }
    for freeze in Freeze.objects.filter(number__in=numbers):
        claims[freeze.number] = {
            "frozen_by": freeze.authority,
            "frozen_through": freeze.ends_on,
            "reference": freeze.reference,
        }
    return claims
