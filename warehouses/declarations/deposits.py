"""The deposit on a declaration: taken, given back, or forfeited to the warehouse."""

from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.ledger.models import Purse
from exchange.ledger.posting import Transfer, post
from rulebook.declarations import deposit_due, settle_deposit
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from warehouses.declarations.models import Declaration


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
    member, paid = declaration.member, declaration.deposit.value
    due = declaration.deposit = deposit_due(declaration.book, declaration.quantity, declaration.deposit_rate)
    sides = (member, Purse.RESERVE), (member, Purse.HELD)
    post(
        actor, [Transfer(*sides, due.value - paid, _("Deposit adjusted"), declaration, due)], field="quantity"
    )


def give_back(actor: Actor, declaration: Declaration) -> None:
    formula = Phrase("The whole deposit, because the declaration was never approved")
    _release(actor, declaration, Working(declaration.deposit.value, formula), None)


def settle(actor: Actor, declaration: Declaration) -> None:
    outcome = settle_deposit(
        declaration.book, declaration.quantity, declaration.arrived, declaration.deposit_rate
    )
    _release(actor, declaration, outcome.refunded, outcome.forfeited)


def _release(
    actor: Actor, declaration: Declaration, refunded: Working[Decimal], forfeited: Working[Decimal] | None
) -> None:
    if not declaration.deposit.value:
        return
    declaration.refunded, declaration.forfeited = refunded, forfeited
    held, reserve = (declaration.member, Purse.HELD), (declaration.member, Purse.RESERVE)
    transfers = [Transfer(held, reserve, refunded.value, _("Deposit returned"), declaration, refunded)]
    if forfeited:
        warehouse = (declaration.facility.operator, Purse.RESERVE)
        transfers.append(
            Transfer(held, warehouse, forfeited.value, _("Deposit forfeited"), declaration, forfeited)
        )
    post(actor, transfers)
