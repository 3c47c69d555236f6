"""What a freeze changes in the assessment of a plan (R24)."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from exchange.calendar.current import calendar
from rulebook.pickup import Assessment, Outcome, Parcel, PickupFacts, assess, charges
from rulebook.schema import Rulebook
from toolkit.clock import DAY


def in_a_longer_window(
    book: Rulebook, facts: PickupFacts, as_of: date, usual: Assessment, days: int
) -> Assessment:
    """A refund keeps the price of the usual window."""
    rules = book.require_factory()
    window = rules.window.model_copy(update={"days": rules.window.days + days})
    longer = book.model_copy(update={"factory": rules.model_copy(update={"window": window})})
    found = assess(longer, calendar(), facts, as_of)
    contract, day = usual.price_contract, usual.price_day
    refund = charges.termination_refund(book, found.parcels, facts.price, contract, day)
    return replace(found, termination_refund=refund, price_contract=contract, price_day=day)


def compensating_what_was_late(book: Rulebook, found: Assessment, frozen_on: date) -> Assessment:
    """Late goods earn it as they ship, which under this plan they now never can."""
    parcels = tuple(
        replace(one, outcome=Outcome.COMPENSATED)
        if one.outcome is Outcome.AWAITED and one.due_on < frozen_on
        else one
        for one in found.parcels
    )
    return replace(found, parcels=parcels, compensation=charges.compensation(book, parcels))


def without_fees_while_barred(
    book: Rulebook, found: Assessment, as_of: date, barred: Sequence[Any]
) -> Assessment:
    spans = [
        (date.fromisoformat(first), date.fromisoformat(last) if last else as_of) for first, last in barred
    ]

    def excused(parcel: Parcel) -> Parcel:
        late = (parcel.due_on + count * DAY for count in range(1, parcel.days_late + 1))
        return replace(parcel, days_late=sum(not any(a <= day <= b for a, b in spans) for day in late))

    parcels = tuple(excused(one) if one.outcome is Outcome.LATE_FEE else one for one in found.parcels)
    return replace(found, parcels=parcels, late_fee=charges.late_fee(book, parcels, as_of))
