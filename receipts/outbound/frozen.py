"""An outbound waits for a freeze, part-loaded or not, and can be called off meanwhile (R24)."""

from receipts.outbound.application import outbounds
from receipts.warrants.standstill import UnderAFreeze

outbounds.under_a_freeze = UnderAFreeze(
    held_up=(
        "approve",
        "give-notice",
        "announce-trucks",
        "check-collector",
        "load",
        "release",
    ),
    meanwhile=("stop",),
    called_off_by=("refuse", "stop"),
)
