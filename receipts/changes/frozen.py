"""Frozen goods stay as the order found them."""

from receipts.changes.services import changes
from receipts.warrants.standstill import UnderAFreeze

changes.under_a_freeze = UnderAFreeze(held_up=("approve",), called_off_by=("reject",))
