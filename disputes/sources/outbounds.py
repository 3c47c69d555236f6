"""Objections to goods that have left a warehouse."""

from datetime import date

from disputes.objections.filing import accept_objections
from disputes.objections.models import Objection
from disputes.windows.periods import Source
from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_ANSWER
from exchange.participants.access import THE_OWNER
from receipts.outbound.application import outbounds
from receipts.outbound.inspection import is_inspectable
from receipts.outbound.models import Outbound


def _start(outbound: Outbound) -> date | None:
    """A handover that is entered late or corrected is complete only then (R23)."""
    report, recorded = outbound.reported_on, outbound.recorded_on
    if outbound.book.objection_rule(Objection.Kind.OUTBOUND).starts != "report":
        return recorded or outbound.handed_over_on
    # Nothing can be objected to before the release, so holding that back must not use the period up.
    if report and recorded and recorded > calendar().add_working_days(report, TO_ANSWER.working_days):
        return recorded
    return report


def source_of(outbound: Outbound) -> Source | None:
    if not is_inspectable(outbound):
        return None
    return Source(
        outbound,
        Objection.Kind.OUTBOUND,
        outbound.book,
        outbound.owner,
        outbound.facility.operator,
        dict.fromkeys(outbound.lines.values_list("warrant__number", flat=True), _start(outbound)),
        handed_over_on=outbound.handed_over_on,
        inspected=bool(outbound.inspected),
        raised_at_handover=bool(outbound.objection),
    )


object_to_outbound = accept_objections(outbounds, source_of, by=THE_OWNER, states=Outbound.CONFIRMED)
