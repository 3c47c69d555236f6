"""The four amounts of a pickup, each from the parcels that earn it."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby

from rulebook.numbers import percent_of, to_fen
from rulebook.pickup.parcels import Outcome, Parcel
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from rulebook.working import Working

Input = tuple[Phrase, object]


def total(parcels: Iterable[Parcel]) -> Decimal:
    return sum((parcel.quantity for parcel in parcels), Decimal(0))


def with_outcome(parcels: Iterable[Parcel], outcome: Outcome) -> list[Parcel]:
    return [parcel for parcel in parcels if parcel.outcome is outcome]


def late_fee(book: Rulebook, parcels: Sequence[Parcel], as_of: date) -> Working[Decimal]:
    rule = book.require_factory().late_fee
    late = [parcel for parcel in with_outcome(parcels, Outcome.LATE_FEE) if parcel.days_late]
    unit_days = sum((parcel.quantity * parcel.days_late for parcel in late), Decimal(0))
    inputs = (
        (Phrase("Rate (CNY/%(unit)s a day)", unit=book.unit), rule.rate),
        *(_late_row(book, parcel, as_of) for parcel in late),
        (Phrase("Total (%(unit)s × days)", unit=book.unit), unit_days),
    )
    return Working(
        to_fen(rule.rate * unit_days), Phrase("Rate × quantity × days late"), inputs, book.cite(rule)
    )


def lapse_fee(book: Rulebook, parcels: Sequence[Parcel], window_end: date) -> Working[Decimal]:
    rule = book.require_factory().lapse
    quantity = total(with_outcome(parcels, Outcome.LAPSED))
    inputs = (
        (Phrase("Rate (CNY/%(unit)s)", unit=book.unit), rule.rate),
        (Phrase("Last day of the window"), window_end),
        (Phrase("Quantity lapsed (%(unit)s)", unit=book.unit), quantity),
    )
    formula = Phrase("Rate × quantity, if the owner has not come by the end of the window")
    return Working(to_fen(rule.rate * quantity), formula, inputs, book.cite(rule))


def compensation(book: Rulebook, parcels: Sequence[Parcel]) -> Working[Decimal]:
    rule = book.require_factory().compensation
    missed = with_outcome(parcels, Outcome.COMPENSATED)
    inputs = (
        (Phrase("Rate (CNY/%(unit)s)", unit=book.unit), rule.rate),
        *_rows_by_due_day(book, missed),
        (Phrase("Quantity compensated (%(unit)s)", unit=book.unit), total(missed)),
    )
    formula = Phrase("Rate × quantity that missed its day in the plan")
    return Working(to_fen(rule.rate * total(missed)), formula, inputs, book.cite(rule))


def termination_refund(
    book: Rulebook, parcels: Sequence[Parcel], price: Decimal | None, contract: str, price_day: date
) -> Working[Decimal | None]:
    rule = book.require_factory().termination
    ended = with_outcome(parcels, Outcome.TERMINATED)
    quantity = total(ended)
    inputs: list[Input] = [
        *_rows_by_due_day(book, ended),
        (Phrase("Quantity terminated (%(unit)s)", unit=book.unit), quantity),
    ]
    amount: Decimal | None = to_fen(Decimal(0))
    if ended:
        label = Phrase("Settlement price of %(contract)s on %(day)s", contract=contract, day=price_day)
        inputs.append((label, Phrase("not yet known") if price is None else price))
        amount = None if price is None else to_fen(percent_of(price * quantity, rule.percent))
    formula = Phrase("Settlement price × quantity terminated × %(percent)s%%", percent=rule.percent)
    return Working(amount, formula, tuple(inputs), book.cite(rule))


def _late_row(book: Rulebook, parcel: Parcel, as_of: date) -> Input:
    if parcel.shipped_on is None:
        label = Phrase("Due %(due)s, still waiting on %(day)s", due=parcel.due_on, day=as_of)
    else:
        label = Phrase("Due %(due)s, taken on %(day)s", due=parcel.due_on, day=parcel.shipped_on)
    return label, Phrase(
        "%(quantity)s %(unit)s × %(days)s d", quantity=parcel.quantity, unit=book.unit, days=parcel.days_late
    )


def _rows_by_due_day(book: Rulebook, parcels: Sequence[Parcel]) -> list[Input]:
    return [
        (Phrase("Due %(due)s (%(unit)s)", due=due_on, unit=book.unit), total(same_day))
        for due_on, same_day in groupby(parcels, key=lambda parcel: parcel.due_on)
    ]
