"""Frozen warrants can be accepted. The journal refuses to cancel them."""

from typing import Any

from django.dispatch import receiver

from exchange.notices.services import notify
from receipts.issues.models import Issue
from receipts.issues.steps import issues, take_up
from receipts.warrants.calling_off import making_way
from receipts.warrants.standstill import UnderAFreeze
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.timeline import record

issues.under_a_freeze = UnderAFreeze(meanwhile=("accept",))


@receiver(making_way, sender=Issue)
def accept_for_the_debtor(actor: Actor, case: Issue, reason: str, **_signal: Any) -> None:
    """The order treats the warrants as the debtor's, so its silence cannot keep them from the court."""
    take_up(actor, case)
    text = Phrase("The exchange accepted the warrants in the owner's place. %(reason)s", reason=reason)
    record(actor, case, text)
    notify([case.owner_id, case.facility.operator_id], case, text)
