from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, Role, acts_for, party, role
from exchange.participants.forms import OwnPartyField
from exchange.participants.models import Participant
from exchange.products import ProductField
from rulebook.catalog import rulebook_for
from rulebook.declarations import deposit_due
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actors import Actor, NotAllowed
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, QuantityField, ReasonForm, RecordField
from toolkit.timeline import record
from toolkit.wording import Text
from warehouses.declarations import deposits
from warehouses.declarations.models import Declaration
from warehouses.facilities.models import Facility
from warehouses.facilities.services import require_approved
from warehouses.intake.models import Arrival

declarations = Process(Declaration)
State = Declaration.State
A_MEMBER = role(Phrase("a member, for itself or its client"), Role.MEMBER)
ITS_MEMBER = party(Phrase("the member that declared it"), "member")


class DeclarationForm(ActionForm):
    owner = OwnPartyField(Role.OWNER, Role.MEMBER, label=_("Owner"))
    facility = RecordField(Facility, Q(kind=Facility.Kind.WAREHOUSE), label=_("Warehouse"))
    product = ProductField()
    quantity = QuantityField(label=_("Quantity"), help_text=_("Tonnes; kilograms of silver; grams of gold."))
    expected_on = DayField(label=_("Expected on"))
    producer = forms.CharField(label=_("Producer"), max_length=120, required=False)
    grade = forms.CharField(label=_("Grade"), max_length=60, required=False)


@declarations.start(
    _("Declare goods"),
    done=_("Declared"),
    by=A_MEMBER,
    form=DeclarationForm,
    help=_("Where the product has a deposit, it leaves your settlement reserve at once."),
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
) -> Declaration:
    if not acts_for(actor, owner):
        raise NotAllowed(Phrase("A member declares only for itself and its own clients."), field="owner")
    if facility.kind != Facility.Kind.WAREHOUSE:
        raise Refusal(Phrase("%(facility)s is not a warehouse.", facility=facility), field="facility")
    require_approved(facility, product, actor.day)
    book = rulebook_for(product, actor.day)
    refuse_if_any(_problems(book, actor.day, quantity, expected_on))
    declaration = Declaration.objects.create(
        owner=owner,
        member=actor.user.participant,
        facility=facility,
        product=book.code,
        quantity=quantity,
        expected_on=expected_on,
        producer=producer,
        grade=grade,
        deposit=deposit_due(book, quantity),
    )
    deposits.take(actor, declaration)
    return declaration


def _problems(book: Rulebook, today: date, quantity: Decimal, expected_on: date) -> Iterator[Problem]:
    rule = book.declaration
    smallest = rule.minimum or book.warrant.quantity - book.over_short_limit(book.warrant.quantity)
    if quantity < smallest:
        message = Phrase("Declare at least %(smallest)s %(unit)s.", smallest=smallest, unit=book.unit)
        yield Problem(message, "quantity", book.cite(rule if rule.minimum else book.warrant))
    earliest = today + timedelta(days=rule.days_ahead or 0)
    if expected_on < earliest:
        message = Phrase("Goods declared today can come on %(day)s at the earliest.", day=earliest)
        yield Problem(message, "expected_on", book.cite(rule) if rule.days_ahead else None)


@declarations.action(_("Approve"), done=_("Approved"), by=EXCHANGE, states=(State.SUBMITTED,))
def approve(actor: Actor, declaration: Declaration) -> None:
    require_approved(declaration.facility, declaration.product, actor.day)
    declaration.state, declaration.approved_on = State.APPROVED, actor.day


@declarations.action(
    _("Reject"), done=_("Rejected"), by=EXCHANGE, states=(State.SUBMITTED,), form=ReasonForm, danger=True
)
def reject(actor: Actor, declaration: Declaration, *, reason: str) -> None:
    declaration.state = State.REJECTED
    deposits.give_back(actor, declaration)
    _tell(declaration, Phrase("The declaration was rejected: %(reason)s", reason=reason))


@declarations.action(
    _("Withdraw"), done=_("Withdrawn"), by=ITS_MEMBER, states=(State.SUBMITTED,), danger=True
)
def withdraw(actor: Actor, declaration: Declaration) -> None:
    declaration.state = State.WITHDRAWN
    deposits.give_back(actor, declaration)


def _has_goods(actor: Actor, declaration: Declaration) -> None:
    if not declaration.arrived:
        raise Refusal(Phrase("No goods have come yet."))


@declarations.action(
    _("Close the intake"),
    done=_("Intake closed"),
    by=ITS_MEMBER | THE_FACILITY,
    states=(State.APPROVED,),
    check=_has_goods,
    help=_("No more goods will come. The deposit is settled once the warrants are accepted."),
)
def close_intake(actor: Actor, declaration: Declaration) -> None:
    end_intake(actor, declaration)


def end_intake(actor: Actor, declaration: Declaration) -> None:
    declaration.state = State.RECEIVED
    finish_if_done(actor, declaration)


def finish_if_done(actor: Actor, declaration: Declaration) -> None:
    """Settle the deposit once no more goods can come and none still waits for its warrants."""
    if (
        declaration.state != State.RECEIVED
        or declaration.arrivals.filter(state__in=Arrival.UNFINISHED).exists()
    ):
        return
    deposits.settle(actor, declaration)
    declaration.state = State.COMPLETED if declaration.arrived else State.EXPIRED
    outcome = (
        _("The declaration is completed.") if declaration.arrived else _("The declaration expired unused.")
    )
    record(actor, declaration, outcome)
    _tell(declaration, outcome)


def _tell(declaration: Declaration, text: Text) -> None:
    notify([declaration.owner_id, declaration.facility.operator_id], declaration, text)


@declarations.waits
def _waits(declaration: Declaration) -> Iterator[Wait]:
    if declaration.state == State.SUBMITTED:
        yield Wait(_("Decide on the declaration"), None, declaration.decide_by, approve)
    elif declaration.state == State.APPROVED:
        yield Wait(_("Bring the goods in"), declaration.owner_id, declaration.valid_through, then=end_intake)
