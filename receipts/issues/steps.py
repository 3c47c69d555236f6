"""An issue, from the exchange's approval to the owner's acceptance."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from receipts.issues.drafting import bind_pieces, date_warrants, draft_warrants
from receipts.issues.models import Issue
from receipts.issues.settlement import settle_intake
from receipts.warrants import journal
from receipts.warrants.expiry import lock_warrants
from rulebook.errors import refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actors import Actor
from toolkit.forms.fields import ReasonForm
from warehouses.facilities.services import require_approved
from warehouses.guarantees.cover import require_room_and_cover
from warehouses.intake.models import Arrival
from warehouses.intake.readiness import still_missing
from warehouses.intake.services import arrivals, finish_arrival

issues = Process(Issue)
State = Issue.State


@issues.action(_("Approve"), done=_("Approved"), by=EXCHANGE, states=(State.APPLIED,))
def approve(actor: Actor, issue: Issue) -> None:
    require_approved(issue.facility, issue.product, actor.day)
    _require_still_fit(issue, actor.day)
    issue.state = State.APPROVED


@issues.action(
    _("Reject"), done=_("Rejected"), by=EXCHANGE, states=(State.APPLIED,), form=ReasonForm, danger=True
)
def reject(actor: Actor, issue: Issue, *, reason: str) -> None:
    _abandon(actor, issue, State.REJECTED)
    text = Phrase("The issue was rejected: %(reason)s", reason=reason)
    notify([issue.facility.operator_id, issue.owner_id], issue, text)


@issues.action(
    _("Withdraw"), done=_("Withdrawn"), by=THE_FACILITY, states=(State.APPLIED, State.APPROVED), danger=True
)
def withdraw(actor: Actor, issue: Issue) -> None:
    _abandon(actor, issue, State.WITHDRAWN)


@issues.action(
    _("Issue the warrants"), name="issue", done=_("Issued"), by=THE_FACILITY, states=(State.APPROVED,)
)
def issue_warrants(actor: Actor, issue: Issue) -> None:
    _require_still_fit(issue, actor.day)
    warrants = draft_warrants(issue, actor.day)
    refuse_if_any(date_warrants(warrants, actor.day))
    journal.create(actor, warrants, _("Issued"), issue)
    bind_pieces(issue, warrants)
    issue.state = State.ISSUED


@issues.action(_("Accept the warrants"), done=_("Accepted"), by=THE_OWNER, states=(State.ISSUED,))
def accept(actor: Actor, issue: Issue) -> None:
    warrants = lock_warrants(actor, issue.warrants.all())
    journal.move(actor, warrants, _("Accepted"), issue, **journal.UNCLAIMED)
    issue.state = State.ACCEPTED
    if issue.arrival:
        with arrivals.changing(actor, issue.arrival) as arrival:
            finish_arrival(actor, arrival, Arrival.State.WARRANTED)
            settle_intake(actor, issue, arrival)


@issues.action(
    _("Decline the warrants"),
    done=_("Declined"),
    by=THE_OWNER,
    states=(State.ISSUED,),
    form=ReasonForm,
    danger=True,
)
def decline(actor: Actor, issue: Issue, *, reason: str) -> None:
    warrants = lock_warrants(actor, issue.warrants.all())
    journal.move(actor, warrants, _("Declined by the owner, and cancelled"), issue, **journal.CANCELLED)
    _abandon(actor, issue, State.DECLINED)
    notify(
        [issue.facility.operator_id],
        issue,
        Phrase("The owner declined the warrants: %(reason)s", reason=reason),
    )


def require_backing(issue: Issue, day: date) -> None:
    """A factory's issue must fit its capacity and its cover. Once saved, it is among what is counted."""
    require_room_and_cover(issue.facility, issue.product, issue.quantity, day, counted=bool(issue.pk))


def _require_still_fit(issue: Issue, day: date) -> None:
    """A later report, or a brand's suspension, may have come since the application."""
    if issue.arrival:
        refuse_if_any(still_missing(issue.arrival))
    else:
        require_backing(issue, day)


def _abandon(actor: Actor, issue: Issue, state: str) -> None:
    issue.state = state
    if issue.arrival:
        with arrivals.changing(actor, issue.arrival) as arrival:
            arrival.state = Arrival.State.LOGGED


@issues.waits
def _waits(issue: Issue) -> Iterator[Wait]:
    if issue.state == State.APPLIED:
        yield Wait(_("Decide on the issue of warrants"), None, action=approve)
    elif issue.state == State.APPROVED:
        yield Wait(_("Issue the warrants"), issue.facility.operator_id, action=issue_warrants)
    elif issue.state == State.ISSUED:
        yield Wait(_("Accept the warrants"), issue.owner_id, action=accept)
