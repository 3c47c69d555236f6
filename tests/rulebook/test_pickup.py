from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.calendar import Calendar
from rulebook.catalog import product_codes, rulebook_for
from rulebook.pickup import Blame, Outcome, PickupFacts, assess
from rulebook.working import Working

PICKUP_DAY = date(2026, 6, 1)
BOOKS = {code: book for code in product_codes() if (book := rulebook_for(code, PICKUP_DAY)).factory}
PRICE = Decimal(3000)
thorough = settings(max_examples=300, deadline=None)


def day(offset):
    return PICKUP_DAY + timedelta(days=offset)


def amounts(result):
    charges = (result.late_fee, result.lapse_fee, result.compensation, result.termination_refund)
    return tuple(charge.value for charge in charges)


def tonnes(result, *outcomes):
    return sum(parcel.quantity for parcel in result.parcels if parcel.outcome in outcomes)


books = st.sampled_from(list(BOOKS)).map(BOOKS.get)
days = (st.integers(-2, 35) | st.sampled_from([0, 1, 7, 8, 15, 16, 25, 26])).map(day)
quantities = st.integers(1, 6).map(Decimal)


@st.composite
def pickups(draw):
    later = draw(st.dictionaries(days.filter(lambda due: due > PICKUP_DAY), quantities, max_size=5))
    plan = {PICKUP_DAY: draw(quantities), **later}
    shipments, left = {}, sum(plan.values())
    for shipped_on, quantity in draw(st.dictionaries(days, quantities, max_size=6)).items():
        shipments[shipped_on] = min(quantity, left)
        left -= shipments[shipped_on]
    arrived_on = draw(st.just(PICKUP_DAY) | st.none() | days)
    fault_days = draw(st.frozensets(st.sampled_from(sorted(plan)), max_size=2))
    return PickupFacts(plan, shipments, arrived_on, fault_days, draw(st.booleans()), PRICE)


@thorough
@given(books, pickups(), days)
def test_every_tonne_is_in_exactly_one_parcel(book, facts, as_of):
    result = assess(book, Calendar(), facts, as_of)
    by_due_day, by_ship_day = Counter(), Counter()
    for parcel in result.parcels:
        assert parcel.quantity > 0
        by_due_day[parcel.due_on] += parcel.quantity
        by_ship_day[parcel.shipped_on] += parcel.quantity
    assert by_due_day == facts.plan
    assert by_ship_day.pop(None, 0) == result.unshipped
    assert by_ship_day == {
        on: quantity for on, quantity in facts.shipments.items() if quantity and on <= as_of
    }


def replay(book, facts, as_of):
    """The four amounts by another route: single tonnes, moved and charged one day at a time."""
    rules, end = book.factory, day(book.factory.window.days)
    waiting = sorted(due for due, quantity in facts.plan.items() for _ in range(int(quantity)))
    came = on_time = started = False
    late_days, missed, compensated, terminated = 0, 0, 0, 0

    def owners(due):
        return not on_time or due in facts.owner_fault_days

    for today in map(day, range(-2, (as_of - PICKUP_DAY).days + 1)):
        shipped = int(facts.shipments.get(today, 0))
        came = came or shipped > 0 or facts.arrived_on == today
        on_time = on_time or (came and today <= PICKUP_DAY)
        if rules.compensation.factory_must == "start" and today <= end:
            started = started or shipped >= facts.plan[PICKUP_DAY]
        late_days += sum(due < today and owners(due) for due in waiting)
        queue = [due for due in waiting if due == today] + [due for due in waiting if due != today]
        taken, waiting = queue[:shipped], sorted(queue[shipped:])
        compensated += sum(due < today <= end and not owners(due) for due in taken)
        missed += sum(due == today and not owners(due) for due in waiting)
        if today == end and not came:
            return 0, rules.lapse.rate * len(waiting), 0, 0
        if today == end and facts.terminate and not started:
            kept = [due for due in waiting if due > end or owners(due)]
            terminated, waiting = len(waiting) - len(kept), kept
    return (
        rules.late_fee.rate * late_days,
        0,
        rules.compensation.rate * (missed if started else compensated),
        PRICE * terminated * rules.termination.percent / 100,
    )


@settings(max_examples=1000, deadline=None)
@given(books, pickups(), days)
def test_amounts_equal_a_day_by_day_replay(book, facts, as_of):
    assert amounts(assess(book, Calendar(), facts, as_of)) == replay(book, facts, as_of)


@thorough
@given(books, pickups(), days)
def test_no_tonne_earns_both_compensation_and_refund(book, facts, as_of):
    result = assess(book, Calendar(), facts, as_of)
    compensated = result.compensation.value / book.factory.compensation.rate
    refunded = result.termination_refund.value * 100 / book.factory.termination.percent / PRICE
    assert (compensated, refunded) == (
        tonnes(result, Outcome.COMPENSATED),
        tonnes(result, Outcome.TERMINATED),
    )
    assert compensated + refunded <= sum(
        part.quantity for part in result.parcels if part.blame is Blame.FACTORY
    )


@thorough
@given(books, pickups(), days)
def test_accruing_says_whether_time_alone_changes_an_amount(book, facts, as_of):
    now = assess(book, Calendar(), facts, as_of)
    much_later = assess(book, Calendar(), facts.known_on(as_of), day(100))
    assert now.accruing == (amounts(much_later) != amounts(now))


@thorough
@given(books, pickups(), days)
def test_terminable_is_what_a_termination_then_ends(book, facts, as_of):
    terminated = assess(book, Calendar(), replace(facts.known_on(as_of), terminate=True), day(100)).terminated
    assert assess(book, Calendar(), facts, as_of).terminable == terminated


@thorough
@given(books, pickups(), days)
def test_charges_never_fall_unless_a_lapse_replaces_the_daily_fee(book, facts, as_of):
    before = assess(book, Calendar(), facts, as_of)
    after = assess(book, Calendar(), facts, as_of + timedelta(days=1))
    first = 1 if after.lapsed else 0
    assert all(old <= new for old, new in zip(amounts(before)[first:], amounts(after)[first:], strict=True))


def test_a_missing_price_is_never_guessed():
    facts = PickupFacts({PICKUP_DAY: Decimal(300)}, {}, PICKUP_DAY, terminate=True)
    assert assess(BOOKS["RB"], Calendar(), facts, day(14)).termination_refund.value == 0
    result = assess(BOOKS["RB"], Calendar(), facts, day(15))
    assert (result.termination_refund.value, result.terminated, result.outstanding) == (None, 300, 0)


def test_only_stainless_steel_keeps_its_warrants_after_a_lapse():
    facts = PickupFacts({PICKUP_DAY: Decimal(300)}, {}, None)
    results = {code: assess(book, Calendar(), facts, day(25)) for code, book in BOOKS.items()}
    assert [result.lapsed for result in results.values()] == [True] * 9
    assert [code for code, result in results.items() if not result.lapse_cancels] == ["SS"]


def test_the_late_fee_shows_its_rows_and_survives_storage():
    facts = PickupFacts({PICKUP_DAY: Decimal(300)}, {day(3): Decimal("100.5")}, None)
    fee = assess(BOOKS["RB"], Calendar(), facts, day(4)).late_fee
    explained = Working.from_json(fee.to_json()).explain()
    assert [(row["name"], row["value"]) for row in explained["inputs"]] == [
        ("Rate (CNY/t a day)", "2"),
        ("Due 2026-06-01, taken on 2026-06-04", "100.5 t × 3 d"),
        ("Due 2026-06-01, still waiting on 2026-06-05", "199.5 t × 4 d"),
        ("Total (t × days)", "1099.5"),
    ]
    assert (fee.value, explained["articles"]) == (2199, [35])
