"""Confirmed pickups of three warrants each, written in bulk."""

from datetime import date
from decimal import Decimal
from itertools import cycle
from typing import Any

from benchmarks.jobs.job import analyze, someone, staff
from exchange.deadlines.models import Deadline
from exchange.participants.access import Role
from exchange.participants.models import Participant
from portal.demo.cast import COVER_A_TONNE, party_of
from receipts.pickups.application import pickups
from receipts.pickups.models import Pickup, PickupWarrant, PlanDay, Shipment, ShipmentLine
from receipts.warrants import journal
from receipts.warrants.models import Claim, Warrant
from rulebook.catalog import rulebook_for
from toolkit.clock import DAY
from toolkit.db.bulk import insert_rows, update_rows
from toolkit.db.numbering import assign_numbers
from toolkit.db.records import about
from warehouses.facilities.models import Facility
from warehouses.facilities.services import add_facility
from warehouses.guarantees.terms import set_cover_rate

PRODUCT, PLAN_DAYS, FACTORIES = "BU", 3, 20
KINDS = 3
"""In turn: the owner has not come; it came and got nothing; it came and got half of the first day's goods."""


def start_pickups(count: int, day: date) -> None:
    """Each began two days before `day`, and is to wake as that day ends."""
    first, quantity = day - 2 * DAY, rulebook_for(PRODUCT, day).warrant.quantity
    owners = cycle(Participant.objects.filter(role=Role.OWNER).order_by("pk")[:count])
    mills = cycle([_factory() for _number in range(FACTORIES)])
    terms = {"product": PRODUCT, "quantity": PLAN_DAYS * quantity, "state": Pickup.State.CONFIRMED}
    days = {"opened_on": first - 10 * DAY, "agreed_on": first - 10 * DAY, "pickup_day": first, "wake_on": day}
    started = [
        Pickup(
            owner=next(owners), facility=next(mills), arrived_on=first if n % KINDS else None, **terms, **days
        )
        for n in range(count)
    ]
    assign_numbers(started)
    insert_rows(started)
    insert_rows(
        PlanDay(pickup=one, day=first + n * DAY, quantity=quantity)
        for one in started
        for n in range(PLAN_DAYS)
    )
    items = _claim_warrants(started, quantity)
    _ship_half(items[(KINDS - 1) * PLAN_DAYS :: KINDS * PLAN_DAYS], quantity / 2)
    _list_deadlines(started, day)
    analyze(Pickup, PlanDay, PickupWarrant, Shipment, ShipmentLine, Deadline)


def _factory() -> Facility:
    exchange, code = staff(), f"JOBS-{Facility.objects.count()}"
    operator = party_of(someone(Role.FACTORY))
    mill = add_facility(exchange, operator=operator, code=code, name=f"示例 {code}", region="江苏")
    set_cover_rate(exchange, facility=mill, product=PRODUCT, effective_from=exchange.day, rate=COVER_A_TONNE)
    return mill


def _claim_warrants(started: list[Pickup], quantity: Decimal) -> list[PickupWarrant]:
    goods: dict[str, Any] = {"product": PRODUCT, "quantity": quantity, "weight": quantity}
    goods["issued_on"] = started[0].opened_on
    held = [
        (one, Warrant(holder=one.owner, facility=one.facility, **goods, **journal.claimed(Claim.PICKUP, one)))
        for one in started
        for _day in range(PLAN_DAYS)
    ]
    journal.create(staff(), [warrant for _pickup, warrant in held], "Issued", None)
    return PickupWarrant.objects.bulk_create(
        PickupWarrant(pickup=one, warrant=warrant) for one, warrant in held
    )


def _ship_half(items: list[PickupWarrant], half: Decimal) -> None:
    shipments = [
        Shipment(pickup=item.pickup, product=PRODUCT, day=item.pickup.pickup_day, quantity=half, counted=half)
        for item in items
    ]
    assign_numbers(shipments)
    insert_rows(shipments)
    insert_rows(
        ShipmentLine(shipment=shipment, warrant=item.warrant, quantity=half)
        for shipment, item in zip(shipments, items, strict=True)
    )
    for item in items:
        item.shipped = half
    update_rows(items, ["shipped"])


def _list_deadlines(started: list[Pickup], day: date) -> None:
    """The first of each kind gets its own, and the others get copies."""
    copies = []
    for kind, model in enumerate(started[:KINDS]):
        pickups.refresh(model, day)
        for row in Deadline.objects.filter(**about(model)):
            copies += [
                Deadline(
                    **about(one),
                    label=row.label,
                    party_id=one.owner_id if row.party_id == model.owner_id else row.party_id,
                    due=row.due,
                    citation=row.citation,
                    action_url=row.action_url.replace(model.number, one.number),
                )
                for one in started[kind + KINDS :: KINDS]
            ]
    insert_rows(copies)
