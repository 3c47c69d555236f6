"""An issue, from the exchange's approval to the owner's acceptance."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any

from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.overdue import in_place_of
from exchange.deadlines.periods import TO_ANSWER
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from receipts.issues.doubts import DoubtsForm
from receipts.issues.drafting import bind_pieces, cuts_of, date_warrants, draft_warrants
from receipts.issues.factory_goods import promised_goods_problems
from receipts.issues.models import Issue
from receipts.issues.placing import require_lawfully_stored
from receipts.issues.settlement import settle_intake
from receipts.issues.stating import IssuingForm
from receipts.particulars import recorded
from receipts.particulars.forms import unfit
from receipts.particulars.gaps import tell_of_gaps
from receipts.warrants import journal
from receipts.warrants.expiry import date_from_acceptance, lock_warrants
from receipts.warrants.standstill import ClaimProcess
from rulebook.catalog import rulebook_for
from rulebook.errors import refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import (
    ENDS_A_REQUEST,
    put_right_by,
)
from toolkit.actors import Actor, Who
from toolkit.db.locking import lock_one
from toolkit.forms.fields import ReasonForm
from warehouses.cutting.cuts import Proposal, as_problems
from warehouses.cutting.reserving import set_free
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations, finish_if_done
from warehouses.facilities.services import require_approved
from warehouses.guarantees.cover import require_room_and_cover
from warehouses.intake.models import Arrival
from warehouses.intake.process import arrivals
from warehouses.intake.readiness import still_missing
from warehouses.suspensions.bars import require_running
from warehouses.suspensions.models import Stop

State = Issue.State
issues = ClaimProcess(Issue, ends=[state for state in State if state not in Issue.OPEN])
UNISSUED = (State.APPLIED, State.APPROVED)
accepted = Signal()
"""Sent with `actor` and a warehouse's locked `issue`, once its warrants have taken effect."""
_OVERDUE_OWNER = in_place_of("owner")
FOR_ITS_OWN_GOODS = Who(
    Phrase("exchange staff, for a warehouse's warrants, once the last day has passed"),
    lambda actor, issue: issue.declaration_id is not None and _OVERDUE_OWNER.includes(actor, issue),
)
"""A factory types its owner's code, so there nobody can accept for one who is silent."""


@issues.action(
    _("Approve"),
    done=_("Approved"),
    by=EXCHANGE,
    states=(State.APPLIED,),
    form=DoubtsForm,
    remedy=put_right_by("reject", "recall"),
)
def approve(actor: Actor, issue: Issue) -> None:
    require_approved(issue.facility, issue.product, actor.day)
    _require_still_fit(issue, actor.day)
    issue.state = State.APPROVED


@issues.action(
    _("Reject"),
    done=_("Rejected"),
    by=EXCHANGE,
    states=UNISSUED,
    form=ReasonForm,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def reject(actor: Actor, issue: Issue, *, reason: str) -> None:
    abandon(actor, issue, State.REJECTED)
    text = Phrase("The issue was rejected: %(reason)s", reason=reason)
    notify([issue.facility.operator_id, issue.owner_id], issue, text)


@issues.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=THE_FACILITY,
    states=UNISSUED,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, issue: Issue) -> None:
    abandon(actor, issue, State.WITHDRAWN)
    notify([issue.owner_id], issue, Phrase("The application for warrants was withdrawn."))


@issues.action(
    _("Issue the warrants"),
    name="issue",
    done=_("Issued"),
    by=THE_FACILITY | in_place_of("facility__operator"),
    states=(State.APPROVED,),
    form=IssuingForm,
    remedy=put_right_by("decline", "recall", "recall-accepted"),
)
def issue_warrants(actor: Actor, issue: Issue, **stated: Any) -> None:
    # Asked again under the lock, since a suspension may be being entered at this moment.
    require_running(Stop.ISSUE, lock_one(issue.facility).pk, issue.product)
    refuse_if_any(unfit(stated, rulebook_for(issue.product, actor.day), lists_pieces=issue.pieces.exists()))
    _require_still_fit(issue, actor.day)
    warrants = draft_warrants(issue, actor.day)
    refuse_if_any(date_warrants(warrants, actor.day))
    recorded.give(warrants, recorded.at_issue(actor, warrants, **stated))
    journal.create(actor, warrants, _("Issued"), issue)
    bind_pieces(issue, warrants)
    tell_of_gaps(warrants, actor.day, issue)
    issue.state = State.ISSUED


@issues.action(
    _("Accept the warrants"),
    done=_("Accepted"),
    by=THE_OWNER | FOR_ITS_OWN_GOODS,
    states=(State.ISSUED,),
    form=DoubtsForm,
    remedy=put_right_by("recall-accepted"),
)
def accept(actor: Actor, issue: Issue) -> None:
    if issue.declaration is None:
        refuse_if_any(promised_goods_problems(issue, actor.day))
    take_up(actor, issue)
    if not THE_OWNER.includes(actor, issue):
        notify(
            [issue.owner_id], issue, Phrase("No answer came, so the exchange accepted the warrants for you.")
        )


def take_up(actor: Actor, issue: Issue) -> None:
    warrants = lock_warrants(actor, issue.warrants.all())
    journal.move(actor, warrants, _("Accepted"), issue, **journal.UNCLAIMED)
    issue.state, issue.accepted_on = State.ACCEPTED, actor.day
    if issue.declaration:
        date_from_acceptance(actor, issue, warrants)
        settle_intake(actor, issue)
        _conclude(actor, issue, issue.declaration)
        accepted.send(Issue, actor=actor, issue=issue)


@issues.action(
    _("Decline the warrants"),
    done=_("Declined"),
    by=THE_OWNER,
    states=(State.ISSUED,),
    form=ReasonForm,
    danger=True,
    remedy=put_right_by("new", "declarations/apply-for-warrants"),
)
def decline(actor: Actor, issue: Issue, *, reason: str) -> None:
    warrants = lock_warrants(actor, issue.warrants.all())
    journal.move(actor, warrants, _("Declined by the owner, and cancelled"), issue, **journal.CANCELLED)
    abandon(actor, issue, State.DECLINED)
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
    require_lawfully_stored(issue, day)
    if issue.declaration is None:
        require_backing(issue, day)
        refuse_if_any(promised_goods_problems(issue, day))
    elif issue.arrival:
        refuse_if_any(still_missing(issue.arrival))
    else:
        cuts, clearance = cuts_of(issue, day)
        barred = filter(None, (bar for cut in cuts for bar in cut.bars(clearance)))
        refuse_if_any([*dict.fromkeys(barred), *as_problems(Proposal(cuts).lacks)])


def abandon(actor: Actor, issue: Issue, state: str) -> None:
    issue.state = state
    if issue.declaration:
        _conclude(actor, issue, issue.declaration)


def _conclude(actor: Actor, issue: Issue, given: Declaration) -> None:
    """The issue has ended, one way or the other. Its declaration and its trucks follow."""
    weight, is_accepted = issue.weight, issue.state == State.ACCEPTED
    with declarations.changing(actor, given) as declaration:
        declaration.applied -= weight
        if is_accepted:
            declaration.warranted += weight
        else:
            lock_one(issue.facility)
            set_free(issue.number)
        restate_trucks(actor, issue)
        if is_accepted:
            finish_if_done(actor, declaration)


def restate_trucks(actor: Actor, issue: Issue) -> None:
    """One truck's goods may be in several issues. A leftover's own declaration has ended, and stays so."""
    served = Issue.objects.filter(trucks__in=issue.trucks.all()).exclude(pk=issue.pk)
    states = defaultdict(set)
    for truck_id, state in served.values_list("trucks", "state"):
        states[truck_id].add(state)
    for given in issue.trucks.order_by("pk"):
        found, is_own = states[given.pk] | {issue.state}, given.declaration_id == issue.declaration_id
        if is_own and found.intersection(Issue.OPEN):
            state = Arrival.State.ISSUING
        elif State.ACCEPTED in found:
            state = Arrival.State.WARRANTED
        else:
            state = Arrival.State.LOGGED if is_own else given.state
        if state != given.state:
            with arrivals.changing(actor, given) as truck:
                truck.state = state


@issues.waits
def _waits(issue: Issue) -> Iterator[Wait]:
    if issue.state == State.APPLIED:
        yield Wait(_("Decide on the issue of warrants"), None, TO_ANSWER, approve, otherwise=("withdraw",))
    elif issue.state == State.APPROVED:
        staff = issue.facility.operator_id
        yield Wait(_("Issue the warrants"), staff, TO_ANSWER, issue_warrants, otherwise=("issue", "reject"))
    elif issue.state == State.ISSUED:
        ways_out = ("accept", "recall") if issue.declaration_id else ("recall",)
        yield Wait(_("Accept the warrants"), issue.owner_id, TO_ANSWER, accept, otherwise=ways_out)
