"""Objections to goods that have left a warehouse."""

from disputes.objections.filing import accept_objections
from disputes.objections.models import Objection
from disputes.windows.periods import Source
from exchange.participants.access import THE_OWNER
from receipts.outbound.application import outbounds
from receipts.outbound.inspection import is_inspectable
from receipts.outbound.models import Outbound


def source_of(outbound: Outbound) -> Source | None:
    if not is_inspectable(outbound):
        return None
    from_report = outbound.book.objection_rule(Objection.Kind.OUTBOUND).starts == "report"
    # A handover that is entered late or corrected is complete only then (R23).
    complete_on = max(filter(None, (outbound.handed_over_on, outbound.recorded_on)), default=None)
    start = outbound.reported_on if from_report else complete_on
    return Source(
        outbound,
        Objection.Kind.OUTBOUND,
        outbound.book,
        outbound.owner,
        outbound.facility.operator,
        dict.fromkeys(outbound.lines.values_list("warrant__number", flat=True), start),
        handed_over_on=outbound.handed_over_on,
        inspected=bool(outbound.inspected),
        raised_at_handover=bool(outbound.objection),
    )


object_to_outbound = accept_objections(outbounds, source_of, by=THE_OWNER, states=Outbound.CONFIRMED)
