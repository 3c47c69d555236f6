"""Putting right a shipping notice, a lapse that was not the owner's doing, and what became of spot bars."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.deadlines.periods import TO_DECIDE
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from receipts.freezes.execution import taking
from receipts.gold.drawing import give_back
from receipts.gold.invoices import follow_a_correction
from receipts.gold.shipping import bars_under, hand_over_spot
from receipts.outbound.application import State, outbounds
from receipts.outbound.models import Outbound
from receipts.outbound.password import cancel_password
from receipts.outbound.reopening import reinstate
from receipts.outbound.settlement import charge
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.remedies import BINDS_NOBODY, put_right_by
from toolkit.actions.waits import Wait
from toolkit.actors import Actor, Who
from toolkit.timeline import record
from warehouses.over_short.services import cancel_over_short
from warehouses.pieces.stock import require_nowhere_else
from warehouses.tariffs.models import FeeKind

ANY_SIDE = THE_OWNER | THE_FACILITY | EXCHANGE


def _require_all_bars(_actor: Actor, outbound: Outbound) -> None:
    if outbound.has_begun:
        raise Refusal(Phrase("Bars have already left under this notice."))


@correction(
    outbounds,
    _("Recall the shipping notice"),
    name="recall-notice",
    by=Who(
        Phrase("either side or the exchange, for gold"),
        lambda actor, outbound: ANY_SIDE.includes(actor, outbound) and bool(outbound.book.bullion),
    ),
    states=(State.APPROVED, State.VERIFIED, State.LAPSED),
    check=_require_all_bars,
    costs=for_the_exchange,
    help=_("For a wrong notice, or a lapse that was not the owner's fault. The exchange decides."),
    remedy=put_right_by("corrections/withdraw", "give-notice"),
)
def recall_notice(actor: Actor, outbound: Outbound, asked: Correction) -> None:
    _require_all_bars(actor, outbound)
    _undo_the_notice(actor, outbound)


@receiver(taking, sender=Outbound)
def recall_for_an_order(actor: Actor, case: Outbound, **_signal: Any) -> None:
    """With no notice, the outbound can be called off like any other."""
    if case.notified_on and not case.has_begun:
        _undo_the_notice(actor, case)
        record(actor, case, _("The shipping notice was recalled for a court's order."))


def recall_for_a_loss(actor: Actor, given: Outbound) -> None:
    """Or a warrant whose bar is gone could not be cancelled."""
    with outbounds.changing(actor, given) as outbound:
        if outbound.notified_on and not outbound.has_begun:
            _undo_the_notice(actor, outbound)
            record(actor, outbound, _("The shipping notice was recalled: bars are damaged or lost."))


def _undo_the_notice(actor: Actor, outbound: Outbound) -> None:
    """Bars that were traded stay where they are: any warrant is title to the same weight of the pool."""
    reinstate(actor, outbound, outbound.warrants.values_list("pk", flat=True))
    cancel_over_short(actor, outbound)
    charge(actor, outbound, FeeKind.TRANSPORT, Decimal(0))
    give_back(outbound.draws.all())
    outbound.state = State.ALLOCATING
    outbound.notified_on = outbound.shipping_day = outbound.checked_on = outbound.ready_on = None
    outbound.weight = outbound.corrected_weight = None


@outbounds.action(
    _("Ask for the spot bars"),
    name="ask-for-spot",
    done=_("Spot bars asked for"),
    by=THE_OWNER,
    states=(State.LAPSED,),
    help=_("This gives the vault a last day, after which the exchange can hand them over in its place."),
    remedy=BINDS_NOBODY,
)
def ask_for_spot(actor: Actor, outbound: Outbound) -> None:
    outbound.ready_on = actor.day


@correction(
    outbounds,
    _("Say that the spot bars never left"),
    name="deny-spot-handover",
    by=ANY_SIDE,
    states=(State.SPOT_TAKEN,),
    remedy=put_right_by("corrections/withdraw", "corrections/contest", "hand-over-spot"),
)
def deny_spot_handover(actor: Actor, outbound: Outbound, asked: Correction) -> None:
    require_nowhere_else(list(bars_under(outbound)))
    bars_under(outbound).update(in_stock=True, left_on=None)
    outbound.state, outbound.handed_over_on = State.LAPSED, None
    cancel_password(outbound)
    follow_a_correction(actor, outbound)


@outbounds.waits
def _waits(outbound: Outbound) -> Iterator[Wait]:
    if outbound.state == State.LAPSED and outbound.ready_on and not outbound.is_locked:
        vault, label = outbound.facility.operator_id, _("Hand over the spot bars")
        yield Wait(label, vault, TO_DECIDE, hand_over_spot, otherwise=("hand-over-spot",))
