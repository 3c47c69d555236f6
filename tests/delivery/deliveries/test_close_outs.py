from collections import Counter
from decimal import Decimal
from itertools import pairwise

import pytest
from django.core.files.base import ContentFile
from hypothesis import given
from hypothesis import strategies as st

from delivery.deliveries.allocation import Buyer, Offer, Place
from delivery.deliveries.odd_lots import OddLots, allocate_and_close_out
from exchange.ledger.models import Charge
from exchange.participants.importing import import_participants
from exchange.participants.models import Participant
from tests.delivery.deliveries.test_deliveries import charged, finish, opened, side
from tests.delivery.desk.test_desk import found, hold
from tests.support.channels import Refused
from tests.support.disputes import deadlines
from tests.support.warrants import standing, stock


def test_a_natural_person_is_told_and_defaults_and_the_seller_keeps_its_tin(portal, world):
    Participant.objects.filter(code="C002").update(natural_person=True)
    warrants, delivery = stock(world, "SN"), opened(world, "sn2605", 250_000, "05-19", C001=-2, C002=2)
    buyer = side(delivery, "C002")
    for actor in (world.owner2, world.exchange):
        assert any("closed out undelivered, in default: C002 is a" in one for one in world.notices(actor))
    assert "R21" in portal.read("owner2", buyer)["close_out"]
    assert deadlines(portal, "owner2", buyer) == []
    with pytest.raises(Refused, match="natural person"):
        portal.do("owner2", buyer, "prefer", first="DEPOT")
    finish(world, delivery, warrants)
    assert (charged(), standing(warrants)) == ([("C002", "owner", 100_000)], [("C001", "live", "")])


def test_a_wrong_register_is_put_right_before_the_commit(world):
    def register(answer):
        content = f"code,name,role,handles invoices\nC002,示例乙,owner,{answer}\n".encode()
        import_participants(world.exchange, files=[ContentFile(content, "parties.csv")])

    register("no")
    warrants, delivery = stock(world, count=2), opened(world)
    register("yes")
    assert "To do by 2026-05-18: State your preferred facilities" in world.notices(world.owner2)
    finish(world, delivery, warrants)
    assert (charged(), side(delivery, "C002").delivered) == ([], 2)


def test_odd_lots_pay_the_side_that_was_ready_and_follow_corrections(api, world):
    warrants, delivery = stock(world, count=2), opened(world, day="05-19", C001=-10, C002=7, M001=3)
    assert "so 2 cannot be delivered" in api.read("owner2", side(delivery, "C002"))["close_out"]
    finish(world, delivery, warrants)
    assert charged() == [("C002", "owner", 160_000), ("M001", "owner", 240_000)]
    assert standing(warrants, "holder__code") == [("C002",), ("C001",)]
    statement = api.read("owner2", side(delivery, "C002"))
    assert (statement["state"], statement["delivered"], statement["odd_lots_defaulted"]) == (
        "defaulted",
        1,
        2,
    )
    charge = Charge.objects.get(payer__code="C002")
    with pytest.raises(Refused, match="Only 2 odd lots"):
        api.do("exchange", charge, "correct-default", count=3, reason="示例")
    api.do("exchange", charge, "correct-default", count=0, reason="示例")
    api.do("exchange", delivery, "correct-price", price=40000, reason="示例")
    assert world.charges(delivery) == {"delivery_default": 120_000}
    assert side(delivery, "C002").state == "completed"


def test_odd_lots_on_both_sides_are_fined_but_not_before_the_last_day(api, world):
    warrants, delivery = stock(world), opened(world, C001=-7, C002=7)
    api.do("owner", side(delivery, "C001"), "tender", warrants=[warrants[0].number])
    proposal = api.do("exchange", delivery, "propose")
    assert [row["odd_lots"] for row in api.read("exchange", proposal)["defaults"]] == [2, 2]
    with pytest.raises(Refused, match="Nobody is in default before"):
        api.do("exchange", proposal, "commit")
    world.go_to("05-19", day_end=False)
    api.do("exchange", proposal, "commit")
    assert charged() == [("C001", "exchange", 40_000), ("C002", "exchange", 40_000)]


@given(st.lists(st.integers(1, 23), min_size=1, max_size=4), st.data())
def test_every_lot_is_delivered_or_in_default_or_compensated(shorts, data):
    total, size = sum(shorts), 5
    cuts = sorted({0, total, *data.draw(st.lists(st.integers(0, total), max_size=3))})
    short = {f"S{n}": lots for n, lots in enumerate(shorts)}
    long = {f"B{n}": high - low for n, (low, high) in enumerate(pairwise(cuts))}
    offers = [
        Offer(code, f"{code}-{n}", Place("A", "A"), Decimal(1))
        for code, lots in short.items()
        for n in range(data.draw(st.integers(0, lots // size)))
    ]
    result = allocate_and_close_out(
        OddLots(size, *({code: lots % size for code, lots in held.items()} for held in (short, long))),
        {code: lots // size for code, lots in short.items()},
        offers,
        [Buyer(code, lots // size, "M") for code, lots in long.items()],
        {"M": Decimal(data.draw(st.integers(0, 12)))},
        Decimal(1),
    )
    accounted, mutual = Counter(), Counter()
    for buyer, taken in result.taken.items():
        for offer in taken:
            accounted.update({buyer: size, offer.seller: size})
    for one in result.defaults:
        lots = one.count * size + one.odd_lots
        accounted[one.party] += lots
        (accounted if one.injured else mutual)[one.injured or one.party[0]] += lots
    assert accounted == short | long
    assert mutual["S"] == mutual["B"]


def test_the_desk_finds_odd_lots_in_the_net_position_with_its_hedges(api, world):
    hold(
        api, "cu2605,C001,general,0,10", "cu2605,C001,hedge,3,0", "cu2605,C002,hedge,5,0", "cu2612,C002,,1,0"
    )
    assert found(api, "odd_lots") == [("warning", "C001", 7, 5), ("note", "C002", 1, 5)]


def test_holders_and_their_members_are_warned_once_as_the_day_nears(api, world):
    Participant.objects.filter(code="C002").update(natural_person=True)
    hold(api, "cu2605,C001,hedge,0,7", "sn2606,C002,,2,0")

    def warnings(actor):
        return [one[:6] for one in world.notices(actor) if "R21" in one]

    world.go_to("05-25")
    assert (warnings(world.owner), warnings(world.owner2)) == (["cu2605"], [])
    world.go_to("05-27")
    assert (warnings(world.owner2), warnings(world.member)) == (["sn2606"], ["cu2605", "sn2606"])
    assert "by the close of 2026-06-08" in world.notices(world.owner2)[-1]
