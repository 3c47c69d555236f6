"""An EFP waits for a freeze, and can be called off meanwhile (R24)."""

from delivery.efp.models import Efp
from delivery.efp.services import efps
from receipts.freezes.execution import taking
from receipts.transfers.orders import go_on_with_the_rest
from receipts.warrants.standstill import UnderAFreeze

efps.under_a_freeze = UnderAFreeze(
    held_up=("join", "approve", "pay", "release", "order-release"), called_off_by=("reject",)
)
taking.connect(go_on_with_the_rest, sender=Efp)
