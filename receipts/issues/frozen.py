"""Frozen warrants can be accepted. The journal refuses to cancel them."""

from receipts.issues.steps import issues
from receipts.warrants.standstill import UnderAFreeze

issues.under_a_freeze = UnderAFreeze(meanwhile=("accept",))
