"""Objections to goods on their way out of a warehouse, whether or not they have left."""

from datetime import date
from typing import Any

from django.db.models.signals import post_save
from django.dispatch import receiver

from disputes.objections.filing import accept_objections, filed
from disputes.objections.models import Objection
from disputes.windows.periods import Source
from exchange.participants.access import THE_OWNER
from receipts.gold.objecting import is_at_the_handover, is_raised_on_the_spot, note_objection
from receipts.outbound.application import outbounds
from receipts.outbound.inspection import is_inspectable, report_on
from receipts.outbound.models import Outbound
from receipts.warrants.models import Movement
from toolkit.actors import current_actor
from toolkit.db.locking import lock_one
from warehouses.inspections.models import Inspection

State = Outbound.State


def _start(outbound: Outbound, report: Inspection | None) -> date | None:
    """A handover that is entered late or corrected is complete only then (R23)."""
    if outbound.book.objection_rule(Objection.Kind.OUTBOUND).starts == "report":
        return report.reported_on if report else None
    if report and outbound.state in (State.WITHDRAWN, State.REFUSED):
        # There will be no handover, so its end stands for one.
        return Movement.objects.filter(subject_key=outbound.number).latest("pk").day
    return outbound.recorded_on or outbound.handed_over_on


def _goods(outbound: Outbound, report: Inspection | None) -> list[str]:
    """Goods that failed stay open to objection, whoever calls their outbound off."""
    numbers = list(outbound.lines.values_list("warrant__number", flat=True))
    if report and report.state == Inspection.State.FAILED:
        numbers += outbound.warrants.filter(holder=outbound.owner_id).values_list("number", flat=True)
    elif report or (outbound.state == State.VERIFIED and is_raised_on_the_spot(outbound)):
        numbers += outbound.held.values_list("number", flat=True)
    return numbers


def source_of(outbound: Outbound) -> Source | None:
    if not is_inspectable(outbound):
        return None
    report = report_on(outbound)
    if report and outbound.notified_on and report.opened_on < outbound.notified_on:
        report = None  # It was on the bars of a notice that has been recalled.
    inspected = report is not None
    return Source(
        outbound,
        Objection.Kind.OUTBOUND,
        outbound.book,
        outbound.owner,
        outbound.facility.operator,
        dict.fromkeys(_goods(outbound, report), _start(outbound, report)),
        handed_over_on=min(filter(None, (outbound.checked_on, outbound.handed_over_on)), default=None),
        inspected=inspected,
        # To call an inspector to the vault, or to file while there, is to object on the spot.
        raised_at_handover=bool(outbound.objection)
        or inspected
        or is_at_the_handover(outbound, current_actor().day),
    )


object_to_outbound = accept_objections(
    outbounds, source_of, by=THE_OWNER, states=tuple(state for state in State if state != State.ALLOCATING)
)


@receiver(filed, sender=Outbound)
def note_on_the_confirmation(subject: Outbound, case: Objection, **_signal: Any) -> None:
    if is_raised_on_the_spot(subject) and not subject.objection:
        note_objection(subject, case.statement)


@receiver(post_save, sender=Inspection)
def open_the_window(instance: Inspection, raw: bool, **_signal: Any) -> None:
    """A report starts the period, and a corrected one may move it."""
    if (
        not raw
        and instance.state in Inspection.REPORTED
        and instance.subject_type == Outbound._meta.label_lower
    ):
        outbound = lock_one(instance.subject)
        # A night that it has missed is still to be run.
        outbounds.refresh(outbound, min(current_actor().day, outbound.wake_on or date.max))
