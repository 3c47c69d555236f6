"""What an outbound waits for, and what the other side or the exchange can do if it never comes."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext_lazy as _

from exchange.calendar.current import calendar
from exchange.corrections.kinds import correction, open_corrections
from exchange.corrections.models import Correction
from exchange.deadlines.overdue import is_overdue
from exchange.deadlines.periods import TO_ANSWER, TO_DECIDE, TO_DO_THE_WORK
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_OWNER
from receipts.outbound.application import (
    State,
    approve,
    check_collector,
    outbounds,
    reset_password,
    unmet_minimum,
)
from receipts.outbound.loading import load_truck
from receipts.outbound.models import Outbound
from receipts.outbound.password import cancel_password
from receipts.outbound.release import countersign, release
from receipts.outbound.tanks import is_enough
from receipts.warrants import claims
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.standstill import extended
from rulebook.errors import Refusal
from rulebook.gold import bullion_rules
from rulebook.periods import deadline
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import Wait, Within
from toolkit.actors import Actor
from toolkit.forms.fields import ReasonForm
from toolkit.forms.selection import name_some

WITHOUT_THE_OWNER = ("refuse", "stop", "reset-password", "change-collector")


def last_collection_day(outbound: Outbound) -> Working[date]:
    assert outbound.shipping_day
    rule, label = bullion_rules(outbound.book).collection, Phrase("Shipping day")
    usual = deadline(
        outbound.book, calendar(), rule, outbound.shipping_day, label=label, field="shipping_day"
    )
    return extended(outbound, usual)


def awaits_first_bar(outbound: Outbound) -> bool:
    return outbound.state == State.APPROVED and bool(outbound.shipping_day) and not outbound.has_begun


def _at_the_gate(outbound: Outbound) -> Iterator[Wait]:
    """The portal cannot tell whether nobody came or nobody was let in, so both sides have the day."""
    due: Working[date] | date | Within = TO_DO_THE_WORK
    if awaits_first_bar(outbound):
        due = last_collection_day(outbound)
    else:
        if outbound.ready_on and outbound.planned_on:
            usual = calendar().add_working_days(outbound.ready_on, TO_DO_THE_WORK.working_days)
            due = max(usual, outbound.planned_on)
        yield Wait(_("Send the collector"), outbound.owner_id, due, quiet=True, otherwise=WITHOUT_THE_OWNER)
    label, ways = _("Check the collector's password and ID"), ("check-collector", "withdraw", "recall-notice")
    yield Wait(label, outbound.facility.operator_id, due, check_collector, otherwise=ways)


@outbounds.waits
def _waits(outbound: Outbound) -> Iterator[Wait]:
    owner, warehouse = outbound.owner_id, outbound.facility.operator_id
    if outbound.state == State.APPLIED:
        yield Wait(
            _("Decide on the outbound"), warehouse, TO_ANSWER, approve, otherwise=("approve", "withdraw")
        )
    elif outbound.is_locked and outbound.state in Outbound.TO_COLLECT:
        label = _("Reset the locked pickup password")
        yield Wait(label, owner, TO_ANSWER, reset_password, otherwise=WITHOUT_THE_OWNER)
    elif outbound.state == State.APPROVED:
        yield from _at_the_gate(outbound)
    elif outbound.state == State.VERIFIED:
        ways = ("load", "release", "stop")
        if outbound.book.liquid and is_enough(outbound, outbound.weight_gone):
            yield Wait(_("Weigh and release the goods"), warehouse, TO_ANSWER, release, otherwise=ways)
        else:
            label = _("Load the trucks, or release everything")
            yield Wait(label, warehouse, TO_DO_THE_WORK, load_truck, otherwise=ways)
    elif outbound.state == State.RELEASED:
        label = _("Countersign the outbound confirmation")
        yield Wait(label, owner, TO_DECIDE, countersign, otherwise=("close-unsigned",))


def _require_silence(actor: Actor, outbound: Outbound) -> None:
    if not is_overdue(actor, outbound, outbound.owner):
        raise Refusal(Phrase("The owner still has time to countersign."))
    of_its_loads = Correction.objects.filter(case_key=outbound.key, state__in=Correction.OPEN)
    if waiting := open_corrections(outbound).first() or of_its_loads.first():
        raise Refusal(Phrase("%(correction)s still awaits a decision.", correction=waiting))


@outbounds.action(
    _("Close without the owner's signature"),
    done=_("Closed without the owner's signature"),
    by=EXCHANGE,
    states=(State.RELEASED,),
    form=ReasonForm,
    check=_require_silence,
    help=_("The confirmation stays unsigned. The owner can still ask for a correction, or object in time."),
    remedy=put_right_by("correct-weight", "outbound-loads/amend", "outbound-loads/strike-out"),
)
def close_unsigned(actor: Actor, outbound: Outbound, *, reason: str) -> None:
    outbound.state = State.COMPLETED
    text = Phrase("The outbound was closed without the owner's signature: %(reason)s", reason=reason)
    notify(outbound.parties, outbound, text)


def _require_not_gold(_actor: Actor, outbound: Outbound) -> None:
    if outbound.book.bullion:
        raise Refusal(Phrase("The exchange picks the vault and the bars. Use “Apply to take gold out”."))


@correction(
    outbounds,
    _("Restore the outbound"),
    name="restore",
    by=THE_OWNER | EXCHANGE,
    states=(State.REFUSED, State.WITHDRAWN),
    check=_require_not_gold,
    help=_("For an outbound that the warehouse should not have ended. It agrees, or the exchange decides."),
    remedy=put_right_by("corrections/withdraw", "corrections/contest", "withdraw"),
)
def restore(actor: Actor, outbound: Outbound, asked: Correction) -> None:
    warrants = lock_warrants(actor, outbound.warrants)
    if sold := [warrant for warrant in warrants if warrant.holder_id != outbound.owner_id]:
        raise Refusal(Phrase("%(warrants)s: no longer the owner's.", warrants=name_some(sold)))
    outbound.count, outbound.quantity = len(warrants), sum(warrant.quantity for warrant in warrants)
    outbound.state, outbound.ready_on, outbound.restored_on = State.APPROVED, actor.day, actor.day
    outbound.stop_asked_on = None
    if unmet_minimum(outbound):
        outbound.small_lot_agreed = True
    cancel_password(outbound)
    claims.take(actor, outbound, warrants, _("Outbound restored"))
