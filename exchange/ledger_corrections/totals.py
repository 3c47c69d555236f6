"""Correcting a total that can move between the asking and the agreeing."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from decimal import Decimal

from django.db.models import QuerySet, Sum

from exchange.corrections.inputs import from_json, to_json
from exchange.corrections.models import Correction
from exchange.ledger.models import ZERO, Charge, Entry, Purse
from rulebook.errors import Refusal
from rulebook.text import Phrase

Noted = dict[str, Decimal]
"""A `Total`, as it is kept among a correction's inputs."""


@dataclass(frozen=True)
class Total:
    paid: Decimal
    by_corrections: Decimal
    """The part that corrections of this total have entered."""
    otherwise: Decimal = ZERO
    """The part that a reserve, a guarantee or an advance paid."""


def entered_under(corrections: QuerySet[Correction], charges: Iterable[Charge]) -> Decimal:
    """A payment that a correction enters is about that correction."""
    entries = Entry.objects.filter(
        charge__in=charges,
        subject_type=Correction._meta.label_lower,
        subject_key__in=corrections.values("number"),
    )
    totals = dict(entries.values_list("source__kind").annotate(Sum("amount")).order_by())
    return Decimal(totals.get(Purse.RECEIVABLE, ZERO) - totals.get(Purse.PAYABLE, ZERO))


def note(asked: Correction, **facts: object) -> None:
    """Later calls of the correction's function are given these among its inputs."""
    asked.inputs = to_json(from_json(asked.inputs) | facts)


def change_of_total(
    asked: Correction, now: Total, wanted: Decimal, recorded: Noted | None, field: str
) -> Decimal:
    """What to add to a total that was `recorded` when the correction was asked for, as the first call notes.

    A payment recorded meanwhile stands, and counts towards one said to be missing, which it may well be.
    What was paid otherwise meanwhile cannot be that payment. What was corrected meanwhile is not done twice.
    """
    if recorded is None:
        if wanted == now.paid:
            raise Refusal(Phrase("That is what is recorded."), field=field)
        note(asked, recorded=asdict(now))
    then = Total(**recorded) if recorded else now
    start = then.paid + now.by_corrections - then.by_corrections
    with_payments = now.paid - (now.otherwise - then.otherwise)
    return wanted - start if wanted < start else max(ZERO, wanted - max(start, with_payments))
