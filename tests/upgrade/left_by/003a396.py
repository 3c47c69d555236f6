"""Run by that release's own code, on its demo."""

from dataclasses import fields
from decimal import Decimal

from delivery.efp import services as efps
from exchange.calendar.current import calendar
from exchange.ledger.charges import record_payment
from exchange.ledger.models import Charge
from exchange.participants.models import User
from portal.demo import goods
from portal.demo.cast import Cast, party_of
from portal.demo.shipments import particulars
from receipts.issues import steps
from receipts.issues.from_warehouse import apply_for_warrants
from receipts.pickups.models import Pickup
from receipts.pickups.shipping import log_shipment
from receipts.storage.billing import STORAGE
from receipts.storage.services import raise_interim_bill
from rulebook.contracts import nearest_contract
from toolkit import clock
from warehouses.declarations.services import approve
from warehouses.facilities.models import Facility
from warehouses.intake.services import void
from warehouses.intake.stocking import commit_list, take_out

factory, today = User.objects.get(username="factory").actor, clock.today()

# Two loads that each cancel a warrant. Taken together they would cancel one.
pickup = Pickup.objects.get(product="RB", state="confirmed", pickup_day=today)
for vehicle in ("示例旧1", "示例旧2"):
    log_shipment(
        factory, pickup, day=today, quantity=Decimal(292), vehicle=vehicle, **particulars(pickup, today)
    )

# An intake at each stage that it can be left in, known by its arrival's slot.
places = {"depot": Facility.objects.get(code="DEPOT"), "mill": Facility.objects.get(code="MILL")}
users = {user.username: user.actor for user in User.objects.all()}
cast = Cast(**{field.name: (users | places)[field.name] for field in fields(Cast)})
for stage in ("committed", "taken-out", "void", "applied", "issued"):
    weight = goods.weight_of("RU", 3)
    declaration = goods.declare(cast, "RU", weight)
    approve(cast.exchange, declaration)
    arrival = goods.arrive(cast, declaration, weight)
    goods.preview(cast, arrival, 3)
    commit_list(cast.warehouse, arrival)
    if stage == "taken-out":
        take_out(cast.warehouse, arrival, warrants=[2], reason="示例")
    goods.clear(cast, arrival)
    if stage == "void":
        void(cast.warehouse, arrival, reason="示例")
    elif stage in ("applied", "issued"):
        issue = apply_for_warrants(cast.warehouse, arrival)
        if stage == "issued":
            steps.approve(cast.exchange, issue)
            steps.issue_warrants(cast.warehouse, issue)
    type(arrival).objects.filter(pk=arrival.pk).update(slot=stage)

# Gold sold by EFP, with its invoice still to come. The buyer has also deposited a bar of its own.
[sold], _own = goods.take_in(cast, "AU"), goods.take_in(cast, "AU", owner=cast.owner2)
seller, buyer = party_of(cast.owner), party_of(cast.owner2)
raise_interim_bill(cast.owner, holder=seller, facility=cast.depot, through=today, warrants=[sold])
for charge in Charge.objects.filter(kind=STORAGE, payer=seller, state="unpaid"):
    record_payment(cast.exchange, charge, amount=charge.outstanding, reference="示例")
contract = nearest_contract("AU", today + 60 * clock.DAY, calendar()).code
efp = efps.apply(cast.owner, warrants=[sold], contract=contract, buyer=buyer, price=Decimal(777))
efps.join(cast.owner2, efp)
efps.approve(cast.exchange, efp)
efps.pay(cast.member, efp)

# Copper whose list is committed and signed for, and pulp that is only committed.
for product in ("CU", "SP"):
    weight = goods.weight_of(product, 1)
    approve(cast.exchange, declaration := goods.declare(cast, product, weight))
    goods.preview(cast, arrival := goods.arrive(cast, declaration, weight), 1)
    commit_list(cast.warehouse, arrival)
    if product == "CU":
        goods.clear(cast, arrival)
    type(arrival).objects.filter(pk=arrival.pk).update(slot=f"left-{product}")
