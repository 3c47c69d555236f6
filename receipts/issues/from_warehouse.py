"""A warehouse applies for warrants on goods that have arrived."""

from collections.abc import Iterable, Iterator

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_FACILITY
from receipts.issues.drafting import date_warrants, draft_warrants
from receipts.issues.models import Issue
from receipts.issues.steps import issues
from rulebook.errors import Problem, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from warehouses.intake.models import Arrival
from warehouses.intake.readiness import next_steps, still_missing
from warehouses.intake.services import arrivals

MOST_WARRANTS = 20_000


def _nearest_count(arrival: Arrival) -> int:
    if arrival.in_pieces:
        return arrival.groups.count()
    return max(round(arrival.quantity / arrival.book.warrant.quantity), 1)


class CountForm(ActionForm):
    count = forms.IntegerField(
        label=_("Number of warrants"), min_value=1, max_value=MOST_WARRANTS, required=False
    )

    def prepare(self) -> None:
        self.fields["count"].initial = _nearest_count(self.subject)
        if self.subject.in_pieces:
            del self.fields["count"]


@arrivals.action(
    _("Apply for warrants"),
    done=_("Warrants applied for"),
    by=THE_FACILITY,
    states=(Arrival.State.LOGGED,),
    form=CountForm,
)
def apply_for_warrants(actor: Actor, arrival: Arrival, *, count: int | None = None) -> Issue:
    if arrival.in_pieces or count is None:
        count = _nearest_count(arrival)
    issue = Issue(
        **arrival.goods(),
        facility=arrival.facility,
        owner=arrival.owner,
        arrival=arrival,
        count=count,
        quantity=arrival.book.warrant.quantity * count,
    )
    problems = [*still_missing(arrival), *_count_problems(arrival, issue)]
    refuse_if_any(problems or date_warrants(draft_warrants(issue, actor.day), actor.day))
    arrival.state = Arrival.State.ISSUING
    return issues.open(actor, issue, _("Warrants applied for"))


def _count_problems(arrival: Arrival, issue: Issue) -> Iterator[Problem]:
    """Goods in pieces have had this check already, warrant by warrant."""
    if arrival.in_pieces:
        return
    book = arrival.book
    limit = book.over_short_limit(issue.quantity, arrival.origin)
    if issue.count > MOST_WARRANTS:
        yield Problem(Phrase("One issue makes at most %(limit)s warrants.", limit=MOST_WARRANTS), "count")
    elif abs(arrival.quantity - issue.quantity) > limit:
        message = Phrase(
            "%(count)s warrants hold %(standard)s ± %(limit)s %(unit)s, but %(arrived)s %(unit)s arrived.",
            count=issue.count,
            standard=issue.quantity,
            limit=limit,
            arrived=arrival.quantity,
            unit=book.unit,
        )
        yield Problem(message, "count", book.cite(book.warrant, book.over_short))


@arrivals.waits
def _what_is_next(arrival: Arrival) -> Iterable[Wait]:
    if arrival.state != Arrival.State.LOGGED:
        return []
    applying = Wait(_("Apply for warrants"), arrival.facility.operator_id, action=apply_for_warrants)
    return list(next_steps(arrival)) or [applying]
