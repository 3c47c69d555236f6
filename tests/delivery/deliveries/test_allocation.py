from collections import Counter
from decimal import Decimal

from hypothesis import given, settings
from hypothesis import strategies as st

from delivery.deliveries.allocation import Buyer, Default, Offer, Place, allocate

PLACES = A, B, C = Place("A", "north"), Place("B", "south"), Place("C", "south")
PAR = Decimal(100)
RICH = {"M": Decimal(10**6)}


def offers(*places, old=0):
    return [Offer("S", f"W{n}", place, PAR, n < old) for n, place in enumerate(places)]


def test_earlier_intentions_get_their_facility_and_later_ones_its_region():
    buyers = [Buyer(code, 1, "M", (C,)) for code in "ZYX"]
    taken = allocate({"S": 3}, offers(A, B, C), buyers, RICH, PAR).taken
    assert [taken[code][0].place for code in "ZYX"] == [C, B, A]


def test_old_warrants_are_shared_pro_rata_whatever_the_preference():
    buyers = [Buyer("X", 4, "M", (B,)), Buyer("Y", 2, "M")]
    taken = allocate({"S": 6}, offers(A, A, A, B, B, B, old=3), buyers, RICH, PAR).taken
    assert [sum(offer.old for offer in taken[code]) for code in "XY"] == [2, 1]


def test_missing_warrants_are_set_against_missing_money():
    result = allocate({"S": 4}, offers(A), [Buyer("X", 4, "M")], {"M": 3 * PAR}, PAR)
    assert result.defaults == [Default("S", 1, None), Default("S", 2, "X"), Default("X", 1, None)]


@st.composite
def markets(draw):
    buyers = [
        Buyer(
            f"B{n}",
            count,
            draw(st.sampled_from("MN")),
            tuple(draw(st.lists(st.sampled_from(PLACES), unique=True))),
            draw(st.integers(0, 9)) == 0,
        )
        for n, count in enumerate(draw(st.lists(st.integers(1, 6), min_size=1, max_size=5)))
    ]
    owing = [draw(st.sampled_from("STU")) for _ in range(sum(buyer.count for buyer in buyers))]
    tendered = [
        Offer(
            seller,
            f"W{n}",
            draw(st.sampled_from(PLACES)),
            PAR + draw(st.integers(-20, 20)),
            draw(st.booleans()),
        )
        for n, seller in enumerate(owing)
        if draw(st.integers(0, 4))
    ]
    return Counter(owing), tendered, buyers, {purse: Decimal(draw(st.integers(0, 2500))) for purse in "MN"}


@settings(max_examples=150, deadline=None)
@given(markets())
def test_every_warrant_due_is_delivered_or_answered_for_within_the_reserves(market):
    sellers, tendered, buyers, funds = market
    result = allocate(*market, PAR)
    assert result == allocate(dict(reversed(sellers.items())), tendered[::-1], buyers, funds, PAR)
    sold = [offer for some in result.taken.values() for offer in some]
    assert len(set(sold)) == len(sold)
    assert set(sold) <= set(tendered)
    accounted = Counter(offer.seller for offer in sold) + Counter(
        {k: len(v) for k, v in result.taken.items()}
    )
    for default in result.defaults:
        assert default.count > 0
        accounted.update(dict.fromkeys(filter(None, (default.party, default.injured)), default.count))
    assert accounted == sellers + Counter({buyer.code: buyer.count for buyer in buyers})
    for seller, count in sellers.items():
        short = count - sum(offer.seller == seller for offer in tendered)
        assert sum(default.count for default in result.defaults if default.party == seller) == short
    for purse, balance in funds.items():
        assert sum(o.cost for b in buyers if b.purse == purse for o in result.taken[b.code]) <= balance
    assert not any(result.taken[buyer.code] for buyer in buyers if buyer.barred)
