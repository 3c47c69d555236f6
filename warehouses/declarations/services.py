from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal

from django import forms
from django.db.models import Q
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, Role, acts_for, party, role
from exchange.participants.forms import OwnPartyField
from exchange.participants.models import Participant
from exchange.participants.standing import require_active
from exchange.products import ProductField
from rulebook.declarations import deposit_due
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import (
    ENDS_A_REQUEST,
    put_right_by,
)
from toolkit.actors import Actor, NotAllowed
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, QuantityField, ReasonForm, RecordField
from toolkit.grids import Grid, problem_grid
from toolkit.timeline import record
from toolkit.wording import Text
from warehouses.declarations import deposits
from warehouses.declarations.capacity import require_room
from warehouses.declarations.deposit_holder import follow_the_owner
from warehouses.declarations.models import Declaration
from warehouses.declarations.terms import terms_on
from warehouses.facilities.models import Facility
from warehouses.facilities.services import require_approved
from warehouses.inspections.services import call_off_unreported
from warehouses.suspensions.bars import require_running
from warehouses.suspensions.models import Stop

declarations = Process(Declaration, ends=Declaration.ENDED)
State = Declaration.State
UNDECIDED = (State.SUBMITTED, State.RETURNED)
A_MEMBER = role(Phrase("a member, for itself or its client"), Role.MEMBER)
ITS_MEMBER = party(Phrase("the owner's member"), "owner__agent")
WARRANTS_TO_COME: list[Callable[[Declaration, date], bool]] = []
"""Tests of whether a declaration's goods still wait for warrants on a day. Intake supplies them."""
completed = Signal()
"""Sent with `actor` and the locked `declaration`, as it ends."""
revived = Signal()
"""The same, as one that had ended is opened again."""
approved = Signal()
"""The same, as it is approved."""


class DeclarationForm(ActionForm):
    owner = OwnPartyField(Role.OWNER, Role.MEMBER, label=_("Owner"))
    facility = RecordField(Facility, Q(kind=Facility.Kind.WAREHOUSE), label=_("Warehouse"))
    product = ProductField()
    quantity = QuantityField(label=_("Quantity"), help_text=_("Tonnes; kilograms of silver; grams of gold."))
    expected_on = DayField(label=_("Expected on"))
    producer = forms.CharField(label=_("Producer"), max_length=120, required=False)
    brand = forms.CharField(label=_("Brand"), max_length=60, required=False)
    grade = forms.CharField(
        label=_("Grade"),
        max_length=60,
        required=False,
        help_text=_(
            "Where the rulebook asks for the producer, brand or grade, the exchange sees what is left out."
        ),
    )


@declarations.start(
    _("Declare goods"),
    done=_("Declared"),
    by=A_MEMBER,
    form=DeclarationForm,
    help=_("Where the product has a deposit, it leaves your settlement reserve at once."),
    remedy=put_right_by("withdraw", "correct-quantity", "correct-owner"),
)
def declare(
    actor: Actor,
    *,
    owner: Participant,
    facility: Facility,
    product: str,
    quantity: Decimal,
    expected_on: date,
    producer: str = "",
    grade: str = "",
    brand: str = "",
) -> Declaration:
    if not acts_for(actor, owner):
        raise NotAllowed(Phrase("A member declares only for itself and its own clients."), field="owner")
    require_warehouse(facility, product, actor.day)
    terms = terms_on(product, actor.day)
    declaration = Declaration(
        owner=owner,
        member=actor.user.participant,
        facility=facility,
        product=product,
        quantity=quantity,
        expected_on=expected_on,
        producer=producer,
        brand=brand,
        grade=grade,
        deposit_rate=terms.deposit_rate,
        minimum=terms.inbound_minimum,
    )
    refuse_if_any(problems_of(declaration, actor.day))
    declaration.deposit = deposit_due(declaration.book, quantity, declaration.deposit_rate)
    declaration.save()
    deposits.take(actor, declaration)
    return declaration


def require_warehouse(facility: Facility, product: str, day: date) -> None:
    if facility.kind != Facility.Kind.WAREHOUSE:
        raise Refusal(Phrase("%(facility)s is not a warehouse.", facility=facility), field="facility")
    require_active(facility.operator, "facility")
    require_approved(facility, product, day)
    require_running(Stop.INTAKE, facility.pk, product, "facility")


def problems_of(declaration: Declaration, today: date) -> Iterator[Problem]:
    book = declaration.book
    rule, barred = book.declaration, book.contract.bars_natural_persons
    if barred and declaration.owner.natural_person:
        message = Phrase("A natural person cannot deliver %(product)s.", product=book.code)
        yield Problem(message, "owner", book.cite(barred))
    least = declaration.least_intake
    smallest = max(least.value if least else 0, book.lightest_warrant())
    if declaration.quantity < smallest:
        message = Phrase("Declare at least %(smallest)s %(unit)s.", smallest=smallest, unit=book.unit)
        yield Problem(message, "quantity", least.citation if least else book.cite(book.warrant))
    earliest = max(today, declaration.first_day)
    if declaration.expected_on < earliest:
        message = Phrase("These goods can come on %(day)s at the earliest.", day=earliest)
        yield Problem(message, "expected_on", book.cite(rule) if rule.days_ahead else None)


class ApprovalForm(ActionForm):
    facility = RecordField(
        Facility,
        Q(kind=Facility.Kind.WAREHOUSE),
        label=_("Vault"),
        required=False,
        help_text=_("For gold the exchange names the vault. The owner asked for the one shown."),
    )

    def prepare(self) -> None:
        self.fields["facility"].initial = self.subject.facility
        if not self.subject.book.declaration.exchange_picks_warehouse:
            del self.fields["facility"]

    def briefing(self) -> Iterator[tuple[Text, Grid]]:
        yield _("Left out of the declaration"), problem_grid(self.subject.unstated)


@declarations.action(
    _("Approve"),
    done=_("Approved"),
    by=EXCHANGE,
    states=(State.SUBMITTED,),
    form=ApprovalForm,
    help=_("The quantity is set aside from the warehouse's free capacity while the approval runs."),
    remedy=put_right_by("revoke", "correct-quantity"),
)
def approve(actor: Actor, declaration: Declaration, *, facility: Facility | None = None) -> None:
    book = declaration.book
    if facility and facility != declaration.facility:
        if not book.declaration.exchange_picks_warehouse:
            message = Phrase("The owner chooses the warehouse. Return the declaration to have it changed.")
            raise Refusal(message, field="facility", citation=book.cite(book.declaration))
        require_warehouse(facility, declaration.product, actor.day)
        declaration.facility = facility
    require_running(Stop.INTAKE, declaration.facility_id, declaration.product)
    require_active(declaration.facility.operator)
    require_active(declaration.owner)
    declaration.state, declaration.approved_on = State.APPROVED, actor.day
    declaration.approval_days = terms_on(declaration.product, actor.day).approval_days
    last_day = declaration.valid_through
    assert last_day
    require_room(declaration.facility, declaration.product, declaration.quantity, actor.day, last_day.value)
    approved.send(Declaration, actor=actor, declaration=declaration)


@declarations.action(
    _("Reject"),
    done=_("Rejected"),
    by=EXCHANGE,
    states=UNDECIDED,
    form=ReasonForm,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def reject(actor: Actor, declaration: Declaration, *, reason: str) -> None:
    declaration.state = State.REJECTED
    deposits.give_back(actor, declaration)
    tell(declaration, Phrase("The declaration was rejected: %(reason)s", reason=reason))


@declarations.action(
    _("Withdraw"),
    done=_("Withdrawn"),
    by=ITS_MEMBER,
    states=UNDECIDED,
    danger=True,
    help=_("Any deposit comes back in full."),
    remedy=ENDS_A_REQUEST,
)
def withdraw(actor: Actor, declaration: Declaration) -> None:
    declaration.state = State.WITHDRAWN
    deposits.give_back(actor, declaration)


def _has_no_goods(actor: Actor, declaration: Declaration) -> None:
    if declaration.has_goods:
        raise Refusal(Phrase("Goods have come. Close the intake instead."))


@declarations.action(
    _("Give up the approval"),
    done=_("Withdrawn after approval"),
    by=ITS_MEMBER,
    states=(State.APPROVED,),
    check=_has_no_goods,
    form=ReasonForm,
    danger=True,
    help=_("The room is freed at once. Any deposit goes to the warehouse, unless that was suspended."),
    remedy=put_right_by("reopen"),
)
def give_up(actor: Actor, declaration: Declaration, *, reason: str) -> None:
    """Apart from `withdraw`, so that an approval made a moment earlier cannot cost a deposit unawares."""
    follow_the_owner(actor, declaration)
    declaration.state, declaration.extension_asked = State.WITHDRAWN, None
    deposits.settle(actor, declaration)
    call_off_unreported(actor, declaration, reason)
    tell(declaration, Phrase("The approval was given up: %(reason)s", reason=reason))


def _has_goods(actor: Actor, declaration: Declaration) -> None:
    if not declaration.has_goods:
        raise Refusal(Phrase("No goods have come yet."))


@declarations.action(
    _("Close the intake"),
    done=_("Intake closed"),
    by=ITS_MEMBER | THE_FACILITY,
    states=(State.APPROVED,),
    check=_has_goods,
    help=_("No more goods will come. The deposit is settled once the warrants are accepted."),
    remedy=put_right_by("reopen-intake", "reopen", "contest-deposit"),
)
def close_intake(actor: Actor, declaration: Declaration) -> None:
    declare_last_goods(actor, declaration)


def declare_last_goods(actor: Actor, declaration: Declaration) -> None:
    if not ITS_MEMBER.includes(actor, declaration) and declaration.expects_more:
        text = Phrase(
            "The warehouse closed the intake at %(arrived)s of %(declared)s %(unit)s. "
            "The member can reopen it while the approval runs.",
            arrived=declaration.arrived,
            declared=declaration.quantity,
            unit=declaration.unit,
        )
        deposits.warn_of_forfeit(declaration, text)
    end_intake(actor, declaration)


def end_intake(actor: Actor, declaration: Declaration) -> None:
    declaration.state, declaration.extension_asked = State.RECEIVED, None
    if actor.closing and deposits.is_in_doubt(declaration):
        declaration.hold_open(actor.day)
    finish_if_done(actor, declaration)


def finish_if_done(actor: Actor, declaration: Declaration) -> None:
    """Settle the deposit once no more goods can come and none still waits for its warrants."""
    if declaration.state == State.RECEIVED and not any(
        waits(declaration, actor.day) for waits in WARRANTS_TO_COME
    ):
        finish(actor, declaration)


def finish(actor: Actor, declaration: Declaration) -> None:
    deposits.settle(actor, declaration)
    declaration.open_through = declaration.to_account_for = None
    declaration.state = State.COMPLETED if declaration.has_goods else State.EXPIRED
    outcome = (
        _("The declaration is completed.") if declaration.has_goods else _("The declaration expired unused.")
    )
    call_off_unreported(actor, declaration, Phrase("No more goods can come."))
    completed.send(Declaration, actor=actor, declaration=declaration)
    record(actor, declaration, outcome)
    tell(declaration, outcome)


def revive(actor: Actor, declaration: Declaration) -> None:
    """Open an approved declaration that has ended, with its intake closed and its deposit held again."""
    if declaration.state in Declaration.ENDED:
        deposits.hold_again(actor, declaration)
        declaration.state = State.RECEIVED
        revived.send(Declaration, actor=actor, declaration=declaration)


def tell(declaration: Declaration, text: Text) -> None:
    notify([declaration.owner_id, declaration.member_id, declaration.facility.operator_id], declaration, text)


@declarations.waits
def _waits(declaration: Declaration) -> Iterator[Wait]:
    if declaration.state == State.SUBMITTED:
        yield Wait(
            _("Decide on the declaration"), None, declaration.decide_by, approve, otherwise=("withdraw",)
        )
    elif declaration.state == State.APPROVED:
        yield Wait(_("Bring the goods in"), declaration.owner_id, declaration.valid_through, then=end_intake)
