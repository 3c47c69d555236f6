"""Goods that fail on the way out can still be taken. If they stay instead, they are held for a ruling."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.db.models.signals import post_save
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from disputes.losses.compensation import note_stakes
from disputes.losses.doubting import in_a_loss
from disputes.losses.holds import held_by
from disputes.losses.reporting import report_loss
from disputes.objections.cases import THE_CLAIMANT, Kind, State, objections
from disputes.objections.models import Objection
from exchange.deadlines.periods import TO_DECIDE
from exchange.notices.services import notify
from receipts.freezes.layers import lock_with_cases
from receipts.gold.recalling import recall_notice
from receipts.outbound.application import outbounds
from receipts.outbound.inspection import is_inspectable, report_on
from receipts.outbound.models import Outbound
from receipts.warrants import journal
from receipts.warrants.models import Claim, Warrant
from receipts.warrants.models import State as WarrantState
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import final
from toolkit.actions.waits import LAST_RESORT, Wait
from toolkit.actors import SYSTEM, Actor, current_actor
from toolkit.clock import DAY
from toolkit.db.locking import lock_one
from toolkit.db.records import about
from toolkit.forms.selection import name_some
from warehouses.inspections.corrections import report_corrected
from warehouses.inspections.models import Inspection

QUALITY = Objection.Ground.QUALITY
UPHELD = (State.UPHELD, State.PARTLY_UPHELD)
ON_THEIR_WAY = (Outbound.State.APPLIED, Outbound.State.APPROVED, Outbound.State.VERIFIED)


def _not_held_since(outbound: Outbound, warrants: QuerySet[Warrant], day: date | None) -> list[Warrant]:
    """A frozen one is left out, since a hold would stop the order that has called the outbound off."""
    heard = Objection.objects.filter(kind=Kind.LOSS, loss_report__confirmed=True, opened_on__gte=day)
    live = warrants.filter(holder=outbound.owner_id, state=WarrantState.LIVE, held_under="")
    return [one for one in live.exclude(objections__in=heard).order_by("pk") if not one.frozen]


def _objected_to(outbound: Outbound, states: tuple[str, ...]) -> Iterator[tuple[str, list[Warrant]]]:
    for case in Objection.objects.filter(**about(outbound), ground=QUALITY, state__in=states).order_by("pk"):
        yield case.report_number, _not_held_since(outbound, case.warrants.all(), case.opened_on)


def _found_bad(outbound: Outbound) -> Iterator[tuple[str, list[Warrant]]]:
    """Each report's number, with the warrants for which it is still unanswered."""
    if (report := report_on(outbound)) and report.state == Inspection.State.FAILED:
        yield report.report_number, _not_held_since(outbound, outbound.warrants.all(), report.opened_on)
    yield from _objected_to(outbound, (*Objection.OPEN, *UPHELD))


def _hold_what_stays(outbound: Outbound) -> None:
    if outbound.state in ON_THEIR_WAY or not is_inspectable(outbound):
        return
    for number, warrants in _found_bad(outbound):
        if warrants:
            statement = Phrase(
                "The goods failed on the way out under %(outbound)s, and stayed: report %(number)s.",
                outbound=outbound,
                number=number,
            )
            report_loss(SYSTEM, warrants=warrants, ground=QUALITY, statement=statement)


@receiver(post_save, sender=Outbound)
def follow_the_outbound(instance: Outbound, created: bool, raw: bool, **_signal: Any) -> None:
    """However they come to stay: it is refused, withdrawn or stopped, or its notice is recalled."""
    if not (raw or created):
        _hold_what_stays(instance)


@receiver(post_save, sender=Objection)
def follow_the_ruling(instance: Objection, raw: bool, **_signal: Any) -> None:
    if not raw and instance.kind == Kind.OUTBOUND and instance.state in Objection.ENDED:
        outbound = lock_one(instance.subject)
        _hold_what_stays(outbound)
        # A night that it has missed is still to be run.
        outbounds.refresh(outbound, min(current_actor().day, outbound.wake_on or date.max))


@receiver(report_corrected)
def follow_the_report(inspection: Inspection, **_signal: Any) -> None:
    if inspection.subject_model is Outbound:
        _hold_what_stays(lock_one(inspection.subject))


@outbounds.waits
def _awaiting_a_recall(outbound: Outbound) -> Iterator[Wait]:
    """The owner of gold cannot withdraw after the notice."""
    at_the_vault = outbound.notified_on and outbound.state in ON_THEIR_WAY and not outbound.has_begun
    if at_the_vault and any(warrants for _number, warrants in _objected_to(outbound, UPHELD)):
        label = _("The bars failed: recall the shipping notice, unless the owner takes them")
        yield Wait(label, None, TO_DECIDE, recall_notice, otherwise=LAST_RESORT)


def _holders_alone(case: Objection) -> QuerySet[Warrant]:
    return held_by(case).filter(claim=Claim.DISPUTE, overlying_freeze="")


def _can_be_taken(actor: Actor, case: Objection) -> None:
    if case.ground != QUALITY or not _holders_alone(case).exists():
        raise Refusal(Phrase("This is for damaged goods that nothing but a dispute claims."))


@objections.action(
    _("Keep the goods as spot"),
    name="keep-as-spot",
    done=_("Goods kept as spot"),
    by=in_a_loss(THE_CLAIMANT),
    states=(State.FILED,),
    check=_can_be_taken,
    danger=True,
    help=_("You can then take them out at once, but not deliver them. Your claim for money goes on."),
    remedy=final(Phrase("The holder chose it, and keeps both the goods and its claim.")),
)
def keep_as_spot(actor: Actor, case: Objection) -> None:
    warrants = lock_with_cases(actor, _holders_alone(case))
    note_stakes(case, warrants, kept=True)
    text = _("Turned to spot: the holder keeps the damaged goods")
    if live := [one for one in warrants if one.state == WarrantState.LIVE]:
        journal.move(actor, live, text, case, state=WarrantState.SPOT, valid_through=actor.day - DAY)
    journal.move(actor, warrants, _("No longer held for damage or loss"), case, held_under="")
    if own := [one for one in warrants if one.claim_key == case.number]:
        journal.move(actor, own, _("Unlocked: the goods can be taken out"), case, **journal.UNCLAIMED)
    news = Phrase("The holder keeps the goods as spot: %(warrants)s", warrants=name_some(warrants))
    notify([case.respondent_id, case.decider_id], case, news)
