from collections.abc import Iterator

from django.db.models import Exists, F, OuterRef, Q

from receipts.loose.stock import LOOSE
from receipts.removals.models import Removal, RemovalPiece
from rulebook.text import Phrase
from toolkit.actions.hooks import verifier
from warehouses.pieces.models import Piece


@verifier
def pieces_match_their_removals() -> Iterator[Phrase]:
    awaited = RemovalPiece.objects.filter(
        piece=OuterRef("pk"),
        load=None,
        removal__number=OuterRef("claim_key"),
        removal__owner=OuterRef("owner"),
        removal__state__in=Removal.OPEN,
    )
    set_aside = Piece.objects.filter(claim_key__startswith=Removal.prefix, in_stock=True)
    for piece in set_aside.exclude(LOOSE & Exists(awaited)):
        yield Phrase(
            "Piece %(piece)s is set aside for %(case)s, which is not open for it.",
            piece=piece,
            case=piece.claim_key,
        )
    to_leave = Q(load=None, piece__in_stock=True)
    gone = Q(load__state="left", piece__in_stock=False, piece__left_on=F("load__day"))
    wrong = RemovalPiece.objects.exclude(to_leave | gone, piece__claim_key=F("removal__number"))
    for line in wrong.select_related("piece", "removal"):
        yield Phrase("Piece %(piece)s does not stand as %(case)s says.", piece=line.piece, case=line.removal)
    waiting = RemovalPiece.objects.filter(removal=OuterRef("pk"), load=None)
    for removal in Removal.objects.filter(state__in=Removal.OPEN).exclude(Exists(waiting)):
        yield Phrase("%(case)s is open, but holds no piece.", case=removal)
