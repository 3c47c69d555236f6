"""Run by that release's own code, on its demo."""

from dataclasses import fields
from decimal import Decimal

from exchange.participants.models import User
from portal.demo import goods
from portal.demo.cast import Cast
from portal.demo.shipments import particulars
from receipts.issues import steps
from receipts.issues.from_warehouse import apply_for_warrants
from receipts.pickups.models import Pickup
from receipts.pickups.shipping import log_shipment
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
