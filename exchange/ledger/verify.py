from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from django.db.models import Sum

from exchange.ledger.models import Account, Charge, Entry, Purse
from rulebook.text import Phrase
from toolkit.actions.hooks import verifier


@verifier
def balances_match_the_ledger() -> Iterator[Phrase]:
    received = dict(Entry.objects.values_list("target").annotate(Sum("amount")))
    spent = dict(Entry.objects.values_list("source").annotate(Sum("amount")))
    for account in Account.objects.order_by("code").iterator():
        rebuilt = received.get(account.pk, 0) - spent.get(account.pk, 0)
        if rebuilt != account.balance:
            yield Phrase(
                "Account %(account)s shows %(stored)s, but its entries add up to %(rebuilt)s.",
                account=account.code,
                stored=account.balance,
                rebuilt=rebuilt,
            )


@verifier
def charges_match_the_ledger() -> Iterator[Phrase]:
    owed: dict[tuple[int, str], Decimal] = defaultdict(Decimal)
    entries = Entry.objects.exclude(effect="").values_list("charge", "effect", "source__kind")
    for charge, effect, source, total in entries.annotate(Sum("amount")):
        owed[charge, effect] += total if source == Purse.PAYABLE else -total
    for pk, number, amount, paid in Charge.objects.values_list("pk", "number", "amount", "paid").iterator():
        if (amount, paid) != (owed[pk, Entry.Effect.CHARGE], -owed[pk, Entry.Effect.PAYMENT]):
            yield Phrase("Charge %(charge)s does not match its entries.", charge=number)
