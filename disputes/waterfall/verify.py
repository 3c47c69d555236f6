from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from django.db.models import Sum

from disputes.waterfall.models import Payout, Waterfall
from exchange.ledger.models import Entry, Purse
from exchange.participants.access import Role
from rulebook.text import Phrase
from toolkit.actions.hooks import verifier
from warehouses.guarantees.models import Guarantee


@verifier
def guarantees_match_their_draws() -> Iterator[Phrase]:
    drawn = dict(Payout.objects.values_list("guarantee").annotate(Sum("amount")))
    for pk, number, stored in Guarantee.objects.values_list("pk", "number", "drawn"):
        if stored != drawn.get(pk, 0):
            yield Phrase("Guarantee %(guarantee)s does not match its draws.", guarantee=number)


@verifier
def claims_match_the_ledger() -> Iterator[Phrase]:
    drawn: dict[str, Decimal] = defaultdict(Decimal)
    advanced: dict[str, Decimal] = defaultdict(Decimal)
    cash = Entry.objects.filter(subject_type=Waterfall._meta.label_lower, effect="")
    for side, sign in (("source", 1), ("target", -1)):
        rows = cash.values_list("subject_key", f"{side}__kind", f"{side}__participant__role", "amount")
        for key, purse, role, amount in rows:
            if purse == Purse.GUARANTEE:
                drawn[key] += sign * amount
            elif role == Role.EXCHANGE:
                advanced[key] += sign * amount
    paid_out = dict(Payout.objects.values_list("waterfall").annotate(Sum("amount")))
    for claim in Waterfall.objects.select_related("charge", "recovery"):
        if not (
            claim.drawn == drawn[claim.key]
            and claim.advanced == advanced[claim.key] == (claim.recovery.amount if claim.recovery else 0)
            and claim.drawn + claim.advanced == paid_out.get(claim.pk, 0) <= claim.charge.paid
        ):
            yield Phrase("Payment claim %(claim)s does not match its entries.", claim=claim.key)
