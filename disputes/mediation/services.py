"""The exchange mediates between an owner and a warehouse. It ends in a settlement, or in none."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from disputes.objections.cases import (
    BY_REOPENING,
    THE_CLAIMANT,
    THE_DECIDER,
    THE_RESPONDENT,
    Kind,
    State,
    enter,
    objections,
    staff_wait,
)
from disputes.objections.models import Objection
from disputes.rulings.effects import has_award
from disputes.rulings.services import SECOND_PERSON, RulingForm, conclude, end_with_nothing
from exchange.calendar.current import calendar
from exchange.deadlines.overdue import is_overdue
from exchange.participants.access import ANY_HOLDER, EXCHANGE, HOLDING_ROLES, acts_for, is_exchange
from exchange.participants.forms import OwnPartyField
from exchange.participants.models import Participant, the_exchange
from exchange.products import ProductField, product_choices
from receipts.warrants.expiry import lock_warrants
from receipts.warrants.models import Warrant
from rulebook.catalog import rulebook_for, versions
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.objections import last_day
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor, NotAllowed, Who
from toolkit.db.records import about
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, NoteField, ReasonForm, RecordField
from toolkit.forms.selection import SelectionField, name_some
from toolkit.forms.uploads import EvidenceField
from warehouses.facilities.models import Facility


class MediationForm(ActionForm):
    claimant = OwnPartyField(*HOLDING_ROLES, inactive_too=True, label=_("Claimant"))
    product = ProductField()
    facility = RecordField(Facility, ~Q(kind=Facility.Kind.FACTORY), label=_("Warehouse"))
    arose_on = DayField(label=_("The dispute arose on"))
    statement = NoteField(label=_("What is in dispute"))
    talks_failed = forms.BooleanField(label=_("Talks with the warehouse have failed"), required=False)
    warrants = SelectionField(
        Warrant,
        label=_("Warrants"),
        required=False,
        help_text=_("If it concerns any. They are locked until it ends."),
    )
    evidence = EvidenceField()

    def prepare(self) -> None:
        if is_exchange(self.actor):
            absent = Participant.objects.filter(Q(active=False) | Q(member__active=False))
            self.choices_of("claimant").narrow(pk__in=absent)
        mediated = {
            code: name
            for code, name in product_choices()
            if any(rule.kind == Kind.MEDIATION for rule in versions(code)[-1].objections)
        }
        self.choices_of("product").widget.choices = list(mediated.items())
        held = Warrant.visible_to(self.actor).filter(product__in=mediated, state="live")
        self.choices_of("warrants").offer(held.select_related("facility").order_by("pk"))


@objections.start(
    _("Ask for mediation"),
    name="mediate",
    done=_("Mediation asked for"),
    by=ANY_HOLDER | Who(Phrase("exchange staff, for one who has nobody to act"), EXCHANGE.includes),
    form=MediationForm,
    help=_("For a dispute with a warehouse that talks have not settled. It needs no inspector's report."),
    remedy=put_right_by("withdraw", "answer"),
)
def ask_for_mediation(
    actor: Actor,
    *,
    claimant: Participant,
    product: str,
    facility: Facility,
    arose_on: date,
    statement: str,
    talks_failed: bool = False,
    warrants: Sequence[Warrant] = (),
    evidence: Sequence[Any] = (),
) -> Objection:
    if not acts_for(actor, claimant):
        raise NotAllowed(Phrase("Only the claimant or its member can do this."), field="claimant")
    book = rulebook_for(product, actor.day)
    rule = book.objection_rule(Kind.MEDIATION)
    limit, citation = last_day(book, calendar(), Kind.MEDIATION, arose_on), book.cite(rule)
    named, problems = lock_warrants(actor, warrants), []
    if arose_on > actor.day:
        problems.append(Problem(Phrase("Give a day up to today."), "arose_on"))
    if actor.day > limit.value:
        message = Phrase("The last day to ask for mediation was %(day)s.", day=limit.value)
        problems.append(Problem(message, "arose_on", citation))
    if rule.follows_failed_talks and not talks_failed:
        problems.append(Problem(Phrase("The two sides must try talks first."), "talks_failed", citation))
    if rule.needs_report and not evidence:
        problems.append(Problem(Phrase("Attach a designated inspector's report."), "evidence", citation))
    theirs = (claimant.pk, facility.pk, product)
    if others := [one for one in named if (one.holder_id, one.facility_id, one.product) != theirs]:
        message = Phrase(
            "%(warrants)s: not the claimant's %(product)s at this warehouse.",
            warrants=name_some(others),
            product=product,
        )
        problems.append(Problem(message, "warrants"))
    refuse_if_any(problems)
    case = Objection(
        **about(facility),
        kind=Kind.MEDIATION,
        state=State.MEDIATING,
        product=product,
        claimant=claimant,
        respondent=facility.operator,
        decider=the_exchange(),
        statement=statement,
        last_day=limit,
        citation=citation,
    )
    return enter(actor, case, named, evidence)


class SettlementForm(RulingForm):
    reason = NoteField(label=_("The terms that both sides accept"))


@objections.action(
    _("Record a settlement"),
    name="settle",
    done=_("Settlement entered"),
    by=THE_DECIDER,
    states=(State.MEDIATING,),
    form=SettlementForm,
    help=SECOND_PERSON,
    remedy=put_right_by("send-back", "reopen"),
)
def record_settlement(actor: Actor, case: Objection, *, reason: str, amount: Decimal | None = None) -> None:
    conclude(actor, case, State.SETTLED, reason, amount)


def _require_free_to_end(actor: Actor, case: Objection) -> None:
    if THE_DECIDER.includes(actor, case):
        return
    if has_award(case):
        raise Refusal(Phrase("An earlier award still stands, so only the exchange can end this mediation."))
    if not is_overdue(actor, case, the_exchange()):
        raise Refusal(Phrase("Either side can end it only once the last day to mediate has passed."))


@objections.action(
    _("End without a settlement"),
    name="end-mediation",
    done=_("Ended without a settlement"),
    by=THE_DECIDER | THE_CLAIMANT | THE_RESPONDENT,
    states=(State.MEDIATING,),
    check=_require_free_to_end,
    form=ReasonForm,
    danger=True,
    help=_("The two sides may then go to arbitration or to court."),
    remedy=BY_REOPENING,
)
def end_mediation(actor: Actor, case: Objection, *, reason: str) -> None:
    end_with_nothing(actor, case, State.UNSETTLED, reason)


@objections.waits
def _awaiting_mediation(case: Objection) -> Iterator[Wait]:
    if case.state == State.MEDIATING:
        yield staff_wait(
            case, _("Mediate between the two sides"), record_settlement, ("end-mediation", "withdraw")
        )
