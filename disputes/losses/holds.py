"""The hold on warrants whose goods are reported damaged or lost. It lies over any claim, like a freeze."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from delivery.deliveries.models import Statement
from disputes.losses.models import LossReport
from disputes.objections.cases import Kind, closing, lock_free, reopened
from disputes.objections.models import Objection
from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from receipts.freezes.layers import cases_beneath, lock_with_cases
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Claim, State, Warrant
from rulebook.catalog import rulebook_for
from rulebook.errors import refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.hooks import verifier
from toolkit.actors import Actor
from toolkit.forms.selection import name_some
from toolkit.timeline import record

WITH_A_THIRD_PARTY = (Claim.PLEDGE, Claim.MARGIN, Claim.TRANSFER, Claim.EFP)


def held_by(case: Objection) -> QuerySet[Warrant]:
    return Warrant.objects.filter(held_under__gt="", held_under=case.number)


def mingled_with(warrants: Sequence[Warrant]) -> QuerySet[Warrant]:
    """The live, unheld warrants on the same tanks as these, which are of one product and warehouse."""
    if not (warrants and rulebook_for(warrants[0].product, warrants[0].issued_on).liquid):
        return Warrant.objects.none()
    here = Warrant.objects.filter(facility=warrants[0].facility_id, product=warrants[0].product)
    return here.filter(slot__in={one.slot for one in warrants}, state=State.LIVE, held_under="").order_by(
        "pk"
    )


def third_party_of(warrant: Warrant) -> int | None:
    """The bank, the buyer, or the exchange that has it as margin."""
    return warrant.claimant_id if warrant.claim in WITH_A_THIRD_PARTY else None


def business_under(
    actor: Actor, warrants: Sequence[Warrant]
) -> AbstractContextManager[list[tuple[Any, list[Warrant]]]]:
    return cases_beneath(actor, [one for one in warrants if one.claim != Claim.DISPUTE])


def hold(actor: Actor, case: Objection, warrants: Sequence[Warrant]) -> None:
    """Locked warrants of the saved case's claimant."""
    case.helpers.add(*{key for one in warrants if (key := third_party_of(one))} - {the_exchange().pk})
    with business_under(actor, warrants) as beneath:
        journal.move(actor, warrants, _("Held: reported damaged or lost"), case, held_under=case.number)
        for other, some in beneath:
            names = {"case": case, "warrants": name_some(some)}
            record(actor, other, Phrase("Held for damage or loss, under %(case)s: %(warrants)s", **names))
            if isinstance(other, Statement):
                _take_back(actor, case, other, some)
    lock_free(actor, case, lock_warrants(actor, warrants))


def _take_back(actor: Actor, case: Objection, statement: Statement, warrants: Sequence[Warrant]) -> None:
    """A delivery cannot wait for a ruling."""
    journal.move(actor, warrants, _("Taken back from delivery"), statement, **journal.UNCLAIMED)
    statement.tendered = statement.held.count()
    text = Phrase(
        "Reported damaged or lost, and taken back from delivery: %(warrants)s. "
        "The seller must tender others, or default. The ruling can make the warehouse pay for a default.",
        warrants=name_some(warrants),
    )
    notify([statement.party_id, the_exchange().pk], statement, text)
    record(actor, case, text)
    LossReport.objects.filter(case=case).exclude(raised_by=case.claimant_id).update(cost_a_tender=True)


@receiver(closing)
def release(actor: Actor, case: Objection, **_signal: Any) -> None:
    if case.kind != Kind.LOSS:
        return
    warrants, text = lock_with_cases(actor, held_by(case)), _("No longer held for damage or loss")
    with business_under(actor, warrants) as beneath:
        journal.move(actor, warrants, text, case, held_under="")
        for other, _some in beneath:
            record(actor, other, text)


@receiver(reopened)
def hold_again(actor: Actor, case: Objection, **_signal: Any) -> None:
    """Those that the claimant still has. The other side has agreed to it, or the exchange has."""
    if case.kind != Kind.LOSS:
        return
    LossReport.objects.filter(case=case).update(confirmed=True)
    still_there = case.warrants.filter(holder=case.claimant_id).exclude(state=State.CANCELLED)
    warrants = lock_with_cases(actor, still_there)
    refuse_if_any(journal.holds_on(warrants))
    hold(actor, case, warrants)
    news = Phrase(
        "Held for damage or loss, under %(case)s: %(warrants)s", case=case, warrants=name_some(warrants)
    )
    notify(case.helpers.values_list("pk", flat=True) if warrants else (), case, news)


@verifier
def holds_match_their_disputes() -> Iterator[Phrase]:
    backing = Objection.objects.filter(
        kind=Kind.LOSS, state__in=Objection.OPEN, number=OuterRef("held_under"), claimant=OuterRef("holder")
    )
    for warrant in Warrant.objects.filter(held_under__gt="").exclude(Exists(backing)):
        yield Phrase("Warrant %(warrant)s is locked for a dispute that is not open.", warrant=warrant)
