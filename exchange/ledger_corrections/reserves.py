"""Money in or out that was recorded with the wrong amount, for the wrong participant, or twice."""

from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.ledger.bank_entries import (
    SHORTFALL,
    amount_now,
    booked_for,
    holders_of,
    into_reserve,
    original_of,
    shortfalls_of,
)
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.clearing import funds_in
from exchange.ledger.demands import demand_what_is_left
from exchange.ledger.models import ZERO, Account, Entry, Purse
from exchange.ledger.posting import Transfer, post
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, Role, party
from exchange.participants.forms import PartyField
from exchange.participants.models import Participant, the_exchange
from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.process import Process
from toolkit.actors import Actor
from toolkit.db.locking import lock, lock_one
from toolkit.forms.fields import MoneyField

entries = Process(Entry)


class EntryForm(CorrectionForm):
    amount = MoneyField(
        label=_("Right amount (CNY)"),
        min_value=Decimal(0),
        help_text=_("0 if it was recorded twice, or never happened."),
    )
    participant = PartyField(
        *Role.values,
        inactive_too=True,
        label=_("Right participant"),
        required=False,
        help_text=_("Blank if it is the same."),
    )

    def prepare_page(self) -> None:
        if self.subject and (original := original_of(self.subject)):
            holder = self.subject.source.participant
            self.fields["amount"].initial = amount_now(original, holder)
            self.fields["participant"].initial = holder


def _require_bank_entry(actor: Actor, entry: Entry) -> None:
    if original_of(entry) is None:
        raise Refusal(Phrase("This entry follows from another record. Correct that one."))


@correction(
    entries,
    _("Correct the entry"),
    name="correct",
    by=EXCHANGE | party(Phrase("the account's holder or its member"), "source__participant"),
    check=_require_bank_entry,
    form=EntryForm,
    costs=for_the_exchange,
    help=_("The exchange decides. Money that is already spent becomes a debt to the exchange."),
)
def correct_entry(
    actor: Actor, entry: Entry, asked: Correction, *, amount: Decimal, participant: Participant | None = None
) -> None:
    """It replaces any earlier correction: the money ends with one participant, wherever it has been."""
    original = original_of(entry)
    assert original
    lock_one(original)
    wanted = dict.fromkeys(holders_of(original), ZERO)
    wanted[participant or entry.source.participant] = amount if into_reserve(original) > 0 else -amount
    memo = Phrase("%(entry)s, corrected under %(number)s", entry=original.memo, number=asked)
    changes = {holder: _bring_to(actor, original, holder, right, memo) for holder, right in wanted.items()}
    if not any(changes.values()):
        raise Refusal(Phrase("That is what is recorded."), field="amount")
    for holder, change in changes.items():
        if change and holder != entry.source.participant:
            text = Phrase(
                "%(entry)s: this changes your reserve by %(amount)s CNY.",
                entry=memo,
                amount=f"{change:+,.2f}",
            )
            notify([holder.pk], Account.objects.filter(participant=holder, kind=Purse.RESERVE).first(), text)


def _bring_to(actor: Actor, entry: Entry, holder: Participant, wanted: Decimal, memo: Phrase) -> Decimal:
    """Post the difference, and return it.

    What the reserve cannot give back is owed, and a later rise clears that first.
    """
    reserve = (holder, Purse.RESERVE)
    debt = next(iter(lock(shortfalls_of(entry, holder))), None)
    owed, unpaid = (debt.amount, max(ZERO, debt.outstanding)) if debt else (ZERO, ZERO)
    booked = booked_for(entry, holder)
    change = wanted - (booked - owed)
    cash = max(ZERO, change - unpaid) if change > 0 else max(change, -funds_in(reserve))
    if holder.role == Role.EXCHANGE:
        cash = change  # It cannot owe itself.
    post(actor, [Transfer((holder, Purse.OUTSIDE), reserve, cash, memo, entry)], field="amount")
    working = Working(
        booked + cash - wanted,
        Phrase("What the entry still adds to the reserve − what it should have added"),
        ((Phrase("As recorded"), booked + cash), (Phrase("As corrected"), wanted)),
    )
    for charge in set_charges(actor, [Owed(entry, SHORTFALL, holder, the_exchange(), working)]):
        demand_what_is_left(actor, charge, unpaid)
    return change
