from receipts.issues.models import Issue
from receipts.pickups.models import Pickup, PickupWarrant, PlanDay, Shipment, ShipmentLine
from receipts.warrants.models import Movement, Warrant

__all__ = ["Issue", "Movement", "Pickup", "PickupWarrant", "PlanDay", "Shipment", "ShipmentLine", "Warrant"]
