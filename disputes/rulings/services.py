"""Ruling on a dispute. An outcome that moves money waits for a second person."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from disputes.objections.cases import (
    THE_DECIDER,
    DaysField,
    State,
    admin_url,
    close,
    objections,
    staff_wait,
)
from disputes.objections.models import Objection
from disputes.rulings.effects import EFFECTS, carry_out, has_award, preview
from disputes.rulings.fault import cost_of_the_test
from disputes.rulings.models import Ruling
from exchange.deadlines.periods import TO_ANSWER
from exchange.ledger.models import ZERO
from exchange.participants.access import EXCHANGE
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Wait
from toolkit.actions.remedies import ENDS_A_REQUEST, put_right_by
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import Actor, NotAllowed, Who
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField, NoteField, QuantityField, ReasonForm, RecordField
from toolkit.grids import Grid
from toolkit.timeline import record
from toolkit.wording import Text

SECOND_PERSON = _("If it moves money or blame, it takes effect once a second person approves it.")
AFRESH = ("reopen", "pickups/contest-blame", "pickups/contest-attendance")
BRIEFINGS: dict[str, Callable[[Objection, Ruling], Iterable[tuple[Text, Grid]]]] = {}
"""By kind of dispute: what a reviewer is shown besides the money."""
A_REVIEWER = THE_DECIDER | EXCHANGE
DECIDER_OF_PARTS = Who(
    Phrase("the staff who handle a dispute over goods or over several days"),
    lambda actor, case: THE_DECIDER.includes(actor, case) and bool(case.quantity or len(case.days) > 1),
)


class RulingForm(ActionForm):
    private = ("reason", "amount", "quantity", "days", "test_fee", "third_party_pays")

    reason = NoteField(label=_("Reasons"), help_text=_("Both sides see them once the ruling takes effect."))
    amount = MoneyField(label=_("The respondent pays the claimant (CNY)"), required=False)
    test_fee = MoneyField(label=_("Cost of the test to pay back (CNY)"), required=False, min_value=Decimal(0))
    third_party_pays = forms.BooleanField(
        label=_("The third party is at fault, and pays instead"), required=False
    )

    def prepare(self) -> None:
        case = self.subject
        if case.kind in Objection.ABOUT_BLAME:
            del self.fields["amount"]
        if case.kind == Objection.Kind.OUTBOUND:
            usual = _("If left empty, all of it: %(cost)s CNY.") % {"cost": f"{cost_of_the_test(case):,.2f}"}
            self.fields["test_fee"].help_text = usual
        else:
            del self.fields["test_fee"]
        if not case.third_party:
            del self.fields["third_party_pays"]


class PartForm(RulingForm):
    quantity = QuantityField(label=_("Quantity upheld"), required=False)
    days = DaysField(label=_("Days upheld"), required=False)

    def prepare(self) -> None:
        super().prepare()
        self.choices_of("days").offer(self.subject.days)
        del self.fields["quantity" if self.subject.days else "days"]


def conclude(
    actor: Actor,
    case: Objection,
    outcome: str,
    reason: str,
    amount: Decimal | None = None,
    quantity: Decimal | None = None,
    days: Sequence[str] = (),
    *,
    test_fee: Decimal | None = None,
    third_party_pays: bool = False,
) -> None:
    if third_party_pays and not case.third_party:
        raise Refusal(Phrase("No third party has been brought in."), field="third_party_pays")
    if test_fee is None and outcome in (State.UPHELD, State.PARTLY_UPHELD):
        test_fee = cost_of_the_test(case)
    elif test_fee is not None and not case.is_with_the_exchange and test_fee < cost_of_the_test(case):
        message = Phrase("Only the exchange can lower this. Leave it empty, then ask to reopen the dispute.")
        raise Refusal(message, field="test_fee")
    if amount and case.kind in EFFECTS:
        raise Refusal(
            Phrase("The rulebook sets the amounts that follow from blame."),
            field="amount",
            citation=case.citation,
        )
    if not (amount or test_fee or case.kind in EFFECTS or has_award(case)):
        _announce(actor, case, outcome, reason, quantity)
        return
    ruling = Ruling.objects.create(
        objection=case,
        outcome=outcome,
        reason=reason,
        amount=amount,
        test_fee=test_fee or None,
        at_fault=case.third_party if third_party_pays else None,
        quantity=quantity,
        days=sorted(days),
        proposer=actor.user,
        proposed_on=actor.day,
    )
    preview(actor, case, ruling)  # Refuses now what could never be approved.
    case.state = State.PROPOSED


def end_with_nothing(actor: Actor, case: Objection, outcome: str, reason: str) -> None:
    """Taking back an earlier award moves money, so that too waits for a second person."""
    if has_award(case):
        conclude(actor, case, outcome, reason)
    else:
        close(actor, case, outcome, reason)


def _announce(actor: Actor, case: Objection, outcome: str, reason: str, quantity: Decimal | None) -> None:
    part = [(_("Quantity upheld"), f"{quantity.normalize():f} {case.unit}")] if quantity else []
    record(actor, case, State(outcome).label, [(_("Reasons"), reason), *part])
    close(actor, case, outcome, reason)


@objections.action(
    _("Uphold"),
    done=_("Ruling entered"),
    by=THE_DECIDER,
    states=(State.FILED,),
    form=RulingForm,
    help=SECOND_PERSON,
    remedy=put_right_by("send-back", *AFRESH),
)
def uphold(
    actor: Actor, case: Objection, *, reason: str, amount: Decimal | None = None, **fault: Any
) -> None:
    conclude(actor, case, State.UPHELD, reason, amount, **fault)


@objections.action(
    _("Uphold in part"),
    done=_("Ruling entered"),
    by=DECIDER_OF_PARTS,
    states=(State.FILED,),
    form=PartForm,
    help=SECOND_PERSON,
    remedy=put_right_by("send-back", *AFRESH),
)
def uphold_in_part(
    actor: Actor,
    case: Objection,
    *,
    reason: str,
    amount: Decimal | None = None,
    quantity: Decimal | None = None,
    days: Sequence[str] = (),
    **fault: Any,
) -> None:
    if (days or case.days) and not set() < set(days) < set(case.days):
        raise Refusal(Phrase("Name some, but not all, of the days in dispute."), field="days")
    if quantity and quantity >= (case.quantity or 0):
        message = Phrase(
            "Give a part of the %(quantity)s %(unit)s in dispute.", quantity=case.quantity, unit=case.unit
        )
        raise Refusal(message, field="quantity")
    conclude(actor, case, State.PARTLY_UPHELD, reason, amount, quantity, days, **fault)


@objections.action(
    _("Dismiss"),
    done=_("Dismissed"),
    by=THE_DECIDER,
    states=(State.FILED,),
    form=ReasonForm,
    danger=True,
    remedy=put_right_by(*AFRESH),
)
def dismiss(actor: Actor, case: Objection, *, reason: str) -> None:
    end_with_nothing(actor, case, State.DISMISSED, reason)


def proposal_of(case: Objection) -> Ruling | None:
    return case.rulings.filter(state=Ruling.State.PROPOSED).first()


class ReviewForm(ActionForm):
    """It names the ruling, so that nobody approves one that replaced the one they read."""

    ruling = RecordField(Ruling, label=_("Ruling"))

    def prepare(self) -> None:
        self.choices_of("ruling").narrow(objection=self.subject, state=Ruling.State.PROPOSED)

    def briefing(self) -> Iterator[tuple[Text, Grid]]:
        case = self.subject
        if ruling := proposal_of(case):
            columns = {"ruling": _("Ruling"), "outcome": _("Outcome"), "amount": _("Amount (CNY)")}
            row = {"ruling": ruling, "outcome": ruling.get_outcome_display(), "amount": ruling.amount or ZERO}
            yield _("What is proposed"), Grid(columns, [row])
            if more := BRIEFINGS.get(case.kind):
                yield from more(case, ruling)


class SendBackForm(ReviewForm):
    private = ("reason",)

    reason = NoteField(label=_("Reason"), help_text=_("The two sides do not see it."))


def _second_person(actor: Actor, case: Objection) -> None:
    if actor.user is None or case.rulings.filter(state=Ruling.State.PROPOSED, proposer=actor.user).exists():
        raise NotAllowed(Phrase("You proposed this ruling. A second person must review it."))


def _review(actor: Actor, case: Objection, named: Ruling, state: str, remark: str = "") -> Ruling:
    ruling = proposal_of(case)
    if ruling is None or ruling != named:
        raise Refusal(Phrase("%(ruling)s no longer awaits approval.", ruling=named), field="ruling")
    ruling.state, ruling.reviewer, ruling.remark = state, actor.user, remark
    ruling.save()
    return ruling


@objections.action(
    _("Approve the ruling"),
    done=_("Ruling approved"),
    by=A_REVIEWER,
    states=(State.PROPOSED,),
    check=_second_person,
    form=ReviewForm,
    help=_("It takes effect at once."),
    remedy=put_right_by(*AFRESH),
)
def approve(actor: Actor, case: Objection, *, ruling: Ruling) -> None:
    ruling = _review(actor, case, ruling, Ruling.State.APPROVED)
    carry_out(actor, case, ruling)
    _announce(actor, case, ruling.outcome, ruling.reason, ruling.quantity)


@objections.action(
    _("Send back"),
    done=_("Ruling sent back"),
    by=A_REVIEWER,
    states=(State.PROPOSED,),
    check=_second_person,
    form=SendBackForm,
    remedy=ENDS_A_REQUEST,
)
def send_back(actor: Actor, case: Objection, *, ruling: Ruling, reason: str) -> None:
    _review(actor, case, ruling, Ruling.State.SENT_BACK, reason)
    case.state = case.hearing_state


@objections.waits
def _awaiting_a_ruling(case: Objection) -> Iterator[Wait]:
    if case.state == State.FILED:
        yield staff_wait(case, _("Rule on the dispute"))
    elif case.state == State.PROPOSED:
        label = _("Review the proposed ruling")
        yield Wait(label, None, TO_ANSWER, approve, url=admin_url(case), otherwise=LAST_RESORT)
        if not case.is_with_the_exchange:
            yield staff_wait(case, _("Have a colleague or the exchange review the ruling"))
