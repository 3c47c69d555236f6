"""The warrants that an issue would make, and the pieces under them."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from receipts.issues.models import Issue
from receipts.pieces.models import WarrantPiece
from receipts.shares import even_shares
from receipts.warrants import journal
from receipts.warrants.models import Claim, Warrant
from rulebook.errors import Problem
from rulebook.text import Phrase
from warehouses.inspections.checks import latest_reports
from warehouses.inspections.models import Purpose


def draft_warrants(issue: Issue, day: date) -> list[Warrant]:
    """Unsaved; for goods in pieces, in the order of their groups."""
    shared = {
        **journal.claimed(Claim.ACCEPTANCE, issue),
        "facility": issue.facility,
        "holder": issue.owner,
        "issue": issue,
        "quantity": issue.quantity / issue.count,
        "issued_on": day,
    }
    return [Warrant(**shared, **contents) for contents in _contents(issue)]


def _contents(issue: Issue) -> list[dict[str, Any]]:
    arrival = issue.arrival
    if arrival is None:
        return [{**issue.goods(), "weight": issue.quantity / issue.count}] * issue.count
    dated = {lot: report.reported_on for lot, report in latest_reports(arrival, Purpose.INTAKE).items()}
    oldest = min(filter(None, dated.values()), default=None)
    if not arrival.in_pieces:
        return [
            {**issue.goods(), "weight": weight, "slot": arrival.slot, "certified_on": oldest}
            for weight in even_shares(arrival.quantity, issue.count)
        ]
    return [
        {
            **group.goods(),
            "weight": group.weight,
            "slot": group.slot,
            "certified_on": dated.get(group.lot, oldest),
        }
        for group in arrival.groups.order_by("position")
    ]


def date_warrants(warrants: Sequence[Warrant], today: date) -> list[Problem]:
    """Give each warrant its last valid day, and say which days have already passed."""
    one_a_date = {warrant.goods_date: warrant for warrant in warrants}
    validity = {dated: warrant.validity for dated, warrant in one_a_date.items()}
    for warrant in warrants:
        warrant.valid_through = validity[warrant.goods_date].value
    return [
        Problem(
            Phrase("Goods that were valid only through %(day)s can make no warrant.", day=last.value),
            citation=last.citation,
        )
        for last in validity.values()
        if last.value and last.value < today
    ]


def bind_pieces(issue: Issue, warrants: Sequence[Warrant]) -> None:
    if not (issue.arrival and issue.arrival.in_pieces):
        return
    positions = issue.arrival.groups.order_by("position").values_list("position", flat=True)
    under = dict(zip(positions, warrants, strict=True))
    pieces = issue.arrival.pieces.filter(in_stock=True).values_list("pk", "position")
    bindings = (
        WarrantPiece(warrant_id=under[position].pk, piece_id=pk) for pk, position in pieces if position
    )
    WarrantPiece.objects.bulk_create(bindings, batch_size=journal.BATCH)
    issue.arrival.pieces.filter(in_stock=True).update(standing="warranted")
