from datetime import date
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from rulebook.catalog import rulebook_for
from rulebook.numbers import pro_rata
from rulebook.reduction import Order, Position, forced_reduction

LOTS = st.integers(0, 200)
MOVES = st.sampled_from([-1, 0, 1, 29, 30, 59, 60, 90]).map(Decimal)


@given(
    st.lists(st.tuples(LOTS, MOVES), max_size=8), st.lists(st.tuples(LOTS, MOVES, st.booleans()), max_size=8)
)
def test_both_sides_add_up_and_nobody_is_closed_past_what_they_hold(losers, gainers):
    orders = [Order(f"o{n}", *row) for n, row in enumerate(losers)]
    positions = [Position(f"p{n}", *row) for n, row in enumerate(gainers)]
    result = forced_reduction(rulebook_for("CU", date(2026, 8, 3)), Decimal(1000), orders, positions)

    served = [order for order in orders if order.loss >= 60]
    in_range = [p for p in positions if (p.gain >= 60 if p.hedge else p.gain > 0)]
    most = min(sum(order.lots for order in served), sum(position.lots for position in in_range))
    for side in (orders, served, positions, in_range):
        assert sum(result.closed[entry.id] for entry in side) == most == result.matched.value
        assert all(0 <= result.closed[entry.id] <= entry.lots for entry in side)
    for number, tier in enumerate(result.tiers):
        assert tier.closed == tier.held or not any(later.closed for later in result.tiers[number + 1 :])


def test_shares_go_by_largest_remainder_then_to_the_earlier_entry():
    assert pro_rata(5, [1, 2, 4]) == [1, 1, 3]
    assert pro_rata(2, [0, 1, 1, 1]) == [0, 1, 1, 0]
