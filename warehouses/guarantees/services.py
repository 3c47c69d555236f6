"""A guarantee, from its lodging to its end."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.deadlines.periods import TO_DECIDE
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, THE_FACILITY, is_exchange
from exchange.participants.models import the_exchange
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from rulebook.working import Citation
from toolkit import clock
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import ENDS_A_REQUEST, ITSELF, put_right_by
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import Actor
from toolkit.db.locking import lock_one
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import DayField, MoneyField, ReasonForm
from toolkit.timeline import record
from warehouses.facilities.forms import OwnFacilityField
from warehouses.facilities.models import Facility
from warehouses.facilities.services import A_FACTORY
from warehouses.guarantees.cover import Cover, cny
from warehouses.guarantees.liabilities import liabilities
from warehouses.guarantees.models import Guarantee

State = Guarantee.State
guarantees = Process(Guarantee, ends=(State.REJECTED, State.ENDED, State.DISHONOURED))
LODGED, ACCEPTED = (State.LODGED,), (State.ACCEPTED,)
WARNING = 30 * clock.DAY


class GuaranteeForm(ActionForm):
    facility = OwnFacilityField(Facility.Kind.FACTORY, label=_("Factory"))
    kind = forms.ChoiceField(label=_("Kind"), choices=Guarantee.Kind, initial=Guarantee.Kind.BANK)
    guarantor = forms.CharField(label=_("Guarantor"), max_length=120)
    reference = forms.CharField(label=_("Document number"), max_length=60)
    amount = MoneyField(label=_("Amount (CNY)"))
    starts_on = DayField(label=_("First day"), initial=clock.today)
    ends_on = DayField(label=_("Last day"))


class ExtensionForm(ActionForm):
    ends_on = DayField(label=_("New last day"))


class LoweringForm(ActionForm):
    amount = MoneyField(label=_("New amount (CNY)"), min_value=Decimal(0))


@guarantees.start(
    _("Lodge a guarantee"),
    done=_("Guarantee lodged"),
    by=EXCHANGE | A_FACTORY,
    form=GuaranteeForm,
    help=_("It counts once the exchange has accepted it, or at once if the exchange enters it."),
    remedy=put_right_by("correct", "reject", "revoke-acceptance"),
)
def lodge_guarantee(actor: Actor, **terms: Any) -> Guarantee:
    guarantee = Guarantee(**terms, amount_set_on=actor.day)
    (EXCHANGE | THE_FACILITY).require(actor, guarantee)
    lock_one(guarantee.facility)
    if guarantee.ends_on < (earliest := max(guarantee.starts_on, actor.day)):
        raise Refusal(Phrase("The last day cannot be before %(day)s.", day=earliest), field="ends_on")
    same = Guarantee.objects.filter(guarantor=guarantee.guarantor, reference=guarantee.reference)
    if same.exclude(state=State.REJECTED).exists():
        raise Refusal(Phrase("This guarantee is already lodged."), field="reference")
    guarantee.state = State.ACCEPTED if is_exchange(actor) else State.LODGED
    guarantee.save()
    return guarantee


def _not_over(actor: Actor, guarantee: Guarantee) -> None:
    if guarantee.ends_on < actor.day:
        raise Refusal(Phrase("Its last day, %(day)s, has passed.", day=guarantee.ends_on))


def _tell(guarantee: Guarantee, text: Phrase) -> None:
    notify([guarantee.facility.operator_id], guarantee, text)


@guarantees.action(
    _("Accept"),
    done=_("Accepted"),
    by=EXCHANGE,
    states=LODGED,
    check=_not_over,
    remedy=put_right_by("revoke-acceptance", "correct"),
)
def accept(actor: Actor, guarantee: Guarantee) -> None:
    guarantee.state = State.ACCEPTED
    _tell(guarantee, Phrase("The guarantee was accepted."))


@guarantees.action(
    _("Reject"),
    done=_("Rejected"),
    by=EXCHANGE,
    states=LODGED,
    form=ReasonForm,
    danger=True,
    remedy=ENDS_A_REQUEST,
)
def reject(actor: Actor, guarantee: Guarantee, *, reason: str) -> None:
    guarantee.state = State.REJECTED
    _tell(guarantee, Phrase("The guarantee was rejected: %(reason)s", reason=reason))


@guarantees.action(
    _("Record an extension"),
    done=_("Extended"),
    by=EXCHANGE,
    states=(State.ACCEPTED, State.ENDED),
    form=ExtensionForm,
    remedy=put_right_by("correct"),
)
def extend(actor: Actor, guarantee: Guarantee, *, ends_on: date) -> None:
    if ends_on < (earliest := max(guarantee.ends_on + clock.DAY, actor.day)):
        raise Refusal(Phrase("The last day cannot be before %(day)s.", day=earliest), field="ends_on")
    guarantee.state, guarantee.ends_on, guarantee.warned = State.ACCEPTED, ends_on, False
    _tell(guarantee, Phrase("The guarantee now runs through %(day)s.", day=ends_on))


@guarantees.action(
    _("Record that the guarantor will not pay"),
    done=_("Not honoured"),
    by=EXCHANGE,
    states=ACCEPTED,
    form=ReasonForm,
    danger=True,
    help=_("It then gives no cover, and no longer stands in the way of the exchange's advance."),
    remedy=put_right_by("reinstate"),
)
def dishonour(actor: Actor, guarantee: Guarantee, *, reason: str) -> None:
    lock_one(guarantee.facility)
    guarantee.state, guarantee.asked_amount = State.DISHONOURED, None
    _tell(guarantee, Phrase("The guarantee no longer counts: %(reason)s", reason=reason))


def _lowering_article(facility: Facility, day: date) -> Citation | None:
    products = facility.capacities.values_list("product", flat=True).order_by("product").distinct()
    for book in (rulebook_for(product, day) for product in products):
        if rule := book.require_factory().guarantee_adjustment:
            return book.cite(rule)
    return None


def _after_cancellations(actor: Actor, guarantee: Guarantee) -> None:
    if not liabilities().cancelled_since(guarantee.facility, guarantee.amount_set_on):
        message = Phrase("No warrant has been cancelled since %(day)s.", day=guarantee.amount_set_on)
        raise Refusal(message, citation=_lowering_article(guarantee.facility, actor.day))


def _require_enough_left(guarantee: Guarantee, amount: Decimal, day: date) -> None:
    if not guarantee.drawn <= amount < guarantee.amount:
        message = Phrase(
            "The new amount must be below %(amount)s CNY, and no less than the %(drawn)s CNY drawn.",
            amount=cny(guarantee.amount),
            drawn=cny(guarantee.drawn),
        )
        raise Refusal(message, field="amount")
    cover = Cover(lock_one(guarantee.facility), max(day, guarantee.starts_on))
    for counted in cover.guarantees:
        if counted == guarantee:
            counted.amount = amount
    problems = [problem for product in cover.goods for problem in cover.letter_problems(product)]
    if shortfall := cover.shortfall():
        problems.append(Problem(shortfall, "amount", _lowering_article(guarantee.facility, day)))
    refuse_if_any(problems)


@guarantees.action(
    _("Ask to lower it"),
    done=_("Lower amount asked for"),
    by=THE_FACILITY,
    states=ACCEPTED,
    check=_after_cancellations,
    form=LoweringForm,
    remedy=put_right_by(ITSELF, "refuse-to-lower"),
)
def ask_to_lower(actor: Actor, guarantee: Guarantee, *, amount: Decimal) -> None:
    _require_enough_left(guarantee, amount, actor.day)
    guarantee.asked_amount = amount


def _was_asked(actor: Actor, guarantee: Guarantee) -> None:
    if guarantee.asked_amount is None:
        raise Refusal(Phrase("The factory has not asked to lower it."))


@guarantees.action(
    _("Lower it as asked"),
    done=_("Lowered"),
    by=EXCHANGE,
    states=ACCEPTED,
    check=_was_asked,
    remedy=put_right_by("correct"),
)
def lower(actor: Actor, guarantee: Guarantee) -> None:
    amount: Any = guarantee.asked_amount
    _require_enough_left(guarantee, amount, actor.day)
    guarantee.amount, guarantee.asked_amount, guarantee.amount_set_on = amount, None, actor.day
    _tell(guarantee, Phrase("The guarantee was lowered to %(amount)s CNY.", amount=cny(amount)))


@guarantees.action(
    _("Refuse to lower it"),
    done=_("Not lowered"),
    by=EXCHANGE,
    states=ACCEPTED,
    check=_was_asked,
    form=ReasonForm,
    remedy=ENDS_A_REQUEST,
)
def refuse_to_lower(actor: Actor, guarantee: Guarantee, *, reason: str) -> None:
    guarantee.asked_amount = None
    _tell(guarantee, Phrase("The guarantee was not lowered: %(reason)s", reason=reason))


def _announce(actor: Actor, guarantee: Guarantee, text: Phrase) -> None:
    record(actor, guarantee, text)
    notify([guarantee.facility.operator_id, the_exchange().pk], guarantee, text)


def _warn(actor: Actor, guarantee: Guarantee) -> None:
    guarantee.warned = True
    _announce(actor, guarantee, Phrase("The guarantee ends with %(day)s.", day=guarantee.ends_on))


def _end(actor: Actor, guarantee: Guarantee) -> None:
    guarantee.state, guarantee.asked_amount = State.ENDED, None
    _announce(actor, guarantee, Phrase("The guarantee has ended."))


@guarantees.waits
def _waits(guarantee: Guarantee) -> Iterator[Wait]:
    if guarantee.state == State.LODGED:
        yield Wait(_("Decide on the guarantee"), None, TO_DECIDE, accept, otherwise=LAST_RESORT)
    if guarantee.state != State.ACCEPTED:
        return
    if guarantee.warned:
        label = _("Have the guarantee extended or replaced, if it is still needed")
        yield Wait(label, guarantee.facility.operator_id, guarantee.ends_on, lodge_guarantee, then=_end)
    else:
        yield Wait(None, due=guarantee.ends_on - WARNING, then=_warn)
    if guarantee.asked_amount is not None:
        yield Wait(_("Decide on lowering the guarantee"), None, TO_DECIDE, lower, otherwise=LAST_RESORT)
