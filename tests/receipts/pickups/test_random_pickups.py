"""Random plans and shipments, through the real services and each pickup's nights."""

from decimal import Decimal

from django.db import transaction
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from exchange.calendar.current import calendar
from exchange.ledger.models import Charge
from receipts.pickups.assessment import assessment_of
from receipts.pickups.attendance import check_in, terminate
from receipts.pickups.models import ShipmentLine
from rulebook.calc import calculate
from rulebook.pickup import Outcome
from tests.support.pickups import P, agree, close_nights, send, skip_to
from tests.support.world import START
from toolkit.clock import DAY

PRICE = 4000
# Tonnes a warrant, window, the contract that prices a termination, and its percentage.
TERMS = {"BU": (10, 7, "bu2606", 120), "RB": (300, 15, "rb2607", 130)}
KINDS = ("late_fee", "lapse_fee", "compensation", "termination_refund")
loads = st.lists(st.tuples(st.integers(0, 7), st.integers(1, 4), st.integers(0, 3)), max_size=4)
"""Each is a day, quarters of a warrant, and the days until it is logged."""


@settings(max_examples=8, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(
    st.sampled_from(list(TERMS)),
    st.lists(st.integers(1, 2), min_size=1, max_size=3),
    loads,
    st.booleans(),
    st.booleans(),
)
@example("RB", [1, 2], [(0, 2, 3), (2, 3, 0)], True, True)
@example("BU", [2, 1], [(1, 3, 0), (0, 2, 3)], True, True)
@example("BU", [1, 1], [(0, 4, 0), (5, 1, 1)], True, True)
def test_every_tonne_counts_once_and_the_charges_equal_the_calculator(
    world, product, plan, loads, on_time, terminates
):
    with transaction.atomic():
        _run(world, product, plan, loads, on_time, terminates and on_time)
        transaction.set_rollback(True)


def _run(world, product, plan, loads, on_time, terminates):
    tonnes, window, contract, percent = TERMS[product]
    world.go_to(START, day_end=False)
    pickup = agree(world, product, plan)
    skip_to(world, 0)
    if on_time:
        check_in(world.owner, pickup)
    if terminates:
        terminate(world.owner, pickup)
    shipped, left = {}, pickup.quantity
    for day, quarters, delay in sorted(loads, key=lambda load: load[0] + load[2]):
        if quantity := min(Decimal(tonnes) * quarters / 4, left):
            skip_to(world, min(day + delay, window))
            send(world, pickup, day, quantity)
            shipped[str(P + day * DAY)] = shipped.get(str(P + day * DAY), 0) + quantity
            left -= quantity
    skip_to(world, window)
    end = P + window * DAY
    world.publish_price(contract, end, PRICE)
    skip_to(world, window + 2)
    pickup = close_nights(pickup)

    inputs = {
        "product": product,
        "plan": {str(P + n * DAY): count * tonnes for n, count in enumerate(plan)},
        "shipments": shipped,
        "arrived_on": str(P) if on_time else None,
        "terminate": terminates,
        "price": PRICE,
        "as_of": str(end + DAY),
    }
    expected = calculate("pickup", inputs, calendar())
    posted = dict(Charge.objects.filter(subject_key=pickup.key).values_list("kind", "amount"))
    assert {kind: posted.get(kind, 0) for kind in KINDS} == {kind: Decimal(expected[kind]) for kind in KINDS}

    items = list(pickup.items.select_related("warrant"))
    terminated = sum(item.terminated for item in items)
    lapsed = sum(item.remaining for item in items if item.ending == "lapsed")
    waiting = sum(item.remaining for item in items if item.warrant.state == "live")
    carried = sum(line.quantity for line in ShipmentLine.objects.all())
    assert carried == sum(shipped.values()) == sum(item.shipped for item in items)
    assert carried + terminated + lapsed + waiting == sum(plan) * tonnes

    # Compensation is paid on goods that left late (for bitumen, on any that missed); a refund, on the rest.
    parcels = assessment_of(world.exchange, pickup, end + DAY).parcels
    assert sum(parcel.quantity for parcel in parcels) == sum(plan) * tonnes
    assert posted.get("termination_refund", 0) == terminated * PRICE * percent / Decimal(100)
    assert not any(parcel.shipped_on for parcel in parcels if parcel.outcome is Outcome.TERMINATED)
    assert not terminated or posted.get("compensation", 0) <= 50 * carried
