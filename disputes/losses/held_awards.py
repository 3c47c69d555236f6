"""Compensation that the exchange holds is its task until it has said whom it paid."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from disputes.losses.models import HeldAward
from disputes.objections.models import Objection
from disputes.rulings.effects import AWARD
from exchange.deadlines.periods import TO_DO_THE_WORK
from exchange.ledger.charges import Owed
from exchange.ledger.models import ZERO, Charge
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE
from exchange.participants.models import the_exchange
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.actions.process import Process, Wait
from toolkit.actions.remedies import put_right_by
from toolkit.actions.waits import LAST_RESORT
from toolkit.actors import Actor
from toolkit.db.records import about
from toolkit.forms.fields import MoneyField, ReasonForm
from toolkit.timeline import record

State = HeldAward.State
held_awards = Process(HeldAward, ends=(State.SETTLED,))


def keep_account(actor: Actor, case: Objection, debts: Sequence[Owed]) -> None:
    """As a ruling takes effect. One on a reopened dispute changes the amounts."""
    shares = {one.part: one.working.value for one in debts if one.part and one.payee == the_exchange()}
    for given in HeldAward.objects.filter(objection=case).order_by("pk"):
        with held_awards.changing(actor, given) as held:
            held.amount = shares.pop(held.secured_under, ZERO)
            _restate(held)
            record(actor, held, _("The dispute was ruled on again"))
    for key, amount in shares.items():
        if amount:
            held = HeldAward(objection=case, secured_under=key, amount=amount, opened_on=actor.day)
            held_awards.open(actor, held, _("Awarded to the exchange, for whoever is entitled"))


def _restate(held: HeldAward) -> None:
    held.state = State.SETTLED if held.paid_out == held.amount else State.HELD


def _enter(held: HeldAward, amount: Decimal, news: Phrase) -> None:
    held.paid_out += amount
    _restate(held)
    notify({held.objection.claimant_id, *held.objection.helpers.values_list("pk", flat=True)}, held, news)


class AmountForm(ReasonForm):
    field_order = ["paid_to", "amount"]

    amount = MoneyField(label=_("Amount (CNY)"))


class PayOnForm(AmountForm):
    paid_to = forms.CharField(label=_("Paid to"), max_length=120, help_text=_("A company or an authority."))


@held_awards.action(
    _("Record whom it was paid to"),
    done=_("Compensation paid on"),
    by=EXCHANGE,
    states=(State.HELD,),
    form=PayOnForm,
    help=_("The money moves outside the portal. The holder, and its bank or buyer, are told."),
    remedy=put_right_by("take-back"),
)
def pay_on(actor: Actor, held: HeldAward, *, paid_to: str, amount: Decimal, reason: str) -> None:
    charge = Charge.objects.get(**about(held.objection), kind=AWARD, part=held.secured_under)
    if amount > (in_hand := max(min(charge.paid, held.amount) - held.paid_out, ZERO)):
        message = Phrase(
            "The exchange has only %(limit)s CNY of it in hand. The warehouse pays under %(charge)s.",
            limit=f"{in_hand:,.2f}",
            charge=charge,
        )
        raise Refusal(message, field="amount")
    news = Phrase(
        "The exchange paid %(amount)s CNY of the compensation to %(payee)s: %(reason)s",
        amount=f"{amount:,.2f}",
        payee=paid_to,
        reason=reason,
    )
    _enter(held, amount, news)


@held_awards.action(
    _("Take a payment back"),
    done=_("Payment taken back"),
    by=EXCHANGE,
    form=AmountForm,
    help=_("For a slip, or for money that has come back after a lower award."),
    remedy=put_right_by("pay-on"),
)
def take_back(actor: Actor, held: HeldAward, *, amount: Decimal, reason: str) -> None:
    if amount > held.paid_out:
        message = Phrase("Only %(limit)s CNY was paid on.", limit=f"{held.paid_out:,.2f}")
        raise Refusal(message, field="amount")
    news = Phrase(
        "The exchange holds %(amount)s CNY of the compensation again: %(reason)s",
        amount=f"{amount:,.2f}",
        reason=reason,
    )
    _enter(held, -amount, news)


@held_awards.waits
def _waits(held: HeldAward) -> Iterator[Wait]:
    if held.paid_out < held.amount:
        label = _("Collect the compensation, and pay it to whoever is entitled")
        yield Wait(label, None, TO_DO_THE_WORK, pay_on, otherwise=LAST_RESORT)
    elif held.paid_out > held.amount:
        label = _("Get back what was paid on beyond the award")
        yield Wait(label, None, TO_DO_THE_WORK, take_back, otherwise=LAST_RESORT)
