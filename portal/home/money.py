"""What a participant owes, is owed, and has in reserve."""

from dataclasses import dataclass
from decimal import Decimal
from urllib.parse import urlencode

from django.db.models import Q, Sum
from django.urls import reverse
from django.utils.translation import gettext as _

from exchange.ledger.models import ZERO, Account, Charge, Purse
from exchange.participants.access import Role
from toolkit.actors import Actor


@dataclass(frozen=True)
class Figure:
    label: str
    amount: Decimal
    url: str
    overdue: Decimal = ZERO


def money(actor: Actor) -> list[Figure]:
    """Owed and owing are always given, and the rest only where there is any."""
    code = actor.user.participant.code
    unpaid, overpaid = Charge.State.UNPAID, Charge.State.OVERPAID
    pays, is_paid = Q(payer=actor.party_id), Q(payee=actor.party_id)
    owed = [
        _outstanding(actor, _("You owe"), pays, state=unpaid, payer=code),
        _outstanding(actor, _("Owed to you"), is_paid, state=unpaid, payee=code),
    ]
    others = [
        _outstanding(actor, _("Overpaid by you"), pays, state=overpaid, payer=code),
        _outstanding(actor, _("Overpaid to you"), is_paid, state=overpaid, payee=code),
    ]
    if actor.role == Role.MEMBER:
        others.append(
            _outstanding(actor, _("Your clients owe"), Q(payer__member=actor.party_id), state=unpaid)
        )
    others += [
        Figure(account.get_kind_display(), account.balance, account.get_absolute_url())
        for account in Account.objects.filter(
            participant=actor.party_id, kind__in=(Purse.RESERVE, Purse.HELD)
        )
    ]
    return [*owed, *(figure for figure in others if figure.amount)]


def _outstanding(actor: Actor, label: str, whose: Q, **query: str) -> Figure:
    late = Q(due_on__lt=actor.day, state=Charge.State.UNPAID)
    sums = Charge.objects.filter(whose, state=query["state"]).aggregate(
        charged=Sum("amount", default=ZERO),
        settled=Sum("paid", default=ZERO),
        late_charged=Sum("amount", filter=late, default=ZERO),
        late_settled=Sum("paid", filter=late, default=ZERO),
    )
    return Figure(
        label,
        abs(sums["charged"] - sums["settled"]),
        f"{reverse('charges:list')}?{urlencode(query)}",
        sums["late_charged"] - sums["late_settled"],
    )
