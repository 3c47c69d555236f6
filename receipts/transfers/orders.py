"""A buyer that has paid keeps its claim on the warrants that a court's order does not take."""

from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from receipts.freezes.execution import taking
from receipts.transfers.models import SaleOfWarrants, Transfer
from receipts.warrants import claims, endings
from receipts.warrants.models import Warrant
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.forms.selection import name_some
from toolkit.timeline import record


@receiver(taking, sender=Transfer)
def go_on_with_the_rest(
    actor: Actor, case: SaleOfWarrants, warrants: Sequence[Warrant], **_signal: Any
) -> None:
    if not case.paid_on or len(warrants) == case.held.count():
        return
    claims.release(actor, case, _("Taken out of the sale by order"), warrants)
    case.count -= len(warrants)
    case.quantity -= sum(warrant.quantity for warrant in warrants)
    news = Phrase(
        "A court's order takes %(warrants)s. The sale goes on with the others, "
        "and the two sides settle the price of those taken between themselves.",
        warrants=name_some(warrants),
    )
    record(actor, case, news)
    endings.tell(actor, case, news)
