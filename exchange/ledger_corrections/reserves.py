"""Money in or out that was recorded with the wrong amount, for the wrong participant, or twice."""

from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.corrections.kinds import correction, for_the_exchange
from exchange.corrections.models import Correction
from exchange.corrections.services import CorrectionForm
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.clearing import ROUTES, funds_in
from exchange.ledger.demands import set_demanded
from exchange.ledger.models import ZERO, Charge, Entry, Purse, charge_kind
from exchange.ledger.posting import Transfer, post
from exchange.ledger.reserves import change_reserve
from exchange.notices.services import notify
from exchange.participants.access import EXCHANGE, Role, party
from exchange.participants.forms import PartyField
from exchange.participants.models import Participant, the_exchange
from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actions.process import Process
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.db.records import about
from toolkit.forms.fields import MoneyField

entries = Process(Entry)
SHORTFALL = charge_kind("reserve_shortfall", _("Shortfall of a corrected reserve"))
ROUTES[SHORTFALL] = lambda charge: ((charge.payer, Purse.RESERVE), (charge.payer, Purse.OUTSIDE))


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


def _require_bank_entry(actor: Actor, entry: Entry) -> None:
    if entry.subject_type or {entry.source.kind, entry.target.kind} != {Purse.OUTSIDE, Purse.RESERVE}:
        raise Refusal(Phrase("This entry follows from another record. Correct that one."))


def _into_reserve(entry: Entry) -> Decimal:
    return entry.amount if entry.target.kind == Purse.RESERVE else -entry.amount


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
    holder, signed = entry.source.participant, amount if _into_reserve(entry) > 0 else -amount
    moved = participant not in (None, holder)
    memo = Phrase("%(entry)s, corrected under %(number)s", entry=entry.memo, number=asked)
    _bring_to(actor, entry, ZERO if moved else signed, memo)
    if participant and moved and signed:
        account = change_reserve(actor, participant, signed, entry.memo)
        text = Phrase(
            "%(entry)s: %(amount)s CNY had been recorded for someone else, and is now on your reserve.",
            entry=entry.memo,
            amount=f"{signed:+,.2f}",
        )
        notify([participant.pk], account, text)


def _bring_to(actor: Actor, entry: Entry, wanted: Decimal, memo: Phrase) -> None:
    """Post the difference. What the reserve cannot give back is owed, and a later rise clears that first."""
    holder = entry.source.participant
    reserve = (holder, Purse.RESERVE)
    debt = next(iter(lock(Charge.objects.filter(**about(entry), kind=SHORTFALL))), None)
    owed, unpaid = (debt.amount, max(ZERO, debt.outstanding)) if debt else (ZERO, ZERO)
    booked = sum(map(_into_reserve, [entry, *Entry.objects.filter(**about(entry), effect="")]), ZERO)
    change = wanted - (booked - owed)
    if not change:
        raise Refusal(Phrase("That is what is recorded."), field="amount")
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
        set_demanded(actor, charge, charge.state in Charge.OWING)
