"""The warrants that are not cancelled, with their pieces and their claims."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from django.db.models import Q, QuerySet

from exchange.import_rows import product_spellings
from receipts.freezes.models import Freeze, QueuePlace
from receipts.margin.models import Lodgement
from receipts.moving_in.claims import CLAIM_COLUMNS
from receipts.moving_in.columns import COLUMNS, ORIGINS, STATES
from receipts.moving_in.particulars import stated_by
from receipts.moving_in.queues import Order, write_queue
from receipts.pieces.models import WarrantPiece
from receipts.pledges.models import Pledge
from receipts.warrants.models import Claim, State, Warrant
from rulebook.catalog import versions
from rulebook.text import Phrase
from toolkit.exports.registers import export_warning, exporter

Row = dict[str, Any]
WARRANTS_A_QUERY = 500
OWN_FIELDS = [field.name for field in Warrant._meta.fields if not field.is_relation]
PIECE_FIELDS = {
    "piece": "piece__number",
    "piece_weight": "piece__weight",
    "packages": "piece__count",
    **{name: f"piece__{name}" for name in ("batch", "produced_on", "gross", "purity")},
}


@exporter("warrants", COLUMNS, product=product_spellings, origin=ORIGINS, state=STATES)
def warrant_rows() -> Iterator[Row]:
    warrants = Warrant.objects.exclude(state=State.CANCELLED).order_by("pk")
    remaining = warrants.values(*OWN_FIELDS, "facility__code", "holder__code", "issue__accepted_on").iterator(
        WARRANTS_A_QUERY
    )
    while batch := list(islice(remaining, WARRANTS_A_QUERY)):
        pieces, claims = _pieces(batch), _claims(batch)
        open_cases, queues = _open_cases(batch), _queues(batch)
        stated = stated_by(list(Warrant.objects.filter(pk__in=[warrant["id"] for warrant in batch])))
        for warrant in batch:
            row = {
                **warrant,
                **stated[warrant["id"]],
                **claims.get(warrant["claim_key"], {}),
                **claims.get(warrant["overlying_freeze"], {}),
                "queued_freezes": write_queue(queues.get(warrant["id"], ())),
                "facility": warrant["facility__code"],
                "holder": warrant["holder__code"],
                "accepted_on": warrant["issue__accepted_on"] or warrant["accepted_elsewhere_on"],
                "margin": warrant["claim"] == Claim.MARGIN,
                "open_case": open_cases.get(warrant["id"]),
                "unit": versions(warrant["product"])[-1].unit,
            }
            if warrant["claim"] == Claim.FREEZE:
                row["reference"] = row.pop("freeze_reference")
            for piece in pieces.get(warrant["id"], [{}]):
                yield row | piece


@export_warning("warrants")
def _about_open_cases() -> Phrase | None:
    if not (count := _in_open_cases().count()):
        return None
    return Phrase(
        "Warrants held by an open case: %(count)s. The file names each case, but cannot carry it, "
        "so another installation will refuse those rows. To move the register, finish the cases first.",
        count=count,
    )


def _in_open_cases() -> QuerySet[Warrant]:
    """An import can bring in only a freeze, and a pledge or margin that is in force."""
    offered = Pledge.objects.filter(state=Pledge.State.OFFERED).values("number")
    applied = Lodgement.objects.filter(state=Lodgement.State.APPLIED).values("number")
    others = [claim for claim in Claim if claim not in CLAIM_COLUMNS.values()]
    unfinished = Q(claim__in=others) | Q(claim_key__in=offered) | Q(claim_key__in=applied)
    return Warrant.objects.filter(unfinished | Q(held_under__gt=""))


def _open_cases(warrants: Sequence[Row]) -> dict[int, str]:
    claimed = [warrant["id"] for warrant in warrants if warrant["claim"] or warrant["held_under"]]
    found = _in_open_cases().filter(pk__in=claimed).values_list("pk", "held_under", "claim_key")
    return {key: held_under or claim_key for key, held_under, claim_key in found}


def _pieces(warrants: Sequence[Row]) -> dict[int, list[Row]]:
    links = WarrantPiece.objects.filter(warrant__in=[warrant["id"] for warrant in warrants]).order_by("pk")
    pieces = defaultdict(list)
    for warrant, *values in links.values_list("warrant", *PIECE_FIELDS.values()):
        pieces[warrant].append(dict(zip(PIECE_FIELDS, values, strict=True)))
    return pieces


def _claims(warrants: Sequence[Row]) -> dict[str, Row]:
    numbers = {warrant[key] for warrant in warrants for key in ("claim_key", "overlying_freeze")} - {""}
    claims: dict[str, Row] = {
        pledge.number: {"pledged_to": pledge.bank.code, "reference": pledge.reference}
        for pledge in Pledge.objects.filter(number__in=numbers).select_related("bank")
    }
    for freeze in Freeze.objects.filter(number__in=numbers):
        claims[freeze.number] = {
            "frozen_by": freeze.authority,
            "frozen_through": freeze.ends_on,
            "freeze_reference": freeze.reference,
        }
    return claims


def _queues(warrants: Sequence[Row]) -> dict[int, list[Order]]:
    claimed = [warrant["id"] for warrant in warrants if warrant["claim"]]
    places = QueuePlace.objects.filter(warrant__in=claimed, overtaken=False).order_by("freeze")
    queues = defaultdict(list)
    for warrant, *order in places.values_list("warrant", *(f"freeze__{name}" for name in Order._fields)):
        queues[warrant].append(Order(*order))
    return queues
