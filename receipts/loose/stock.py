"""Loose goods: pieces in stock that are under no warrant."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from django.db.models import Count, Q, QuerySet, Sum

from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.selection import name_some
from warehouses.pieces.models import Piece
from warehouses.pieces.naming import find_pieces

LOOSE = Q(in_stock=True, standing__in=Piece.UNDER_NO_WARRANT)
FREE = LOOSE & Q(claim_key="")


def find_free(names: Sequence[str], here: QuerySet[Piece]) -> list[Piece]:
    """The named free loose pieces. Of any other that is `here`, the refusal says why it will not do."""
    try:
        return find_pieces(names, here.filter(FREE))
    except Refusal:
        refuse_if_any(_unfree_problems(find_pieces(names, here)))
        raise


def _unfree_problems(pieces: Iterable[Piece]) -> Iterator[Problem]:
    by_case: dict[str | None, list[Piece]] = {}
    for piece in pieces:
        if piece.standing not in Piece.UNDER_NO_WARRANT:
            by_case.setdefault(None, []).append(piece)
        elif piece.claim_key:
            by_case.setdefault(piece.claim_key, []).append(piece)
    for case, some in by_case.items():
        if case:
            message = Phrase("Set aside for %(case)s: %(which)s.", case=case, which=name_some(some))
        else:
            message = Phrase("Under a warrant, and so not loose: %(which)s.", which=name_some(some))
        yield Problem(message, "pieces")


def totals(actor: Actor, **where: Any) -> QuerySet[Any]:
    """Pieces and weight, for each warehouse, owner, product, standing, case and slot."""
    names = ("facility__code", "owner__code", "product", "standing", "claim_key", "slot")
    return (
        Piece.visible_to(actor)
        .filter(LOOSE, **where)
        .values(*names, "facility__name", "owner__name")
        .annotate(pieces=Count("pk"), total=Sum("weight"))
        .order_by(*names)
    )
