"""The money that falls due when an owner accepts a warehouse's warrants."""

from decimal import Decimal

from django.db.models import Min

from receipts.issues.models import Issue
from toolkit.actors import Actor
from toolkit.db.records import Record
from warehouses.over_short.services import cancel_over_short, settle_over_short
from warehouses.tariffs.fees import charge_fee, collected_by_exchange
from warehouses.tariffs.models import FeeKind


def _charged_on(issue: Issue) -> Record:
    """Its one arrival, unless an earlier issue was charged on that and then recalled."""
    if issue.arrival and not issue.arrival.issues.filter(pk__lt=issue.pk, recalled_on__isnull=False).exists():
        return issue.arrival
    return issue


def settle_intake(actor: Actor, issue: Issue) -> None:
    """On the warrants' whole weight, so that the trucks make no difference. Call again after a correction."""
    subject, trucks, by_mode = _charged_on(issue), list(issue.trucks.all()), issue.weights_by_mode()
    latest = max(trucks, key=lambda truck: truck.arrived_on)
    by_movement = latest.book.over_short_settlement.priced_before == "end_of_movement"
    assert issue.accepted_on
    settle_over_short(
        actor,
        subject,
        product=issue.product,
        owner=issue.owner,
        facility=issue.facility,
        direction="in",
        warrant_quantity=issue.quantity,
        measured=sum(by_mode.values(), Decimal(0)),
        ended_on=latest.arrived_on if by_movement else issue.accepted_on,
        report_on=issue.warrants.aggregate(day=Min("certified_on"))["day"],
    )
    _charge_handling(actor, issue, subject, by_mode)
    _charge_transport(actor, issue, subject, issue.quantity)


def undo_intake(actor: Actor, issue: Issue) -> None:
    subject = _charged_on(issue)
    cancel_over_short(actor, subject)
    _charge_handling(actor, issue, subject, dict.fromkeys(issue.weights_by_mode(), Decimal(0)))
    _charge_transport(actor, issue, subject, Decimal(0))


def _charge_transport(actor: Actor, issue: Issue, subject: Record, quantity: Decimal) -> None:
    """Gold pays for its carriage between vaults as its warrants take effect, and again as it leaves."""
    if collected_by_exchange(FeeKind.TRANSPORT, issue.product, actor.day):
        charge_fee(
            actor,
            subject,
            FeeKind.TRANSPORT,
            facility=issue.facility,
            product=issue.product,
            payer=issue.owner,
            quantity=quantity,
        )


def _charge_handling(actor: Actor, issue: Issue, subject: Record, by_mode: dict[str, Decimal]) -> None:
    for mode, weight in sorted(by_mode.items()):
        charge_fee(
            actor,
            subject,
            FeeKind.INBOUND,
            facility=issue.facility,
            product=issue.product,
            payer=issue.owner,
            quantity=weight,
            mode=mode,
        )
