"""Everything that follows from a pickup's facts, as one day ends."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from rulebook.calendar import Calendar, require_supported
from rulebook.contracts import nearest_contract
from rulebook.fields import refusals_about
from rulebook.pickup import charges
from rulebook.pickup.facts import PickupFacts
from rulebook.pickup.parcels import Blame, Outcome, Parcel, Standing, split
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from rulebook.working import Working


@dataclass(frozen=True)
class Assessment:
    late_fee: Working[Decimal]
    lapse_fee: Working[Decimal]
    compensation: Working[Decimal]
    # None while goods are terminated and their price is unknown.
    termination_refund: Working[Decimal | None]
    lapsed: bool
    # Whether a lapse cancels this product's warrants, lapsed or not.
    lapse_cancels: bool
    window_end: date
    price_day: date
    price_contract: str
    # What a termination would end if nothing more shipped. Fixed once the window has closed.
    terminable: Decimal
    terminated: Decimal
    # The plan less the shipments, including anything terminated or lapsed.
    unshipped: Decimal
    # The part of `unshipped` that is neither.
    outstanding: Decimal
    # Whether time alone, with no new fact, will change an amount.
    accruing: bool
    parcels: tuple[Parcel, ...]


def window_end(book: Rulebook, pickup_day: date) -> Working[date]:
    rule = book.require_factory().window
    with refusals_about("pickup_day"):
        end = require_supported(require_supported(pickup_day) + timedelta(days=rule.days))
    formula = Phrase("Pickup day + %(days)s days", days=rule.days)
    return Working(end, formula, ((Phrase("Pickup day"), pickup_day),), book.cite(rule))


def assess(book: Rulebook, calendar: Calendar, facts: PickupFacts, as_of: date) -> Assessment:
    """The pickup at the end of `as_of`. Facts dated later are ignored."""
    rules = book.require_factory()
    facts = facts.known_on(require_supported(as_of, "as_of"))
    facts.check()
    with refusals_about("plan"):
        end = window_end(book, facts.pickup_day).value
        price_day = calendar.trading_day_on_or_before(end)
        contract = nearest_contract(book.code, price_day, calendar).code
    standing = Standing.of(rules, facts, end, as_of)
    parcels = split(standing)
    waiting = [parcel for parcel in parcels if parcel.shipped_on is None]
    outstanding = [parcel for parcel in waiting if parcel.outcome not in (Outcome.LAPSED, Outcome.TERMINATED)]
    return Assessment(
        late_fee=charges.late_fee(book, parcels, as_of),
        lapse_fee=charges.lapse_fee(book, parcels, end),
        compensation=charges.compensation(book, parcels),
        termination_refund=charges.termination_refund(book, parcels, facts.price, contract, price_day),
        lapsed=standing.lapsed,
        lapse_cancels=rules.lapse.cancels,
        window_end=end,
        price_day=price_day,
        price_contract=contract,
        terminable=charges.total(
            parcel for parcel in parcels if standing.can_terminate(parcel.due_on, parcel.shipped_on)
        ),
        terminated=charges.total(charges.with_outcome(parcels, Outcome.TERMINATED)),
        unshipped=charges.total(waiting),
        outstanding=charges.total(outstanding),
        accruing=any(_will_accrue(standing, parcel) for parcel in outstanding),
        parcels=parcels,
    )


def _will_accrue(standing: Standing, outstanding: Parcel) -> bool:
    if standing.blame_for(outstanding.due_on) is Blame.OWNER:
        return True
    if standing.started:
        return outstanding.outcome is Outcome.NOT_DUE
    return standing.facts.terminate and standing.can_terminate(outstanding.due_on, None)
