from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db.models import Count, Exists, F, Max, OuterRef, Q, Sum

from receipts.pieces.models import WarrantPiece
from receipts.warrants.cases import WarrantCase
from receipts.warrants.models import Movement, State, Warrant
from rulebook.text import Phrase
from toolkit.actions.hooks import verifier

JOURNALLED = ("sequence", "facility", "holder", "state", "claim", "claim_key", "overlying_freeze")


@verifier
def holdings_match_the_journal() -> Iterator[Phrase]:
    last_line = Movement.objects.filter(
        warrant=OuterRef("pk"), **{name: OuterRef(name) for name in JOURNALLED}
    )
    for number in Warrant.objects.exclude(Exists(last_line)).values_list("number", flat=True):
        yield Phrase("Warrant %(warrant)s does not stand as its journal says.", warrant=number)
    journals = Warrant.objects.values("number", "sequence").annotate(
        lines=Count("movements"), last=Max("movements__sequence")
    )
    for row in journals.exclude(lines=F("sequence"), last=F("sequence")):
        yield Phrase(
            "The journal of warrant %(warrant)s has a line too many or too few.", warrant=row["number"]
        )


@verifier
def claims_match_their_cases() -> Iterator[Phrase]:
    for model in apps.get_models():
        if issubclass(model, WarrantCase):
            cases: Any = model._default_manager
            holding = cases.filter(state__in=model.HOLDING)
            backed = holding.filter(number=OuterRef("claim_key"), owner=OuterRef("holder"))
            for warrant in Warrant.objects.filter(claim=model.claim).exclude(Exists(backed)):
                yield Phrase(
                    "Warrant %(warrant)s is claimed under %(case)s, which is not open for its holder.",
                    warrant=warrant,
                    case=warrant.claim_key,
                )
            claimed = Warrant.objects.filter(claim_key=OuterRef("number"))
            overlaid = Warrant.objects.filter(overlying_freeze__gt="", overlying_freeze=OuterRef("number"))
            for case in holding.exclude(Exists(claimed)).exclude(Exists(overlaid)):
                yield Phrase("%(case)s is open, but holds no warrant.", case=case)


@verifier
def pieces_match_their_warrants() -> Iterator[Phrase]:
    ended = Q(warrant__state=State.CANCELLED)
    misplaced = (
        Q(piece__in_stock=False, warrant__loaded=0)
        | ~Q(piece__facility=F("warrant__facility"))
        | ~Q(piece__product=F("warrant__product"))
    )
    wrong = WarrantPiece.objects.filter(Q(bound=True) & (ended | misplaced) | Q(bound=False) & ~ended)
    for piece, warrant in wrong.values_list("piece__number", "warrant__number"):
        yield Phrase(
            "Piece %(piece)s does not stand as warrant %(warrant)s says.", piece=piece, warrant=warrant
        )
    weighed = (
        Warrant.objects.exclude(state=State.CANCELLED)
        .values("number", "weight")
        .annotate(total=Sum("pieces__piece__weight"))
    )
    for row in weighed.filter(Q(total__lt=F("weight")) | Q(total__gt=F("weight"))):
        yield Phrase("The pieces of warrant %(warrant)s do not add up to its weight.", warrant=row["number"])


@verifier
def part_loaded_warrants_match_their_pieces() -> Iterator[Phrase]:
    begun = Warrant.objects.exclude(loaded=0).annotate(
        listed=Count("pieces"), gone=Sum("pieces__piece__weight", filter=Q(pieces__piece__in_stock=False))
    )
    for warrant in begun:
        if warrant.listed and (warrant.gone != warrant.loaded or warrant.loaded >= warrant.weight):
            yield Phrase("Warrant %(warrant)s does not stand as its loads say.", warrant=warrant)
