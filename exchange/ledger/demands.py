"""A debt that is demanded, or has a last day, is a dated task. After that day the exchange can collect it."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.dispatch import receiver
from django.utils.translation import gettext_lazy as _

from exchange.calendar.services import calendar_changed
from exchange.deadlines.models import Deadline
from exchange.deadlines.overdue import is_overdue
from exchange.deadlines.periods import TO_DECIDE
from exchange.ledger.charges import THE_PAYEE, THE_PAYER, charges, charges_changed, repaying, require_within
from exchange.ledger.clearing import pay_through_reserves, within_reach
from exchange.ledger.models import Charge
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, Role, acts_for, is_exchange
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.hooks import nightly_first
from toolkit.actions.process import Wait
from toolkit.actions.remedies import ENDS_A_REQUEST, put_right_by
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import Actor, NotAllowed, acting
from toolkit.db.locking import lock
from toolkit.forms.fields import MoneyField, ReasonForm
from toolkit.grids import Grid
from toolkit.wording import Text

EITHER_SIDE = THE_PAYEE | THE_PAYER | EXCHANGE
CAUTIONS: list[Callable[[Charge], tuple[Text, Grid]]] = []
"""Each gives a table of what to look at before a charge is collected, or paid in its debtor's place."""


def _require_creditor(actor: Actor, charge: Charge) -> None:
    if not (is_exchange(actor) or acts_for(actor, charge.creditor, charge)):
        raise NotAllowed(Phrase("Only %(who)s can do this.", who=Phrase("the side that is owed the money")))


def _can_be_demanded(actor: Actor, charge: Charge) -> None:
    _require_creditor(actor, charge)
    if charge.demanded:
        raise Refusal(Phrase("Payment is already demanded."))


@charges.action(
    _("Demand payment"),
    done=_("Payment demanded"),
    by=EITHER_SIDE,
    states=Charge.OWING,
    check=_can_be_demanded,
    help=_("The debtor gets a last day. After it, the exchange can take the money from its reserve."),
    remedy=put_right_by("drop-demand", "correct-payment"),
)
def demand(actor: Actor, charge: Charge) -> None:
    charge.demanded = True


def _can_be_dropped(actor: Actor, charge: Charge) -> None:
    _require_creditor(actor, charge)
    if not charge.demanded:
        raise Refusal(Phrase("Payment is not demanded."))
    if charge.state == Charge.State.UNPAID and charge.due_on and not charge.bill_number:
        raise Refusal(Phrase("It is due on %(day)s, with or without a demand.", day=charge.due_on))


@charges.action(
    _("Drop the demand"),
    done=_("Demand dropped"),
    by=EITHER_SIDE,
    states=Charge.OWING,
    check=_can_be_dropped,
    help=_("The debt stands, with no last day."),
    remedy=ENDS_A_REQUEST,
)
def drop_demand(actor: Actor, charge: Charge) -> None:
    charge.demanded = False


class TakeForm(ReasonForm):
    field_order = ["amount"]

    amount = MoneyField(
        label=_("Amount (CNY)"), required=False, help_text=_("Blank for as much as it can pay.")
    )

    def briefing(self) -> Iterable[tuple[Text, Grid]]:
        return [caution(self.subject) for caution in CAUTIONS]


def _require_overdue(actor: Actor, charge: Charge) -> None:
    if not is_overdue(actor, charge, charge.debtor):
        raise Refusal(Phrase("Payment must be demanded first, and its last day must have passed."))


@charges.action(
    _("Take it from the reserve"),
    done=_("Taken from the reserve"),
    by=EXCHANGE,
    states=Charge.OWING,
    check=_require_overdue,
    form=TakeForm,
    danger=True,
    remedy=put_right_by("return-to-reserve"),
)
def take_from_reserve(actor: Actor, charge: Charge, *, reason: str, amount: Decimal | None = None) -> None:
    amount = amount or within_reach(charge)
    if not amount:
        raise Refusal(Phrase("The reserve is empty."))
    require_within(amount, abs(charge.outstanding))
    if overpaid := charge.outstanding < 0:
        repaying.send(Charge, charge=charge)
    memo = Phrase("Paid through the reserves, %(charge)s", charge=charge)
    pay_through_reserves(actor, charge, -amount if overpaid else amount, memo)
    text = Phrase(
        "The exchange took %(amount)s CNY from the debtor's reserve: %(reason)s",
        amount=f"{amount:,.2f}",
        reason=reason,
    )
    notify([charge.payer_id, charge.payee_id], charge, text)


def set_demanded(actor: Actor, charge: Charge, demanded: bool) -> None:
    """For a locked charge that is not the action's own record."""
    if demanded != charge.demanded:
        charge.demanded = demanded
        Charge.objects.filter(pk=charge.pk).update(demanded=demanded)
    charges.refresh(charge, actor.day)


def demand_what_is_left(actor: Actor, charge: Charge, outstanding_before: Decimal) -> None:
    """After a correction. A debt that it has increased gets a new last day."""
    if abs(charge.outstanding) > abs(outstanding_before):
        set_demanded(actor, charge, False)
    set_demanded(actor, charge, charge.state in Charge.OWING)


@receiver(charges_changed)
def follow_demands(actor: Actor, changed: Iterable[Charge], **_signal: Any) -> None:
    """A demand outlasts the payment, which may yet be taken back."""
    for charge in changed:
        if charge.demanded:
            charges.refresh(charge, actor.day)


@receiver(calendar_changed)
def move_last_days(actor: Actor, **_signal: Any) -> None:
    follow_demands(actor, lock(Charge.objects.filter(demanded=True, state__in=Charge.OWING)))


@nightly_first
@transaction.atomic
def list_what_is_due(night: Actor) -> None:
    """Charges are raised and paid in sets, so they are listed by night. A bill lists its own."""
    dated = Q(state=Charge.State.UNPAID, bill_number="", due_on__isnull=False, raised_on__lte=night.day)
    listed = Deadline.objects.filter(subject_type=Charge._meta.label_lower).values("subject_key")
    settled = Q(demanded=True, number__in=listed) & ~Q(state__in=Charge.OWING)
    with acting(night):
        for charge in lock(Charge.objects.filter((dated & Q(demanded=False)) | settled)):
            set_demanded(night, charge, True)


@charges.waits
def _waits(charge: Charge) -> Iterator[Wait]:
    if not (charge.demanded and charge.state in Charge.OWING):
        return
    unpaid = charge.state == Charge.State.UNPAID
    label = _("Pay the charge") if unpaid else _("Repay what was overpaid")
    due = charge.due_on if unpaid and charge.due_on else TO_DECIDE
    if charge.debtor.role == Role.EXCHANGE:
        yield Wait(label, None, due, otherwise=LAST_RESORT)
    else:
        yield Wait(label, charge.debtor.pk, due, otherwise=("take-from-reserve",))
