"""Money coming into the exchange's books from a bank, and going back."""

from decimal import Decimal

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.ledger.models import Account, Purse
from exchange.ledger.posting import Transfer, post
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, Role
from exchange.participants.forms import PartyField
from exchange.participants.models import Participant
from rulebook.text import Phrase
from toolkit.actions.process import Process
from toolkit.actions.remedies import put_right_by
from toolkit.actors import Actor
from toolkit.forms.base import ActionForm
from toolkit.forms.fields import MoneyField

accounts = Process(Account)


class FundsForm(ActionForm):
    participant = PartyField(*Role.values, inactive_too=True, label=_("Participant"))
    amount = MoneyField(label=_("Amount (CNY)"))
    reference = forms.CharField(label=_("Bank reference"), max_length=100)


@accounts.start(
    _("Record money in"),
    name="pay-in",
    done=_("Money in recorded"),
    by=EXCHANGE,
    form=FundsForm,
    remedy=put_right_by("entries/correct"),
)
def pay_in(actor: Actor, *, participant: Participant, amount: Decimal, reference: str) -> Account:
    return change_reserve(actor, participant, amount, Phrase("Money in, %(reference)s", reference=reference))


@accounts.start(
    _("Record money out"),
    name="pay-out",
    done=_("Money out recorded"),
    by=EXCHANGE,
    form=FundsForm,
    remedy=put_right_by("entries/correct"),
)
def pay_out(actor: Actor, *, participant: Participant, amount: Decimal, reference: str) -> Account:
    account = change_reserve(
        actor, participant, -amount, Phrase("Money out, %(reference)s", reference=reference)
    )
    text = Phrase(
        "%(amount)s CNY was recorded as paid out of your reserve. "
        "If that is wrong, ask for its entry to be corrected.",
        amount=f"{amount:,.2f}",
    )
    notify([participant.pk], account, text)
    return account


def change_reserve(actor: Actor, participant: Participant, amount: Decimal, memo: Phrase) -> Account:
    post(
        actor,
        [Transfer((participant, Purse.OUTSIDE), (participant, Purse.RESERVE), amount, memo)],
        field="amount",
    )
    return Account.objects.get(participant=participant, kind=Purse.RESERVE)
