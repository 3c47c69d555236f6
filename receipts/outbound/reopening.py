"""Goods recorded as gone are still there: their warrants come back, and the outbound runs again."""

from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from receipts.outbound.models import Outbound
from receipts.outbound.password import cancel_password
from receipts.outbound.settlement import charge_handling
from receipts.pieces.models import WarrantPiece
from receipts.warrants import journal
from receipts.warrants.endings import tell
from receipts.warrants.models import State, Warrant
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.timeline import record
from warehouses.over_short.services import cancel_over_short

OF_THE_HANDOVER = ("handed_over_on", "recorded_on", "scale_weight", "weighing", "inspected", "reported_on")


def reinstate(actor: Actor, outbound: Outbound, keys: Iterable[int]) -> None:
    """Put those of these warrants that are cancelled back under the outbound, with their pieces."""
    warrants = lock(Warrant.objects.filter(pk__in=list(keys), state=State.CANCELLED))
    if not warrants:
        return
    outbound.lines.filter(warrant__in=warrants).delete()
    WarrantPiece.objects.filter(warrant__in=warrants).update(bound=True)
    by_state: dict[str, list[Warrant]] = {}
    for warrant in warrants:
        expired = warrant.valid_through and warrant.valid_through < actor.day
        by_state.setdefault(State.SPOT if expired else State.LIVE, []).append(warrant)
    for state, some in by_state.items():
        claim = journal.claimed(outbound.claim, outbound)
        journal.move(actor, some, _("Reinstated: the goods had not left"), outbound, state=state, **claim)


def reopen(actor: Actor, outbound: Outbound) -> None:
    """Undo the end of an outbound. Its password and the collector's check ended with it."""
    outbound.state, outbound.ready_on, outbound.signed_on = Outbound.State.APPROVED, actor.day, None
    cancel_password(outbound)
    for name in OF_THE_HANDOVER:
        setattr(outbound, name, None)
    outbound.vehicles = outbound.released_by = outbound.signed_by = outbound.remarks = ""
    if outbound.shipping_day:
        # Gold was settled at its notice, and must not lapse for the days that the slip has cost.
        outbound.shipping_day = calendar().working_day_on_or_after(actor.day)
    else:
        outbound.weight = outbound.corrected_weight = None
        cancel_over_short(actor, outbound)
    charge_handling(actor, outbound)
    text = _("Reopened: goods are still to leave.")
    record(actor, outbound, text)
    tell(actor, outbound, text)
