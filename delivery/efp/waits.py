from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from delivery.efp import terms
from delivery.efp.direct import report_payment
from delivery.efp.models import Efp
from delivery.efp.services import State, approve, efps, join, pay, release
from delivery.handover.settling import clearer_of
from receipts.transfers import buyers_word
from receipts.warrants import endings
from toolkit.actions.waits import RUNS_OUT, Wait
from toolkit.actors import Actor
from toolkit.timeline import record


def _run_out(actor: Actor, efp: Efp) -> None:
    text = _("The EFP ran out")
    record(actor, efp, text)
    endings.call_off(actor, efp, State.LAPSED, text)


@efps.waits
def _waits(efp: Efp) -> Iterator[Wait]:
    if efp.state not in Efp.HOLDING:
        return
    due = terms.runs_out_on(efp)
    if efp.state == State.OFFERED:
        yield Wait(_("Answer the offer of an EFP"), efp.buyer_id, due, join, _run_out)
    elif efp.state == State.APPLIED:
        yield Wait(_("Decide on the EFP"), None, due, approve, _run_out)
    elif efp.through_exchange:
        yield Wait(_("Pay for the EFP's warrants"), clearer_of(efp.buyer).pk, due, pay, _run_out)
    elif efp.paid_on:
        yield from buyers_word.awaiting_release(efp, release)
        yield from buyers_word.awaiting_a_decision(efp)
    else:
        yield Wait(_("Release the EFP's warrants, once paid"), efp.owner_id, due, release, _run_out)
        label = _("Pay the seller, and report the payment")
        yield Wait(label, efp.buyer_id, due, report_payment, otherwise=RUNS_OUT)
    yield from buyers_word.awaiting_expiry(efp)
