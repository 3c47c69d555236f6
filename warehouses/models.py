from warehouses.declarations.models import Declaration
from warehouses.facilities.models import Capacity, Facility, Site
from warehouses.intake.models import Arrival

__all__ = ["Arrival", "Capacity", "Declaration", "Facility", "Site"]
