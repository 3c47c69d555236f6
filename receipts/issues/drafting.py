"""The warrants that an issue would make, and the pieces under them."""

from collections import defaultdict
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
from warehouses.cutting.clearance import Clearance
from warehouses.cutting.cuts import Cut, cut_of
from warehouses.cutting.stock import read_stock, reports_on, with_particulars
from warehouses.cutting.tanks import tank_cut
from warehouses.intake.reports import Reports
from warehouses.pieces.models import Piece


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
    return [Warrant(**shared, **contents) for contents in _contents(issue, day)]


def cuts_of(issue: Issue, day: date) -> tuple[list[Cut], Clearance]:
    """A warehouse's goods as they stand now, each with what it lacks."""
    drafts = defaultdict(list)
    for one in (stock := read_stock(issue.pieces)):
        drafts[one.piece.draft or 0].append(one)
    if stock:
        clearance = Clearance(reports_on(stock), day)
        return [cut_of(drafts[position], clearance) for position in sorted(drafts)], clearance
    trucks = with_particulars(issue.trucks.all())
    clearance = Clearance(Reports(trucks, (truck.lot for truck in trucks)), day)
    return [tank_cut(trucks, issue.count, clearance)], clearance


def _contents(issue: Issue, day: date) -> list[dict[str, Any]]:
    if issue.declaration is None:
        return [{**issue.goods(), "weight": issue.quantity / issue.count}] * issue.count
    cuts, clearance = cuts_of(issue, day)
    return [
        {**cut.goods, "weight": weight, "slot": cut.slot, "certified_on": certified_on}
        for cut in cuts
        for certified_on in [clearance.certified_on(cut.places)]
        for weight in even_shares(cut.weight, cut.count)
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
    under = dict(enumerate(warrants, 1))
    bindings = (
        WarrantPiece(warrant_id=under[draft].pk, piece_id=pk)
        for pk, draft in issue.pieces.values_list("pk", "draft")
        if draft
    )
    WarrantPiece.objects.bulk_create(bindings, batch_size=journal.BATCH)
    issue.pieces.update(standing=Piece.Standing.WARRANTED)
