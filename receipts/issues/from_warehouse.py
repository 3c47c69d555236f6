"""A warehouse applies for warrants on goods that have arrived."""

from collections.abc import Iterator

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.participants.access import THE_FACILITY
from receipts.issues.models import Issue
from receipts.issues.steps import issues
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from warehouses.intake.models import Arrival
from warehouses.intake.services import arrivals

MOST_WARRANTS = 20_000


class CountForm(ActionForm):
    count = forms.IntegerField(label=_("Number of warrants"), min_value=1, max_value=MOST_WARRANTS)

    def prepare(self) -> None:
        standard = rulebook_for(self.subject.product, self.actor.day).warrant.quantity
        self.fields["count"].initial = max(round(self.subject.quantity / standard), 1)


@arrivals.action(
    _("Apply for warrants"),
    done=_("Warrants applied for"),
    by=THE_FACILITY,
    states=(Arrival.State.LOGGED,),
    form=CountForm,
)
def apply_for_warrants(actor: Actor, arrival: Arrival, *, count: int) -> Issue:
    book = rulebook_for(arrival.product, actor.day)
    standard = book.warrant.quantity * count
    limit = book.over_short_limit(standard, arrival.origin)
    if abs(arrival.quantity - standard) > limit:
        message = Phrase(
            "%(count)s warrants hold %(standard)s ± %(limit)s %(unit)s, but %(arrived)s %(unit)s arrived.",
            count=count,
            standard=standard,
            limit=limit,
            arrived=arrival.quantity,
            unit=book.unit,
        )
        raise Refusal(message, field="count", citation=book.cite(book.warrant, book.over_short))
    arrival.state = Arrival.State.ISSUING
    issue = Issue(
        **arrival.goods(),
        facility=arrival.facility,
        owner=arrival.owner,
        arrival=arrival,
        count=count,
        quantity=standard,
    )
    return issues.open(actor, issue, _("Warrants applied for"))


@arrivals.waits
def _awaiting_application(arrival: Arrival) -> Iterator[Wait]:
    if arrival.state == Arrival.State.LOGGED:
        yield Wait(_("Apply for warrants"), arrival.facility.operator_id, action=apply_for_warrants)
