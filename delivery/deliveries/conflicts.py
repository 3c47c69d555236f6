"""A member on the other side of a delivery would collect on its client's default (R26)."""

from datetime import date

from django.db.models import Exists, F, OuterRef, Q

from delivery.deliveries.models import Statement
from exchange.participants.access import FURTHER_BARS, FURTHER_CONFLICTS, further_conflicts
from exchange.participants.models import Participant
from receipts.issues.models import Issue
from receipts.margin.models import Lodgement
from receipts.pledges.models import Pledge
from receipts.transfers.models import SaleOfWarrants
from rulebook.text import Phrase
from toolkit.db.records import Case
from toolkit.scope import remembered

BRING_OR_KEEP_WARRANTS = (Issue, SaleOfWarrants, Pledge, Lodgement)

_members_own = Statement.objects.filter(delivery=OuterRef("delivery"), party=OuterRef("party__member"))
FURTHER_CONFLICTS[Statement] = ("party", Q(Exists(_members_own.exclude(side=OuterRef("side")))))


def _keeping_warrants_from_a_tender(client: Participant, matter: object) -> Phrase | None:
    """Any new case in the product could lock them. Of older ones, only some decide what it can tender."""
    if not (isinstance(matter, Case) and (product := getattr(matter, "product", None))):
        return None
    for owed, contract, since in remembered(_left_to_tender, client.pk):
        if owed == product and (matter.opened_on >= since or isinstance(matter, BRING_OR_KEEP_WARRANTS)):
            return Phrase(
                "%(code)s has warrants left to tender for %(contract)s, in which its member is a buyer. "
                "Until then the member cannot do this for it (our reading R26).",
                code=client.code,
                contract=contract,
            )
    return None


def _left_to_tender(client_id: int) -> list[tuple[str, str, date]]:
    short = further_conflicts(Statement, party=client_id, state=Statement.State.OPEN, tendered__lt=F("count"))
    return list(short.values_list("product", "delivery__contract", "opened_on"))


FURTHER_BARS.append(_keeping_warrants_from_a_tender)
