from collections.abc import Iterator

from django.db.models import Count, Exists, F, Max, OuterRef

from receipts.warrants.models import Movement, Warrant
from rulebook.text import Phrase
from toolkit.actions.hooks import verifier

JOURNALLED = ("sequence", "holder", "state", "claim", "claim_key")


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
