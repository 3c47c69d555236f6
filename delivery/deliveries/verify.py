from collections.abc import Iterator

from django.db.models import Count

from delivery.deliveries.models import Statement
from receipts.warrants.models import Claim, Warrant
from rulebook.text import Phrase
from toolkit.actions.hooks import verifier


@verifier
def tenders_match_their_statements() -> Iterator[Phrase]:
    claimed = (
        Warrant.objects.filter(claim=Claim.DELIVERY).values_list("claim_key", "holder").annotate(Count("pk"))
    )
    waiting = Statement.objects.filter(state=Statement.State.OPEN, tendered__gt=0)
    differing = set(claimed) ^ set(waiting.values_list("number", "party", "tendered"))
    for number in sorted({row[0] for row in differing}):
        yield Phrase("The warrants tendered under %(case)s are not those that it counts.", case=number)
