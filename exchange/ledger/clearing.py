"""Paying a charge out of one settlement reserve and into another."""

from collections.abc import Callable
from decimal import Decimal

from django.db.models import Sum

from exchange.ledger.charges import enter_payment
from exchange.ledger.models import ZERO, Account, Charge, Entry, Purse
from exchange.ledger.posting import Side, Transfer, post
from exchange.notices.services import notify
from exchange.participants.models import the_exchange
from rulebook.text import Phrase
from toolkit.actors import Actor
from toolkit.db.locking import lock
from toolkit.db.records import about
from toolkit.wording import Text

ROUTES: dict[str, Callable[[Charge], tuple[Side, Side]]] = {}
"""By kind of charge, the accounts that pay and are paid, where they are not the two sides' own reserves."""


def route_of(charge: Charge) -> tuple[Side, Side]:
    if paid_through_reserves(charge):
        return _route_taken(charge)
    if route := ROUTES.get(charge.kind):
        return route(charge)
    return (charge.payer, Purse.RESERVE), (charge.payee, Purse.RESERVE)


def _route_taken(charge: Charge) -> tuple[Side, Side]:
    """Money goes back where it came from, though a side may have changed its member since."""
    counted, paid_in, paid_out = Entry.objects.filter(**about(charge)).order_by("-pk")[:3]
    giver, taker = ((one.participant, Purse(one.kind)) for one in (paid_out.source, paid_in.target))
    return (giver, taker) if counted.source.kind == Purse.RECEIVABLE else (taker, giver)


def funds_in(side: Side) -> Decimal:
    """The account stays locked, so they are still there to take."""
    found = lock(Account.objects.filter(participant=side[0], kind=side[1]))
    return found[0].balance if found else ZERO


def paid_through_reserves(charge: Charge) -> Decimal:
    """Net of what went back. Such a payment is an entry on the charge that is also about the charge."""
    entries = Entry.objects.filter(**about(charge), charge=charge, effect=Entry.Effect.PAYMENT)
    totals = dict(entries.values_list("source__kind").annotate(Sum("amount")).order_by())
    return Decimal(totals.get(Purse.RECEIVABLE, ZERO) - totals.get(Purse.PAYABLE, ZERO))


def within_reach(charge: Charge) -> Decimal:
    """How much of what is outstanding, either way, the debtor's account can pay."""
    paying, paid = route_of(charge)
    side, owed = paid if charge.outstanding < 0 else paying, abs(charge.outstanding)
    return min(owed, funds_in(side)) if side[1] == Purse.RESERVE else owed


def pay_through_reserves(actor: Actor, charge: Charge, amount: Decimal, memo: Text) -> None:
    """On a locked charge. A negative amount goes back to the payer."""
    route, clearing = route_of(charge), (the_exchange(), Purse.HELD)
    source, target = route if amount > 0 else route[::-1]
    # In two steps, as payment for goods is: both sides may have one member.
    post(actor, [Transfer(source, clearing, abs(amount), memo, charge, charge.working)], field="amount")
    post(actor, [Transfer(clearing, target, abs(amount), memo, charge, charge.working)])
    enter_payment(actor, charge, amount, memo, subject=charge)
    _tell_former_members(charge, {source: -abs(amount), target: abs(amount)})


def _tell_former_members(charge: Charge, changes: dict[Side, Decimal]) -> None:
    """They no longer hear what their clients hear."""
    hearing = {key for side in (charge.payer, charge.payee) for key in (side.pk, side.member_id)}
    for (holder, purse), change in changes.items():
        if holder.pk not in hearing and len(changes) > 1:
            text = Phrase(
                "Your reserve changed by %(amount)s CNY under %(charge)s, which concerns a former client.",
                amount=f"{change:+,.2f}",
                charge=charge,
            )
            notify([holder.pk], Account.objects.get(participant=holder, kind=purse), text)


def clear_what_can_be(actor: Actor, charge: Charge) -> None:
    """As far as the reserve goes. What was paid directly is not given back this way."""
    amount = within_reach(charge)
    if charge.outstanding < 0:
        amount = -min(amount, max(ZERO, paid_through_reserves(charge)))
    if amount:
        pay_through_reserves(
            actor, charge, amount, Phrase("Paid through the reserves, %(charge)s", charge=charge)
        )
