"""Raising charges, and recording their payment."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from django import forms
from django.dispatch import Signal
from django.utils.translation import gettext_lazy as _

from exchange.ledger.last_days import last_day_to_pay, last_raised_on
from exchange.ledger.models import CHARGE_KINDS, Charge, Entry, Purse
from exchange.ledger.posting import Transfer, post
from exchange.participants.access import EXCHANGE, party
from exchange.participants.models import Participant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.db.bulk import insert_rows, update_rows
from toolkit.db.locking import lock
from toolkit.db.numbering import assign_numbers
from toolkit.db.records import Record, about
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField
from toolkit.wording import Text, as_phrase

charges = Process(Charge, ends=(Charge.State.PAID, Charge.State.VOID), rests=Charge.OWING)
"""A debt rests until it is demanded or its last day is listed: see `demands`."""
THE_PAYEE = party(Phrase("the payee"), "payee")
THE_PAYER = party(Phrase("the payer"), "payer")
charges_changed = Signal()
"""Sent with `actor` and the saved, locked `changed`, when they are adjusted or their payment is recorded."""
repaying = Signal()
"""Sent with `charge` before money goes back to its payer. A receiver may refuse."""


@dataclass(frozen=True)
class Owed:
    """The whole of what is owed for one cause, as now worked out. It is never negative."""

    subject: Record
    kind: str
    payer: Participant
    payee: Participant
    working: Working[Decimal]
    part: str = ""
    due_on: date | None = None
    bill_number: str = ""


def set_charges(actor: Actor, debts: Iterable[Owed]) -> list[Charge]:
    """Bring each charge to its amount by posting the difference, and return those that changed.

    The caller holds the lock on each subject. Nobody is charged by themselves.
    """
    wanted = [owed for owed in debts if owed.payer != owed.payee]
    found = lock(Charge.objects.filter(subject_key__in={owed.subject.key for owed in wanted}))
    known = {(c.subject_type, c.subject_key, c.kind, c.part, c.payer_id, c.payee_id): c for c in found}
    new, adjusted, transfers = [], [], []
    for owed in wanted:
        subject = about(owed.subject)
        cause = (subject["subject_type"], subject["subject_key"], owed.kind, owed.part)
        charge = known.get((*cause, owed.payer.pk, owed.payee.pk))
        difference = owed.working.value - (charge.amount if charge else 0)
        if not difference:
            continue
        memo = as_phrase(CHARGE_KINDS[owed.kind])
        if charge is None:
            charge = Charge(
                **subject, kind=owed.kind, part=owed.part, raised_on=actor.day, bill_number=owed.bill_number
            )
            new.append(charge)
        else:
            memo = Phrase("%(charge)s, adjusted", charge=memo)
            adjusted.append(charge)
        charge.payer, charge.payee = owed.payer, owed.payee
        if owed.due_on and not charge.bill_number:
            raised_on = actor.day if difference > 0 else last_raised_on(charge)
            charge.due_on = last_day_to_pay(owed.due_on, raised_on)
        elif owed.due_on or not charge.bill_number:
            charge.due_on = owed.due_on
        charge.amount, charge.working = owed.working.value, owed.working
        charge.restate()
        sides = (owed.payer, Purse.PAYABLE), (owed.payee, Purse.RECEIVABLE)
        transfers.append(
            Transfer(*sides, difference, memo, owed.subject, owed.working, charge, Entry.Effect.CHARGE)
        )
    assign_numbers(new)
    insert_rows(new)
    update_rows(adjusted, ["amount", "working", "state", "due_on"])
    post(actor, transfers)
    if adjusted:
        charges_changed.send(Charge, actor=actor, changed=adjusted)
    return new + adjusted


def clear(charge: Charge, amount: Decimal, memo: Text) -> Transfer:
    """Count an amount as paid on a locked charge. The caller posts the transfer and saves the charge."""
    charge.paid += amount
    charge.restate()
    sides = (charge.payee, Purse.RECEIVABLE), (charge.payer, Purse.PAYABLE)
    return Transfer(*sides, amount, memo, charge.subject, charge=charge, effect=Entry.Effect.PAYMENT)


class PaymentForm(ActionForm):
    amount = MoneyField(label=_("Amount received (CNY)"))
    reference = forms.CharField(label=_("Bank reference"), max_length=100, required=False)

    def prepare(self) -> None:
        self.fields["amount"].initial = abs(self.subject.outstanding)


def require_within(amount: Decimal, limit: Decimal) -> None:
    if not 0 < amount <= limit:
        raise Refusal(Phrase("Only %(limit)s CNY is outstanding.", limit=f"{limit:,.2f}"), field="amount")


@charges.action(
    _("Record a payment"),
    done=_("Payment recorded"),
    by=THE_PAYEE | EXCHANGE,
    states=(Charge.State.UNPAID,),
    form=PaymentForm,
    help=_("The two sides pay each other directly. Whoever receives the money records it here."),
    remedy=put_right_by("correct-payment"),
)
def record_payment(actor: Actor, charge: Charge, *, amount: Decimal, reference: str = "") -> None:
    require_within(amount, charge.outstanding)
    enter_payment(actor, charge, amount, _("Payment made"))


@charges.action(
    _("Record a repayment"),
    done=_("Repayment recorded"),
    by=THE_PAYER | EXCHANGE,
    states=(Charge.State.OVERPAID,),
    form=PaymentForm,
    help=_("The charge was lowered after it was paid. The payer records what it has got back."),
    remedy=put_right_by("correct-payment"),
)
def record_repayment(actor: Actor, charge: Charge, *, amount: Decimal, reference: str = "") -> None:
    require_within(amount, -charge.outstanding)
    repaying.send(Charge, charge=charge)
    enter_payment(actor, charge, -amount, _("Repayment"))


def enter_payment(
    actor: Actor, charge: Charge, amount: Decimal, memo: Text, *, subject: Record | None = None
) -> None:
    """The entry is about the charge's own subject, unless another is given."""
    transfer = clear(charge, amount, memo)
    post(actor, [replace(transfer, subject=subject or transfer.subject)])
    charge.save(update_fields=["paid", "state"])
    charges_changed.send(Charge, actor=actor, changed=[charge])
