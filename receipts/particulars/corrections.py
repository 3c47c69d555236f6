"""What a warrant states wrongly. It binds parties who are not at hand, so the exchange decides."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.participants.access import EXCHANGE, THE_FACILITY, party
from receipts.particulars.amending import amend
from receipts.particulars.forms import ParticularsForm, unfit
from receipts.particulars.gaps import known_of
from receipts.particulars.recorded import particulars_of
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import State, Warrant
from receipts.warrants.process import warrants
from rulebook.errors import Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actors import Actor

THE_HOLDER = party(Phrase("the holder or its member"), "holder")


class WrongParticularsForm(ParticularsForm, CorrectionForm):
    whole_issue = forms.BooleanField(
        label=_("Also the other warrants of its issue that state the same"), required=False
    )

    def prepare_page(self) -> None:
        [stated] = particulars_of([self.subject])
        self.initial.update({name: getattr(stated, name) for name in ParticularsForm.base_fields})


@correction(
    warrants,
    _("Correct the particulars"),
    name="correct-particulars",
    by=THE_HOLDER | THE_FACILITY | EXCHANGE,
    states=(State.LIVE, State.SPOT),
    form=WrongParticularsForm,
    costs=for_the_exchange,
    help=_("For what was wrong when it was written. The exchange decides."),
)
def correct_particulars(
    actor: Actor, given: Warrant, asked: Correction, *, whole_issue: bool = False, **values: Any
) -> None:
    is_of_many = whole_issue and given.issue_id
    others = Warrant.objects.filter(issue=given.issue_id, as_issued=given.as_issued_id) if is_of_many else []
    known = known_of(lock_warrants(actor, [given, *others]), actor.day)
    own = next(one for one in known if one.warrant == given)
    changes = {name: new for name, new in values.items() if new and new != getattr(own.stated, name)}
    if not changes:
        raise Refusal(Phrase("That is what is recorded."))
    refuse_if_any(unfit(changes, own.book, lists_pieces=bool(own.contents.count)))
    if "packaging" in changes and own.contents.packaging(changes["packaging"]) == own.packaging:
        raise Refusal(Phrase("The packing list states the packaging of every piece."), field="packaging")
    standing = [one for one in known if one.warrant.state != State.CANCELLED]
    amend(actor, [(one.warrant, one.stated, changes) for one in standing], asked)
    asked.told.add(given.holder, given.facility.operator)
