"""A hold that rests on the warehouse's word alone ends, if the holder denies it and nobody bears it out."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext_lazy as _

from disputes.losses.holds import business_under, held_by
from disputes.losses.models import LossReport
from disputes.objections.cases import THE_CLAIMANT, Kind, State, close, objections, withdraw
from disputes.objections.models import Objection
from exchange.calendar.current import calendar
from exchange.deadlines.periods import TO_DO_THE_WORK
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE
from receipts.freezes.layers import lock_with_cases
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.action import guarding
from toolkit.actions.process import Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, Who
from toolkit.forms.fields import ReasonForm
from toolkit.timeline import record


def in_a_loss(who: Who) -> Who:
    label = Phrase("%(who)s, in a dispute over damage or loss", who=who.label)
    return Who(label, lambda actor, case: case.kind == Kind.LOSS and who.includes(actor, case))


def _report(case: Objection) -> LossReport:
    return LossReport.objects.get(case=case)


def _tell(actor: Actor, case: Objection, text: Phrase) -> None:
    notify({*case.sides, *case.helpers.values_list("pk", flat=True)} - {actor.party_id}, case, text)


def _last_day(denied_on: date) -> date:
    return calendar().add_working_days(denied_on, TO_DO_THE_WORK.working_days)


def _can_be_denied(actor: Actor, case: Objection) -> None:
    report = _report(case)
    if report.raised_by_id != case.respondent_id or report.confirmed or report.denied_on:
        raise Refusal(Phrase("Only a warehouse's report that is not yet denied or confirmed can be denied."))


@objections.action(
    _("Deny the report"),
    name="deny-loss",
    done=_("Report denied"),
    by=in_a_loss(THE_CLAIMANT),
    states=(State.FILED,),
    check=_can_be_denied,
    form=ReasonForm,
    help=_("Unless the exchange confirms the hold or rules within ten working days, the warrants are freed."),
    remedy=put_right_by("confirm-hold", "reopen"),
)
def deny_loss(actor: Actor, case: Objection, *, reason: str) -> None:
    LossReport.objects.filter(case=case).update(denied_on=actor.day)
    if _report(case).cost_a_tender:
        text = Phrase(
            "The holder denies the report. It took back a tender, so only a ruling ends the dispute."
        )
        _tell(actor, case, text)
        notify([case.decider_id], case, text)
        return
    # The business beneath wakes on the night on which the hold could end.
    with business_under(actor, lock_with_cases(actor, held_by(case))):
        objections.refresh(case, actor.day)
    text = Phrase(
        "The holder denies the report. Unless the exchange confirms the hold, it ends with %(day)s.",
        day=_last_day(actor.day),
    )
    _tell(actor, case, text)


def _is_in_doubt(actor: Actor, case: Objection) -> None:
    report = _report(case)
    if report.confirmed or report.cost_a_tender or not report.denied_on:
        raise Refusal(Phrase("This hold awaits no confirmation."))


@objections.action(
    _("Confirm the hold"),
    done=_("Hold confirmed"),
    by=in_a_loss(EXCHANGE),
    states=(State.FILED, State.PROPOSED),
    check=_is_in_doubt,
    form=ReasonForm,
    help=_("It then lasts until the ruling."),
    remedy=put_right_by("dismiss", "rule-on-loss"),
)
def confirm_hold(actor: Actor, case: Objection, *, reason: str) -> None:
    LossReport.objects.filter(case=case).update(confirmed=True)
    _tell(actor, case, Phrase("The exchange confirmed the hold: %(reason)s", reason=reason))


def _lapse(night: Actor, case: Objection) -> None:
    record(night, case, _("The holder denied the report, and the exchange did not confirm it in time"))
    close(night, case, State.DISMISSED)


@objections.waits
def _awaiting_confirmation(case: Objection) -> Iterator[Wait]:
    if case.kind != Kind.LOSS or case.state not in Objection.OPEN:
        return
    report = _report(case)
    if report.denied_on and not (report.confirmed or report.cost_a_tender):
        label = _("Confirm the hold on goods reported damaged or lost, or it ends")
        yield Wait(label, None, _last_day(report.denied_on), confirm_hold, then=_lapse)


@guarding(withdraw)
def _only_its_own_claim(actor: Actor, case: Objection) -> None:
    """Or a holder could free warrants whose goods are gone, and sell them."""
    if case.kind != Kind.LOSS:
        return
    report = _report(case)
    if report.raised_by_id != case.claimant_id or report.confirmed or case.answer or case.rulings.exists():
        raise Refusal(Phrase("Others have had their say on these goods, so only a ruling ends the dispute."))
