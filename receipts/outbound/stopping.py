"""Ways out of an outbound that cannot run to its end: stopping half-way, and goods outside the limits."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from receipts.outbound.application import (
    State,
    outbounds,
    require_no_notice,
    require_not_overruled,
    unmet_minimum,
)
from receipts.outbound.briefing import BriefedForm
from receipts.outbound.ending import end
from receipts.outbound.inspection import require_no_report_pending
from receipts.outbound.models import Outbound
from receipts.outbound.tanks import reckon_tanks
from receipts.warrants import claims
from receipts.warrants.endings import tell
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.fields import QuantityField, ReasonForm
from toolkit.forms.selection import name_some
from warehouses.inspections.services import call_off_unreported

AT_THE_GATE = (State.APPROVED, State.VERIFIED)


class StopForm(ReasonForm, BriefedForm):
    pass


def _require_stoppable(actor: Actor, outbound: Outbound) -> None:
    require_no_notice(actor, outbound)
    if outbound.state == State.APPROVED and not outbound.has_begun:
        raise Refusal(Phrase("Nothing has left yet, so the owner can withdraw."))
    if not outbound.held.filter(loaded=0).exists():
        raise Refusal(Phrase("Part of every remaining warrant has left, so the rest must."))


def _require_not_asked(actor: Actor, outbound: Outbound) -> None:
    _require_stoppable(actor, outbound)
    if outbound.stop_asked_on:
        raise Refusal(Phrase("The owner has already asked to stop."))


@outbounds.action(
    _("Ask to stop"),
    done=_("The owner asked to stop"),
    by=THE_OWNER,
    states=AT_THE_GATE,
    form=StopForm,
    check=_require_not_asked,
    danger=True,
    help=_("The untouched warrants come back once the warehouse has said that none of them is on a truck."),
    remedy=put_right_by("carry-on", "new"),
)
def ask_to_stop(actor: Actor, outbound: Outbound, *, reason: str) -> None:
    outbound.stop_asked_on = actor.day
    tell(actor, outbound, Phrase("The owner asks to stop the outbound: %(reason)s", reason=reason))


def _require_asked(_actor: Actor, outbound: Outbound) -> None:
    if not outbound.stop_asked_on:
        raise Refusal(Phrase("The owner has not asked to stop."))


@outbounds.action(
    _("Carry on after all"),
    done=_("The owner no longer asks to stop"),
    by=THE_OWNER,
    states=AT_THE_GATE,
    check=_require_asked,
    remedy=put_right_by("ask-to-stop"),
)
def carry_on(actor: Actor, outbound: Outbound) -> None:
    outbound.stop_asked_on = None
    tell(actor, outbound, _("The owner no longer asks to stop"))


def _may_stop(actor: Actor, outbound: Outbound) -> None:
    _require_stoppable(actor, outbound)
    require_not_overruled(actor, outbound)


@outbounds.action(
    _("Stop the outbound"),
    done=_("Stopped, and the untouched warrants freed"),
    by=THE_FACILITY | EXCHANGE,
    states=AT_THE_GATE,
    form=StopForm,
    check=_may_stop,
    remedy=put_right_by("restore", "new", "refund-storage"),
    danger=True,
    help=_(
        "Enter every load first. The untouched warrants are freed, and a part-loaded one must still leave."
    ),
)
def stop(actor: Actor, outbound: Outbound, *, reason: str) -> None:
    held, begun = claims.lock_held(actor, outbound), outbound.has_begun
    staying = _staying(outbound, held)
    freed = [warrant for warrant in held if warrant not in staying]
    if not freed:
        raise Refusal(Phrase("Part of every remaining warrant has left, so the rest must."))
    claims.release(actor, outbound, _("Outbound stopped"), freed)
    outbound.stop_asked_on = None
    news = Phrase("Stopped, and %(warrants)s freed: %(reason)s", warrants=name_some(freed), reason=reason)
    tell(actor, outbound, news)
    if not begun:
        call_off_unreported(actor, outbound, reason)
        outbound.state = State.WITHDRAWN
        return
    outbound.count -= len(freed)
    outbound.quantity -= sum(warrant.quantity for warrant in freed)
    if unmet_minimum(outbound):
        outbound.small_lot_agreed = True
    if staying:
        return
    require_no_report_pending(actor, outbound)
    if outbound.book.liquid:
        reckon_tanks(actor, outbound, [], last=True)
    else:
        end(actor, outbound)


def _staying(outbound: Outbound, held: list[Warrant]) -> list[Warrant]:
    """If more is cancelled than has left the tanks, goods are still owed, and one warrant keeps it open."""
    cancelled = outbound.quantity - sum(warrant.quantity for warrant in held)
    if outbound.book.liquid and outbound.weight_gone < cancelled - outbound.book.over_short_limit(cancelled):
        return held[:1]
    return [warrant for warrant in held if warrant.loaded]


class LeewayForm(ReasonForm, BriefedForm):
    field_order = ("difference",)

    difference = QuantityField(
        label=_("Largest difference accepted"), help_text=_("Between the scale and the books, in all.")
    )

    def prepare(self) -> None:
        self.fields["difference"].label = f"{self.fields['difference'].label} ({self.subject.unit})"


@outbounds.action(
    _("Accept a difference in weight"),
    name="accept-difference",
    done=_("Difference in weight accepted"),
    by=THE_OWNER | EXCHANGE,
    states=(State.VERIFIED,),
    form=LeewayForm,
    check=require_no_notice,
    remedy=put_right_by("correct-difference", "correct-weight"),
    help=_(
        "Lets goods leave although the scale is outside the limits. Over-short is settled up to its limit, "
        "and the rest is between the owner and the warehouse."
    ),
)
def accept_difference(actor: Actor, outbound: Outbound, *, difference: Decimal, reason: str) -> None:
    if outbound.leeway and difference <= outbound.leeway:
        message = Phrase(
            "%(weight)s %(unit)s is already accepted.", weight=outbound.leeway, unit=outbound.unit
        )
        raise Refusal(message, field="difference")
    outbound.leeway = difference
    figures = {"weight": difference, "unit": outbound.unit, "reason": reason}
    tell(
        actor,
        outbound,
        Phrase("A difference of up to %(weight)s %(unit)s is accepted: %(reason)s", **figures),
    )


@outbounds.waits
def _waits(outbound: Outbound) -> Iterator[Wait]:
    if outbound.stop_asked_on and outbound.state in AT_THE_GATE and outbound.held.filter(loaded=0).exists():
        due = calendar().add_working_days(outbound.stop_asked_on, 1)
        label = _("Stop the outbound, as the owner asks")
        yield Wait(label, outbound.facility.operator_id, due, stop, otherwise=("stop", "withdraw"))
