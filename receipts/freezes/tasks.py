"""Both the exchange and the holder have a few days to look into a freeze that a facility could gain by."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.corrections.kinds import open_corrections
from exchange.deadlines.periods import TO_ANSWER, TO_DECIDE
from receipts.freezes.corrections import void
from receipts.freezes.layers import freezes
from receipts.freezes.models import Freeze
from receipts.freezes.services import confirm
from toolkit.actions.waits import Wait, until


@freezes.waits
def _tasks(freeze: Freeze) -> Iterator[Wait]:
    """They stay when the freeze is lifted, since a moment's freeze can undo a pickup's plan."""
    if not freeze.unchecked_since or freeze.state not in confirm.states:
        return
    check_by, contest_by = (
        calendar().add_working_days(freeze.unchecked_since, period.working_days)
        for period in (TO_ANSWER, TO_DECIDE)
    )
    label = _("Check with the authority the freeze that a facility recorded: confirm it, or strike it out")
    yield Wait(label, None, check_by, otherwise=("void",))
    label = _("Ask for the freeze to be struck out, if you doubt the order")
    chance = until(label, freeze.owner_id, contest_by, void)
    if chance and not open_corrections(freeze).filter(kind="freezes/void").exists():
        yield from chance
