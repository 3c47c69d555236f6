"""The only way that money moves."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from exchange.ledger.models import NEVER_OVERDRAWN, ZERO, Account, Charge, Entry, Purse
from exchange.participants.models import Participant
from rulebook.errors import Refusal
from rulebook.text import Phrase
from rulebook.working import Working
from toolkit.actors import Actor
from toolkit.db.bulk import insert_rows, update_rows
from toolkit.db.locking import lock
from toolkit.db.records import Record, about
from toolkit.wording import Text, as_phrase

Side = tuple[Participant, Purse]


@dataclass(frozen=True)
class Transfer:
    """A negative amount moves the other way, and zero moves nothing."""

    source: Side
    target: Side
    amount: Decimal
    memo: Text
    subject: Record | None = None
    working: Working[Any] | None = None
    charge: Charge | None = None
    effect: str = ""


_listeners: ContextVar[tuple[list[Transfer], ...]] = ContextVar("listeners", default=())


@contextmanager
def noting_transfers() -> Iterator[list[Transfer]]:
    """Fills the list with all that is posted meanwhile."""
    posted: list[Transfer] = []
    token = _listeners.set((*_listeners.get(), posted))
    try:
        yield posted
    finally:
        _listeners.reset(token)


def account_code(side: Side) -> str:
    return f"{side[0].code}.{side[1].value}"


def balance_of(participant: Participant, purse: Purse) -> Decimal:
    account = Account.objects.filter(participant=participant, kind=purse).first()
    return account.balance if account else ZERO


def post(actor: Actor, transfers: Iterable[Transfer], *, field: str | None = None) -> None:
    """Post all the transfers or none. `field` is the input to blame when funds are short."""
    moving = [transfer for transfer in transfers if transfer.amount]
    if not moving:
        return
    accounts = _lock_accounts({side for transfer in moving for side in (transfer.source, transfer.target)})
    changes: dict[Side, Decimal] = defaultdict(Decimal)
    for transfer in moving:
        changes[transfer.source] -= transfer.amount
        changes[transfer.target] += transfer.amount
    for side, change in changes.items():
        if side[1] in NEVER_OVERDRAWN and accounts[side].balance + change < 0:
            raise _shortage(side, accounts[side].balance, -change, moving, field)
        accounts[side].balance += change
    update_rows(accounts.values(), ["balance"])
    insert_rows(_entry(actor, transfer, accounts) for transfer in moving)
    for posted in _listeners.get():
        posted += moving


def _lock_accounts(sides: set[Side]) -> dict[Side, Account]:
    by_code = {account_code(side): side for side in sides}
    rows = Account.objects.filter(code__in=by_code)
    found = lock(rows)
    if len(found) < len(by_code):
        missing = sorted(by_code.keys() - {account.code for account in found})
        new = [Account(code=code, participant=by_code[code][0], kind=by_code[code][1]) for code in missing]
        Account.objects.bulk_create(new, ignore_conflicts=True)
        found = lock(rows)
    return {by_code[account.code]: account for account in found}


def _shortage(
    side: Side, balance: Decimal, needed: Decimal, moving: list[Transfer], field: str | None
) -> Refusal:
    message = Phrase(
        "%(needed)s CNY is needed, but %(participant)s has %(balance)s CNY in “%(account)s”.",
        needed=f"{needed:,.2f}",
        participant=side[0],
        balance=f"{balance:,.2f}",
        account=as_phrase(side[1].label),
    )
    working = next((transfer.working for transfer in moving if transfer.source == side), None)
    return Refusal(message, field=field, citation=working.citation if working else None)


def _entry(actor: Actor, transfer: Transfer, accounts: dict[Side, Account]) -> Entry:
    source, target = (
        (transfer.source, transfer.target) if transfer.amount > 0 else (transfer.target, transfer.source)
    )
    return Entry(
        **about(transfer.subject) if transfer.subject else {},
        day=actor.day,
        user=actor.user,
        source=accounts[source],
        target=accounts[target],
        amount=abs(transfer.amount),
        memo=as_phrase(transfer.memo),
        working=transfer.working,
        charge=transfer.charge,
        effect=transfer.effect,
    )
