"""What becomes of the open business on warrants that a ruling turns to spot or cancels."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from disputes.losses.models import Finding
from disputes.objections.models import Objection
from receipts.freezes import layers
from receipts.gold.recalling import recall_for_a_loss
from receipts.outbound.models import Outbound
from receipts.transfers.models import SaleOfWarrants
from receipts.warrants import claims, endings
from receipts.warrants.calling_off import call_off
from receipts.warrants.expiry import lock_cases
from receipts.warrants.models import Claim, Warrant
from rulebook.text import Phrase
from toolkit.actions.process import PROCESSES
from toolkit.actors import Actor
from toolkit.timeline import record


def call_off_business(
    actor: Actor, case: Objection, warrants: Sequence[Warrant], findings: dict[int, Finding]
) -> set[str]:
    """It was agreed on for other goods than these now are. A pledge or margin that is in force stays.

    So does a paid sale of which anything is left, or the seller would have both the money and the goods.
    Returns the numbers of those sales.
    """
    reason = Phrase("The goods are damaged or lost (%(case)s).", case=case)
    by_case = layers.grouped(
        (one for one in warrants if one.claim not in (Claim.FREEZE, Claim.DISPUTE)), "claim_key"
    )
    standing = set()
    for other in lock_cases(by_case):
        some = by_case[other.number]
        if isinstance(other, Outbound):
            recall_for_a_loss(actor, other)
            other.refresh_from_db()
        gone = [one for one in some if findings[one.pk].outcome == Finding.Outcome.CANCELLED]
        if isinstance(other, SaleOfWarrants) and other.paid_on and len(gone) < other.held.count():
            _go_on_with_the_rest(actor, other, gone, [findings[one.pk] for one in some if one not in gone])
            standing.add(other.number)
        else:
            call_off(actor, other, str(reason))
    return standing


def _go_on_with_the_rest(
    actor: Actor, given: SaleOfWarrants, gone: Sequence[Warrant], spot: Sequence[Finding]
) -> None:
    with PROCESSES[type(given)].changing(actor, given) as sale:
        if gone:
            text = _("Taken out of the sale: damaged or lost")
            claims.release(actor, sale, text, gone)
            sale.count -= len(gone)
            sale.quantity -= sum(one.quantity for one in gone)
            tell(actor, sale, endings.with_warrants(text, gone))
        if spot:
            sale.quantity -= sum(one.warrant.quantity - (one.weight - one.lost) for one in spot if one.lost)
            text = _(
                "Damaged or short. The buyer says that it has paid, so the sale stands on the spot goods"
            )
            tell(actor, sale, endings.with_warrants(text, [one.warrant for one in spot]))


def tell(actor: Actor, other: Any, news: Phrase) -> None:
    record(actor, other, news)
    endings.tell(actor, other, news)
