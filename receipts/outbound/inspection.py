"""Inspection on the way out. Its weight counts, but for gold, and no objection lies without it."""

from decimal import Decimal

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
from warehouses.inspections.checks import inspector_weighs, latest_reports
from warehouses.inspections.models import Inspection, Purpose
from warehouses.inspections.services import InspectorForm, request_inspection


def is_inspectable(outbound: Outbound) -> bool:
    """Whether the owner can object to the goods on an inspector's report."""
    return any(rule.kind == "outbound" for rule in outbound.book.objections)


def takes_a_report(outbound: Outbound) -> bool:
    return is_inspectable(outbound) or inspector_weighs(outbound.book)


def _require_all_still_here(_actor: Actor, outbound: Outbound) -> None:
    """A tank can be gauged afterwards, but pieces that have left cannot be weighed."""
    if not outbound.book.liquid and inspector_weighs(outbound.book) and outbound.has_begun:
        raise Refusal(Phrase("Goods have left, so an inspector can no longer weigh them all."))


@outbounds.action(
    _("Request an inspection"),
    name="request-inspection",
    done=_("Inspection requested"),
    by=Who(
        Phrase("the owner or its member, for goods that are inspected on the way out"),
        lambda actor, outbound: THE_OWNER.includes(actor, outbound) and takes_a_report(outbound),
    ),
    states=(State.APPLIED, State.APPROVED, State.VERIFIED),
    check=_require_all_still_here,
    form=InspectorForm,
    help=_(
        "The owner picks and pays the inspector. Pulp and goods in tanks then leave at its weight. "
        "Gold and goods in tanks cannot be objected to without an inspection."
    ),
    remedy=put_right_by("inspections/withdraw"),
)
def inspect_outbound(actor: Actor, outbound: Outbound, *, inspector: Participant) -> Inspection:
    return request_inspection(
        actor, outbound, purpose=Purpose.OUTBOUND, inspector=inspector, earliest_on=outbound.opened_on
    )


def awaited_report(outbound: Outbound) -> Inspection | None:
    asked = Inspection.objects.filter(**about(outbound), state__in=Inspection.UNREPORTED)
    return asked.first() if takes_a_report(outbound) else None


def require_no_report_pending(_actor: Actor, outbound: Outbound) -> None:
    if pending := awaited_report(outbound):
        raise Refusal(Phrase("%(inspection)s still waits for its report.", inspection=pending))


def report_on(outbound: Outbound) -> Inspection | None:
    return latest_reports(outbound, Purpose.OUTBOUND).get("") if takes_a_report(outbound) else None


def certified_weight(outbound: Outbound, report: Inspection | None) -> Decimal | None:
    """None if warrants have dropped out since the inspector was asked, as it weighed those too."""
    counts = report and report.quantity == outbound.quantity and inspector_weighs(outbound.book)
    return report.weight if report and counts else None
