"""Run by that release's own code, on its demo."""

from decimal import Decimal

from exchange.participants.models import User
from portal.demo.shipments import particulars
from receipts.pickups.models import Pickup
from receipts.pickups.shipping import log_shipment
from toolkit import clock

factory, today = User.objects.get(username="factory").actor, clock.today()

# Two loads that each cancel a warrant. Taken together they would cancel one.
pickup = Pickup.objects.get(product="RB", state="confirmed", pickup_day=today)
for vehicle in ("示例旧1", "示例旧2"):
    log_shipment(
        factory, pickup, day=today, quantity=Decimal(292), vehicle=vehicle, **particulars(pickup, today)
    )
