"""Taking back warrants that should never have been issued, with all that followed from them."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.dispatch import Signal, receiver
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, THE_OWNER
from receipts.issues.models import Issue
from receipts.issues.settlement import undo_intake
from receipts.issues.steps import abandon, issues
from receipts.pieces.models import WarrantPiece
from receipts.warrants import journal
from receipts.warrants.calling_off import call_off_offers
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Movement, Warrant
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.fields import ReasonForm
from toolkit.forms.selection import SelectionField, name_some
from toolkit.timeline import record
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import declarations, revive
from warehouses.goods import GOODS_FIELDS
from warehouses.intake.owners import owner_corrected

State = Issue.State
ISSUE_AGAIN = ("new", "declarations/apply-for-warrants")
recalled = Signal()
"""Sent with `actor` and the `issue`, whose state and day of recall are saved."""


@issues.action(
    _("Recall the warrants"),
    done=_("Recalled"),
    by=THE_FACILITY | EXCHANGE,
    states=(State.ISSUED,),
    form=ReasonForm,
    danger=True,
    help=_("For warrants issued by mistake. They are cancelled, and nobody pays storage on them."),
    remedy=put_right_by(*ISSUE_AGAIN),
)
def recall(actor: Actor, issue: Issue, *, reason: str) -> None:
    _cancel(actor, issue, lock_warrants(actor, issue.warrants.all()))
    told = {issue.owner_id, issue.facility.operator_id} - {actor.party_id}
    notify(told, issue, Phrase("The warrants were recalled: %(reason)s", reason=reason))


class RecallForm(CorrectionForm):
    warrants = SelectionField(Warrant, label=_("Warrants"), required=False, help_text=_("Name none for all."))

    def prepare(self) -> None:
        if self.subject.declaration_id:
            del self.fields["warrants"]
        else:
            self.choices_of("warrants").offer(self.subject.warrants.select_related("facility").order_by("pk"))


@correction(
    issues,
    _("Recall accepted warrants"),
    name="recall-accepted",
    by=THE_FACILITY | THE_OWNER | EXCHANGE,
    states=(State.ACCEPTED,),
    form=RecallForm,
    danger=True,
    remedy=put_right_by("corrections/withdraw", "corrections/contest", *ISSUE_AGAIN),
)
def recall_accepted(
    actor: Actor, issue: Issue, asked: Correction, *, warrants: Sequence[Warrant] = ()
) -> None:
    if others := [warrant for warrant in warrants if warrant.issue_id != issue.pk]:
        message = Phrase("%(warrants)s: not issued under %(issue)s.", warrants=name_some(others), issue=issue)
        raise Refusal(message, field="warrants")
    if 0 < len(warrants) < issue.count:
        with issues.changing(actor, _split_off(actor, issue, warrants)) as part:
            _recall_whole(actor, part)
    else:
        _recall_whole(actor, issue)


def _split_off(actor: Actor, issue: Issue, warrants: Sequence[Warrant]) -> Issue:
    """Storage, capacity and cover all go by the issue, so those recalled become one of their own."""
    if issue.declaration_id:
        raise Refusal(Phrase("A warehouse's issue is recalled only as a whole."), field="warrants")
    shared = ("product", *GOODS_FIELDS, "facility", "owner", "state", "accepted_on")
    part = Issue(
        **{name: getattr(issue, name) for name in shared},
        count=len(warrants),
        quantity=sum(warrant.quantity for warrant in warrants),
    )
    issues.open(actor, part, Phrase("Split off %(issue)s, to be recalled", issue=issue))
    Warrant.objects.filter(pk__in=[warrant.pk for warrant in warrants]).update(issue=part)
    issue.count -= part.count
    issue.quantity -= part.quantity
    news = Phrase("%(warrants)s: recalled under %(issue)s.", warrants=name_some(warrants), issue=part)
    record(actor, issue, news)
    return part


def _recall_whole(actor: Actor, issue: Issue) -> None:
    call_off_offers(actor, issue.warrants.filter(holder=issue.owner_id))
    warrants = lock_warrants(actor, issue.warrants.all())
    refuse_if_any([*journal.obstacles(warrants, spot_too=True), *_dealings(issue)])
    if issue.declaration:
        undo_intake(actor, issue)
        with declarations.changing(actor, issue.declaration) as declaration:
            # Back to where it stood before the acceptance, from which any issue can be given up.
            revive(actor, declaration)
            declaration.warranted -= issue.weight
            declaration.applied += issue.weight
    _cancel(actor, issue, warrants)


def _dealings(issue: Issue) -> Iterator[Problem]:
    moves = Movement.objects.filter(warrant__issue=issue)
    if moves.exclude(holder=issue.owner, facility=issue.facility).exists():
        yield Problem(Phrase("Some of these warrants have changed hands or place, and cannot be recalled."))
    bound = WarrantPiece.objects.filter(warrant__issue=issue, bound=True)
    if set(bound.values_list("piece", flat=True)) != set(issue.pieces.values_list("pk", flat=True)):
        yield Problem(Phrase("These warrants no longer hold the goods that they were issued on."))


def _cancel(actor: Actor, issue: Issue, warrants: Sequence[Warrant]) -> None:
    journal.move(actor, warrants, _("Recalled, and cancelled"), issue, **journal.CANCELLED)
    if issue.declaration:
        with declarations.changing(actor, issue.declaration) as declaration:
            declaration.must_account_for(declaration.arrived)
    abandon(actor, issue, State.RECALLED)
    _count_as_recalled(actor, issue)


def _count_as_recalled(actor: Actor, issue: Issue) -> None:
    issue.state, issue.recalled_on = State.RECALLED, actor.day
    Issue.objects.filter(pk=issue.pk).update(state=issue.state, recalled_on=issue.recalled_on)
    recalled.send(Issue, actor=actor, issue=issue)


@receiver(owner_corrected)
def release_the_wrong_owner(actor: Actor, declaration: Declaration, **_signal: Any) -> None:
    """It declined warrants on goods that turn out not to be its own, so it pays for none of their days."""
    for given in declaration.issues.filter(state=State.DECLINED).order_by("pk"):
        with issues.changing(actor, given) as issue:
            record(actor, issue, _("Recalled"))
            _count_as_recalled(actor, issue)
