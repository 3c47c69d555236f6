"""The deposit on a declaration: taken, given back, or forfeited to the warehouse.

A settlement posts the difference from what the books show, so it can be undone and made again.
"""

from decimal import Decimal

from django.db.models import Q, Sum
from django.utils.translation import gettext_lazy as _

from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import ZERO, Entry, Purse, charge_kind
from exchange.ledger.posting import Side, Transfer, balance_of, post
from exchange.notices.services import notify
from exchange.participants.models import Participant
from rulebook.declarations import DepositOutcome, deposit_due, settle_deposit
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.db.records import about
from warehouses.declarations.models import Declaration

BALANCE = charge_kind("deposit_balance", _("Balance of a deposit"))


class Books:
    """Where a declaration's deposit lies now."""

    def __init__(self, declaration: Declaration) -> None:
        member, operator = declaration.member, declaration.facility.operator
        self.holding: Side = (member, Purse.HELD)
        self.member: Side = (member, Purse.RESERVE)
        self.warehouse: Side = (operator, Purse.RESERVE)
        self._entries = Entry.objects.filter(**about(declaration), charge=None)
        self.held, self.forfeited = self._net(self.holding), self._net(self.warehouse)

    def _net(self, side: Side) -> Decimal:
        def total(end: str) -> Sum:
            return Sum("amount", filter=Q(**{f"{end}__participant": side[0], f"{end}__kind": side[1]}))

        found = self._entries.aggregate(received=total("target"), paid=total("source"))
        return (found["received"] or ZERO) - (found["paid"] or ZERO)


def take(actor: Actor, declaration: Declaration) -> None:
    member, deposit = declaration.member, declaration.deposit
    sides = (member, Purse.RESERVE), (member, Purse.HELD)
    post(
        actor,
        [Transfer(*sides, deposit.value, _("Deposit"), declaration, deposit)],
        field="quantity",
    )


def adjust(actor: Actor, declaration: Declaration) -> None:
    """Take or return the difference after the quantity was corrected."""
    paid, books = declaration.deposit.value, Books(declaration)
    due = declaration.deposit = deposit_due(declaration.book, declaration.quantity, declaration.deposit_rate)
    more = max(due.value - paid, -books.held)
    transfer = Transfer(books.member, books.holding, more, _("Deposit adjusted"), declaration, due)
    post(actor, [transfer], field="quantity")


def hand_over(actor: Actor, declaration: Declaration, member: Participant) -> None:
    """Another member puts up all that the former one is out of pocket, wherever that lies."""
    former, deposit = Books(declaration), declaration.deposit
    declaration.member, reserve = member, (member, Purse.RESERVE)
    moves = (
        (former.holding, former.member, former.held, _("Deposit returned")),
        (reserve, former.member, former.forfeited, _("Deposit returned")),
        (reserve, (member, Purse.HELD), former.held, _("Deposit")),
    )
    post(actor, [Transfer(*move, declaration, deposit) for move in moves])


def give_back(actor: Actor, declaration: Declaration) -> None:
    formula = Phrase("The whole deposit, because the declaration was never approved")
    _release(actor, declaration, Working(declaration.deposit.value, formula), None)


def outcome_of(declaration: Declaration) -> DepositOutcome:
    return settle_deposit(
        declaration.book, declaration.quantity, declaration.delivered, declaration.deposit_rate
    )


def is_in_doubt(declaration: Declaration) -> bool:
    """Goods are missing from the books after a void, recall or reopening, and silence must not decide."""
    if not declaration.to_account_for or declaration.state in Declaration.ENDED:
        return False
    expected = min(declaration.to_account_for, declaration.quantity)
    if declaration.open_through and declaration.arrived < expected - declaration.book.over_short_limit(
        expected
    ):
        return True
    at_stake = declaration.deposit.value and outcome_of(declaration).forfeited.value
    return bool(at_stake) and declaration.delivered < expected


def settle(actor: Actor, declaration: Declaration) -> None:
    outcome, before = outcome_of(declaration), declaration.forfeited
    _release(actor, declaration, outcome.refunded, outcome.forfeited)
    if outcome.forfeited.value > (before.value if before else ZERO):
        text = Phrase(
            "%(amount)s CNY of the deposit is forfeited to the warehouse, as %(delivered)s of %(declared)s "
            "%(unit)s counts as delivered. If that is wrong, contest it or ask the exchange to reopen.",
            amount=f"{outcome.forfeited.value:,.2f}",
            delivered=declaration.delivered,
            declared=declaration.quantity,
            unit=declaration.unit,
        )
        notify([declaration.owner_id, declaration.member_id], declaration, text)


def settle_again(actor: Actor, declaration: Declaration) -> None:
    """After a correction. One that is still open is settled as it ends."""
    if declaration.state in Declaration.ENDED:
        settle(actor, declaration)


def follow_upwards(actor: Actor, declaration: Declaration) -> None:
    """After the warehouse's own word, which can lower a settled forfeit but never raise it."""
    if declaration.forfeited and outcome_of(declaration).forfeited.value < declaration.forfeited.value:
        settle(actor, declaration)


def warn_of_forfeit(declaration: Declaration, event: Phrase) -> None:
    """Tell the owner what the warehouse has recorded, and what it stands to lose by that."""
    if declaration.deposit.value and (at_stake := outcome_of(declaration).forfeited.value):
        event = Phrase(
            "%(event)s Unless more is logged, %(amount)s CNY of the deposit will be forfeited.",
            event=event,
            amount=f"{at_stake:,.2f}",
        )
    notify([declaration.owner_id, declaration.member_id], declaration, event)


def hold_again(actor: Actor, declaration: Declaration) -> None:
    """Undo the settlement, as far as the two reserves allow. The next one makes up the rest."""
    if not declaration.deposit.value:
        return
    books = Books(declaration)
    refunded = max(declaration.deposit.value - books.held - books.forfeited, ZERO)
    returns = (
        (books.warehouse, books.forfeited, _("Forfeit reversed")),
        (books.member, refunded, _("Deposit held again")),
    )
    post(
        actor,
        [
            Transfer(side, books.holding, min(amount, balance_of(*side)), memo, declaration)
            for side, amount, memo in returns
        ],
    )
    declaration.refunded = declaration.forfeited = None


def _release(
    actor: Actor, declaration: Declaration, refunded: Working[Decimal], forfeited: Working[Decimal] | None
) -> None:
    if not declaration.deposit.value:
        return
    declaration.refunded, declaration.forfeited = refunded, forfeited
    books = Books(declaration)
    owed = (forfeited.value if forfeited else ZERO) - books.forfeited
    paid = min(owed, books.held) if owed >= 0 else max(owed, -balance_of(*books.warehouse))
    memo = _("Deposit forfeited") if paid > 0 else _("Forfeit reversed")
    post(
        actor,
        [
            Transfer(
                books.holding, books.member, books.held - paid, _("Deposit returned"), declaration, refunded
            ),
            Transfer(books.holding, books.warehouse, paid, memo, declaration, forfeited),
        ],
    )
    if forfeited:
        _charge_the_rest(actor, declaration, forfeited, books.forfeited + paid)


def _charge_the_rest(
    actor: Actor, declaration: Declaration, forfeited: Working[Decimal], received: Decimal
) -> None:
    """Emptying its reserve must not let either side keep what a correction takes back."""
    member, operator = declaration.member, declaration.facility.operator
    formula = Phrase("The difference between the forfeit and what the warehouse has had of the deposit")
    inputs = ((Phrase("Deposit forfeited"), forfeited.value), (Phrase("Had by the warehouse"), received))
    rest = forfeited.value - received
    set_charges(
        actor,
        [
            Owed(
                declaration, BALANCE, *sides, Working(max(amount, ZERO), formula, inputs, forfeited.citation)
            )
            for sides, amount in (((member, operator), rest), ((operator, member), -rest))
        ],
    )
