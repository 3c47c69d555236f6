from toolkit.actions.process import Process
from warehouses.intake.models import Arrival

arrivals = Process(Arrival)
