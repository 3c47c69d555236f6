"""An outbound's weight is mistyped, and its owner asks to have it corrected."""

from decimal import Decimal

from portal.demo.cast import Cast
from portal.demo.goods import take_in
from portal.demo.outbound import to_the_gate
from portal.demo.stories.script import Script
from receipts.outbound.release import release
from receipts.outbound.reweighing import correct_weight


def coils_are_typed_too_heavy(cast: Cast) -> Script:
    """The warehouse has yet to agree."""
    yield 6
    [warrant] = take_in(cast, "HC")
    yield 0
    outbound = to_the_gate(cast, [warrant], cast.owner)
    release(cast.warehouse, outbound, weight=warrant.weight + Decimal("0.8"), vehicles="示例C70-0002")
    correct_weight(
        cast.owner, outbound, weight=warrant.weight + Decimal("0.08"), reason="示例：小数点后漏录一个 0"
    )


STORIES = (coils_are_typed_too_heavy,)
