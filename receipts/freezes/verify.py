from collections.abc import Iterator

from django.db.models import Exists, F, OuterRef, Q

from receipts.freezes.models import Freeze, QueuePlace
from receipts.warrants.models import FROZEN, Warrant
from rulebook.text import Phrase
from toolkit.actions.hooks import verifier


@verifier
def freezes_match_their_warrants() -> Iterator[Phrase]:
    backed = Freeze.objects.filter(
        state=Freeze.State.ACTIVE, number=OuterRef("overlying_freeze"), owner=OuterRef("holder")
    )
    for warrant in Warrant.objects.filter(overlying_freeze__gt="").exclude(Exists(backed)):
        yield Phrase(
            "Warrant %(warrant)s is claimed under %(case)s, which is not open for its holder.",
            warrant=warrant,
            case=warrant.overlying_freeze,
        )
    places = QueuePlace.objects.filter(overtaken=False)
    behind_another = Q(warrant__in=Warrant.objects.filter(FROZEN), warrant__holder=F("freeze__owner"))
    for place in places.exclude(behind_another, freeze__state__in=Freeze.OPEN):
        yield Phrase(
            "%(case)s is queued for warrant %(warrant)s, but cannot come into force on it.",
            case=place.freeze,
            warrant=place.warrant,
        )
    for case in Freeze.objects.filter(state=Freeze.State.QUEUED).exclude(pk__in=places.values("freeze")):
        yield Phrase("%(case)s is open, but holds no warrant.", case=case)
