"""Inspection on the way out. Whether there was one decides whether the owner may object later."""

from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_OWNER
from exchange.participants.models import Participant
from receipts.outbound.application import State, outbounds
from receipts.outbound.models import Outbound
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, Who
from toolkit.db.records import about
from warehouses.inspections.checks import latest_reports
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.services import InspectorForm, request_inspection


def is_inspectable(outbound: Outbound) -> bool:
    return any(rule.kind == "outbound" for rule in outbound.book.objections)


@outbounds.action(
    _("Request an inspection"),
    name="request-inspection",
    done=_("Inspection requested"),
    by=Who(
        Phrase("the owner or its member, for goods that are inspected on the way out"),
        lambda actor, outbound: THE_OWNER.includes(actor, outbound) and is_inspectable(outbound),
    ),
    states=(State.APPLIED, State.APPROVED, State.VERIFIED),
    form=InspectorForm,
    help=_("The owner picks and pays the inspector. Without an inspection it cannot object afterwards."),
    remedy=put_right_by("inspections/withdraw"),
)
def inspect_outbound(actor: Actor, outbound: Outbound, *, inspector: Participant) -> Inspection:
    return request_inspection(
        actor, outbound, purpose=Purpose.OUTBOUND, inspector=inspector, earliest_on=outbound.opened_on
    )


def awaited_report(outbound: Outbound) -> Inspection | None:
    asked = Inspection.objects.filter(**about(outbound), state__in=Inspection.UNREPORTED)
    return asked.first() if is_inspectable(outbound) else None


def require_no_report_pending(_actor: Actor, outbound: Outbound) -> None:
    if pending := awaited_report(outbound):
        raise Refusal(Phrase("%(inspection)s still waits for its report.", inspection=pending))


def report_on(outbound: Outbound) -> Inspection | None:
    return latest_reports(outbound, Purpose.OUTBOUND).get("") if is_inspectable(outbound) else None
