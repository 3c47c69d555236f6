"""A member that is a further side of a dispute gets none of its client's tasks or reminders in it (R26)."""

from django.db.models import F, Q

from disputes.objections.models import Objection
from exchange.participants.access import FURTHER_CONFLICTS

FURTHER_CONFLICTS[Objection] = (
    "claimant",
    Q(kind__in=Objection.WITH_FURTHER_SIDES, helpers=F("claimant__member")),
)
