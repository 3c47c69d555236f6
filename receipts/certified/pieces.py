"""Sharing a lot's certified weight among its pieces, and following it into the warrants cut from them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal

from django.db.models import F, Sum
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from receipts.issues.models import Issue
from receipts.issues.settlement import settle_intake
from receipts.issues.steps import issues
from receipts.shares import shares_by
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import State, Warrant
from rulebook.errors import Problem
from rulebook.intake.weighing import rounded, scale_weight
from rulebook.over_short import over_short_problems
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.bulk import update_rows
from warehouses.cutting.loose_corrections import recount
from warehouses.declarations.services import declarations
from warehouses.inspections.coverage import beyond_the_request
from warehouses.inspections.lot_goods import pieces_of
from warehouses.inspections.models import Inspection
from warehouses.inspections.weights import CERTIFIED, weighed_pieces
from warehouses.intake.models import Arrival, Group
from warehouses.intake.preview import as_piece
from warehouses.pieces.models import Piece

Shares = Mapping[Piece, Decimal]
Gains = dict[int | None, Decimal]
"""By a warrant's place in its issue."""
ZERO = Decimal(0)
DRY_FIBRE = Decimal("0.9")
"""Of air-dry pulp. So even bone-dry bales gain only a ninth, and more than that is a slip."""
LEAST_SHARE = Decimal("0.2")
"""Our own figure. Less than this share of the listed weight is a slipped decimal point."""
CUT = (Piece.Standing.APPLIED, Piece.Standing.WARRANTED)


def shares_of(report: Inspection) -> dict[Piece, Decimal]:
    """The new weight of each piece that is still here, in proportion to its present one."""
    assert report.weight
    # A corrected report is about the same pieces, whatever has been said of them since.
    found = pieces_of(report).filter(CERTIFIED) if report.booked_weight else weighed_pieces(report)
    pieces = list(found.select_related("listed").order_by("pk"))
    if not pieces:
        return {}
    weights, total = [piece.weight for piece in pieces], report.weight
    if report.booked_weight:
        total = rounded(sum(weights, ZERO) * report.weight / report.booked_weight)
    leaving = set(found.filter(warrants__warrant__loaded__gt=0).values_list("pk", flat=True))
    return {
        piece: share
        for piece, share in zip(pieces, shares_by(total, weights), strict=True)
        if piece.in_stock and piece.pk not in leaving
    }


def obstacles(report: Inspection, shares: Shares) -> Iterator[Problem]:
    book, before = report.book, sum((piece.weight for piece in shares), ZERO)
    if not report.booked_weight:
        yield from beyond_the_request(report, before)
    listed = sum((_as_listed(piece) for piece in shares), ZERO)
    if not (
        listed * LEAST_SHARE <= sum(shares.values(), ZERO) <= listed / DRY_FIBRE and all(shares.values())
    ):
        message = Phrase(
            "Pieces that were listed at %(listed)s %(unit)s cannot weigh %(weight)s. "
            "Correct the pieces or the report.",
            listed=listed,
            weight=report.weight,
            unit=book.unit,
        )
        yield Problem(message, None, book.cite(*book.warehouse.inspection))
    for issue, _warrant, found in beyond_their_limit(report, shares):
        message = Phrase(
            "Withdraw or recall the warrants of %(issue)s first. %(problem)s",
            issue=issue,
            problem=found.message,
        )
        yield Problem(message, None, found.citation)
        return


def beyond_their_limit(report: Inspection, shares: Shares) -> Iterator[tuple[str, Warrant | None, Problem]]:
    """Each cut that the shares would spoil, with its issue, and its warrant once made. Spot has no limit."""
    book, cuts = report.book, _cuts_after(shares)
    made: dict[str, dict[int | None, Warrant]] = defaultdict(dict)
    issued = Warrant.objects.filter(issue__number__in={issue for issue, _draft in cuts})
    for one in issued.annotate(issued_under=F("issue__number")).order_by("pk"):
        made[one.issued_under][len(made[one.issued_under]) + 1] = one
    for (issue, draft), weight in cuts.items():
        warrant = made[issue].get(draft)
        if not (warrant and warrant.state == State.SPOT):
            for found in over_short_problems(book, book.warrant.quantity, weight, report.origin):
                yield issue, warrant, found


def _as_listed(piece: Piece) -> Decimal:
    assert piece.listed
    listed = as_piece(piece.listed)
    return scale_weight(listed) or listed.label_weight or piece.weight


def _gains(shares: Shares) -> dict[tuple[str, int | None], Decimal]:
    """Of each warrant, made or applied for, by its issue and its place there."""
    changes: dict[tuple[str, int | None], Decimal] = defaultdict(Decimal)
    for piece, share in shares.items():
        if piece.standing in CUT and share != piece.weight:
            changes[piece.claim_key, piece.draft] += share - piece.weight
    return changes


def _cuts_after(shares: Shares) -> dict[tuple[str, int | None], Decimal]:
    """What those would weigh. They may hold pieces of other lots too."""
    changes = _gains(shares)
    cut = Piece.objects.filter(claim_key__in={issue for issue, _draft in changes})
    return {
        (issue, draft): weight + changes[issue, draft]
        for issue, draft, weight in cut.values_list("claim_key", "draft").annotate(Sum("weight"))
        if (issue, draft) in changes
    }


def book_shares(actor: Actor, report: Inspection, shares: Shares) -> None:
    """The caller has locked the facility. The packing list keeps the warehouse's own figures."""
    gains: dict[str, Gains] = defaultdict(dict)
    for (number, draft), gain in _gains(shares).items():
        gains[number][draft] = gain
    changed = [piece for piece, share in shares.items() if share != piece.weight]
    for piece, share in shares.items():
        assert piece.listed
        piece.weight = piece.listed.weight = share
        piece.listed.cells["certified_weight"] = str(share)
    update_rows(changed, ["weight"])
    update_rows((piece.listed for piece in shares if piece.listed), ["weight", "cells"])
    trucks = {piece.arrival_id for piece in changed}
    _reweigh_proposals(trucks)
    recount(actor, Arrival.objects.filter(pk__in=trucks))
    for issue in Issue.objects.filter(number__in=gains).order_by("pk"):
        _follow(actor, issue, gains[issue.number], report)


def _reweigh_proposals(trucks: set[int | None]) -> None:
    proposed = Piece.objects.filter(arrival__in=trucks).exclude(position=None)
    weights = {
        (truck, position): weight
        for truck, position, weight in proposed.values_list("arrival", "position").annotate(Sum("weight"))
    }
    groups = list(Group.objects.filter(arrival__in=trucks))
    for group in groups:
        group.weight = weights.get((group.arrival_id, group.position), group.weight)
    update_rows(groups, ["weight"])


def _follow(actor: Actor, given: Issue, gains: Gains, report: Inspection) -> None:
    gain = sum(gains.values(), ZERO)
    with issues.changing(actor, given) as issue:
        assert issue.declaration
        with declarations.changing(actor, issue.declaration) as declaration:
            if issue.state == Issue.State.ACCEPTED:
                declaration.warranted += gain
            else:
                declaration.applied += gain
        _reweigh_warrants(actor, issue, gains, report)
        if issue.state == Issue.State.ACCEPTED:
            settle_intake(actor, issue)


def _reweigh_warrants(actor: Actor, issue: Issue, gains: Gains, report: Inspection) -> None:
    by_weight = defaultdict(list)
    for draft, warrant in enumerate(lock_warrants(actor, issue.warrants.all()), 1):
        if gain := gains.get(draft):
            by_weight[warrant.weight + gain].append(warrant)
    for weight, some in by_weight.items():
        journal.move(actor, some, _("Weight corrected"), report, weight=weight)
    tell_holders(
        [one for some in by_weight.values() for one in some],
        Phrase("The weight of the goods under these warrants was corrected."),
    )


def tell_holders(warrants: list[Warrant], text: Phrase) -> None:
    concerned = {party: one for one in warrants for party in (one.holder_id, one.claimant_id) if party}
    for party, warrant in concerned.items():
        notify([party], warrant, text)
