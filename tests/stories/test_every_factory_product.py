"""Lateness, lapse, short shipment and termination. The figures are worked out from the rulebooks."""

from decimal import Decimal

import pytest

from receipts.pickups.attendance import check_in, terminate
from tests.support.pickups import P, agree, close_nights, over_shorts, send, skip_to
from toolkit.clock import DAY

# Each pickup is one warrant, due on 8 June. Prices are 4,000 CNY. The late owner comes two days late.
# product, tonnes, window, late fee, lapse fee, compensation and refund for half, a short weight, its sum
CASES = [
    ("RB", 300, 15, 1200, 10500, 7500, 780000, "297", 12000),
    ("WR", 300, 15, 1200, 10500, 7500, 780000, "291", 36000),
    ("HC", 300, 15, 1200, 10500, 7500, 780000, "285", 60000),
    ("SS", 60, 15, 240, 2100, 1500, 156000, "57", 12000),
    ("AO", 300, 15, 1200, 10500, 7500, 720000, "297", 12000),
    ("BU", 10, 7, 100, 350, 250, 24000, "9.7", 1160),  # 10 × 0.999 − 9.7 = 0.29 t
    ("BR", 10, 15, 60, 350, 250, 24000, "10", 0),  # domestic rubber has no over-short
    ("SP", 20, 25, 80, 700, 500, 48000, "19", 4000),
    ("OP", 40, 25, 160, 1400, 1000, 96000, "39.4", 2400),
]


@pytest.mark.parametrize("case", CASES, ids=[case[0] for case in CASES])
def test_late_lapsed_short_and_terminated(world, case):
    product, tonnes, window, late_fee, lapse_fee, compensation, refund, weight, shortage = case
    late, absent, slow, failing = (agree(world, product, [1]) for _ in range(4))
    half = Decimal(tonnes) / 2

    skip_to(world, 0)
    check_in(world.owner, slow)
    send(world, slow, 0, half)
    send(world, failing, 0, half)
    terminate(world.owner, failing)
    skip_to(world, 2)
    send(world, slow, 2, half)
    send(world, late, 2, weight)
    world.publish_price(f"{product.lower()}2606", "06-09", 4000)
    assert over_shorts(world.factory) == ([shortage] if shortage else [])

    skip_to(world, window)
    assert (close_nights(absent).state, close_nights(failing).state) == ("confirmed", "confirmed")
    skip_to(world, window + 1)
    contract = close_nights(failing).awaited_price
    assert contract == product.lower() + ("2606" if product == "BU" else "2607")
    world.publish_price(contract, P + window * DAY, 4000)

    assert [(close_nights(one).state, world.charges(one)) for one in (late, absent, slow, failing)] == [
        ("completed", {"late_fee": late_fee}),
        ("lapsed", {"lapse_fee": lapse_fee}),
        ("completed", {"compensation": compensation}),
        ("terminated", {"termination_refund": refund}),
    ]
    states = [one.items.get().warrant.state for one in (late, absent, slow, failing)]
    assert states == ["cancelled", "live" if product == "SS" else "cancelled", "cancelled", "cancelled"]
