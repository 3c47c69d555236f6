"""On the way out, a report that is corrected after the goods have left settles them again."""

from typing import Any

from django.dispatch import receiver

from exchange.notices.services import notify
from receipts.outbound.application import outbounds
from receipts.outbound.ending import end
from receipts.outbound.inspection import report_on
from receipts.outbound.models import Outbound
from receipts.outbound.restating import restated
from receipts.outbound.tanks import reckon_tanks
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.timeline import record
from warehouses.inspections.checks import inspector_weighs
from warehouses.inspections.corrections import report_corrected
from warehouses.inspections.models import Inspection


@receiver(report_corrected)
def settle_by_the_report(actor: Actor, inspection: Inspection, **_signal: Any) -> None:
    if inspection.subject_model is not Outbound or not inspector_weighs(inspection.book):
        return
    with outbounds.changing(actor, inspection.subject) as outbound:
        if outbound.state not in Outbound.CONFIRMED or report_on(outbound) != inspection:
            return
        before = outbound.weight
        is_same_weight = (outbound.corrected_weight or inspection.weight or before) == before
        if is_same_weight and outbound.reported_on == inspection.reported_on:
            return
        if outbound.book.liquid:
            reckon_tanks(actor, outbound, [], last=True)
        else:
            end(actor, outbound)
        restated.send(Outbound, actor=actor, outbound=outbound)
        if outbound.weight != before:
            text = Phrase(
                "The inspector's weight counts: goods booked at %(before)s %(unit)s now weigh %(after)s.",
                before=before,
                after=outbound.weight,
                unit=outbound.unit,
            )
            record(actor, outbound, text)
            notify([outbound.owner_id, outbound.facility.operator_id], outbound, text)
