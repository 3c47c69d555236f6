from django.dispatch import Signal

from exchange.deadlines.overdue import in_place_of
from exchange.participants.access import THE_FACILITY
from toolkit.actions.process import Process
from warehouses.intake.models import Arrival

State = Arrival.State
# One of many trucks waits with its declaration, and one whose warrants are applied for with their issue.
arrivals = Process(
    Arrival, ends=(State.WARRANTED, State.STOCKED, State.VOID), rests=(State.LOGGED, State.ISSUING)
)
THE_WAREHOUSE = THE_FACILITY | in_place_of("facility__operator")
"""For each step towards warrants, so that a silent warehouse cannot keep the owner from them."""
arrival_logged = Signal()
"""Sent with `actor` and the new, saved `arrival`."""
list_committed = Signal()
"""Sent with `actor` and the locked `arrival`, not yet saved, once its pieces are in stock."""
