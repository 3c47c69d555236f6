"""The money that falls due when an owner accepts a warehouse's warrants."""

from receipts.issues.models import Issue
from toolkit.actors import Actor
from warehouses.inspections.checks import passing_report
from warehouses.inspections.models import Purpose
from warehouses.intake.models import Arrival
from warehouses.over_short.services import settle_over_short
from warehouses.tariffs.fees import charge_fee
from warehouses.tariffs.models import FeeKind


def settle_intake(actor: Actor, issue: Issue, arrival: Arrival) -> None:
    report = passing_report(arrival, Purpose.INTAKE)
    by_movement = arrival.book.over_short_settlement.priced_before == "end_of_movement"
    settle_over_short(
        actor,
        arrival,
        product=arrival.product,
        owner=arrival.owner,
        facility=arrival.facility,
        direction="in",
        warrant_quantity=issue.quantity,
        measured=arrival.quantity,
        ended_on=arrival.arrived_on if by_movement else actor.day,
        report_on=report.reported_on if report else None,
    )
    charge_fee(
        actor,
        arrival,
        FeeKind.INBOUND,
        facility=arrival.facility,
        product=arrival.product,
        payer=arrival.owner,
        quantity=arrival.quantity,
    )
