"""A delivery cannot wait for a freeze, so frozen warrants are taken back from it (R24)."""

from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from delivery.deliveries.models import Statement
from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from receipts.freezes.layers import laid_over
from receipts.warrants import journal
from receipts.warrants.models import Warrant
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.selection import name_some


@receiver(laid_over, sender=Statement)
def take_back_frozen(actor: Actor, case: Statement, warrants: Sequence[Warrant], **_signal: Any) -> None:
    journal.move(actor, warrants, _("Taken back from delivery"), case, **journal.UNCLAIMED)
    case.tendered = case.held.count()
    text = Phrase(
        "Frozen, and taken back from delivery: %(warrants)s. The seller must tender others, or default.",
        warrants=name_some(warrants),
    )
    notify([case.party_id, the_exchange().pk], case, text)
