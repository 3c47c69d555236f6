"""Checks of a warehouse's issues against their pieces and declarations."""

from collections.abc import Iterator

from django.db.models import Exists, OuterRef, Q

from receipts.issues.models import Issue
from receipts.pieces.models import WarrantPiece
from rulebook.text import Phrase
from toolkit.actions.hooks import verifier
from warehouses.declarations.models import Declaration
from warehouses.pieces.models import Piece

Standing = Piece.Standing


@verifier
def loose_pieces_are_under_no_warrant() -> Iterator[Phrase]:
    bound = WarrantPiece.objects.filter(piece=OuterRef("pk"), bound=True)
    undecided = Issue.objects.filter(
        number=OuterRef("claim_key"), state__in=(Issue.State.APPLIED, Issue.State.APPROVED)
    )
    stray = Q(standing=Standing.APPLIED) & (~Q(Exists(undecided)) | Q(in_stock=False))
    for piece in Piece.objects.filter(Q(Exists(bound)) | stray, standing__in=Piece.UNDER_NO_WARRANT):
        yield Phrase("Piece %(piece)s does not stand as its warrant or its issue says.", piece=piece)


@verifier
def open_issues_hold_their_goods() -> Iterator[Phrase]:
    issues = Issue.objects.filter(state__in=Issue.OPEN, declaration=OuterRef("pk"))
    for declaration in Declaration.objects.filter(Q(Exists(issues)) | ~Q(applied=0)):
        if declaration.applied != sum(one.weight for one in declaration.issues.filter(state__in=Issue.OPEN)):
            yield Phrase(
                "The goods of the open issues of %(declaration)s do not add up to what was applied for.",
                declaration=declaration,
            )
