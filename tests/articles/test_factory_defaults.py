"""What each side of a pickup pays when it fails, and how. Each pickup is one warrant, due on 8 June."""

from decimal import Decimal

import pytest
from django.core.files.base import ContentFile

from disputes.waterfall.services import advance, claim_payment, draw, factory_paid, find_unpaid, recover
from exchange.ledger.models import Charge
from receipts.agreements.consent import consent
from receipts.agreements.filed import file_agreement
from receipts.pickups.attendance import check_in, terminate
from receipts.pickups.blame import record_not_our_fault
from receipts.pickups.pages import Pickups
from rulebook.errors import Refusal
from tests.support.articles import shows, shows_each
from tests.support.factories import TONNES, running, under_way
from tests.support.pickups import P, close_nights, send, skip_to
from toolkit.actions.action import WrongState
from toolkit.actors import NotAllowed
from toolkit.clock import DAY
from warehouses.guarantees.models import Guarantee
from warehouses.guarantees.services import dishonour


def state_of_warrant(pickup):
    return pickup.items.get().warrant.state


@shows_each(
    "window, late_fee, lapse_fee, warrant",
    {
        "RB 35 36": (15, 9000, 10500, "cancelled"),
        "WR 35 36": (15, 9000, 10500, "cancelled"),
        "HC 37 38": (15, 9000, 10500, "cancelled"),
        "SS 37 38": (15, 1800, 2100, "live"),
        "AO 35 36": (15, 9000, 10500, "cancelled"),
        "BU 41 42": (7, 350, 350, "cancelled"),
        "BR 36 37": (15, 450, 350, "cancelled"),
        "SP 34 35": (25, 1000, 700, "cancelled"),
        "OP 34 35": (25, 2000, 1400, "cancelled"),
    },
)
def test_an_owner_who_comes_on_the_last_day_or_never(world, product, window, late_fee, lapse_fee, warrant):
    late, absent = running(world, product), running(world, product)
    skip_to(world, window)
    send(world, late, window, TONNES[product])
    assert (late.state, world.charges(late)) == ("completed", {"late_fee": late_fee})
    skip_to(world, window + 1)
    assert (close_nights(absent).state, world.charges(absent)) == ("lapsed", {"lapse_fee": lapse_fee})
    assert state_of_warrant(absent) == warrant


@shows_each(
    "fee, article",
    {
        "RB 35 40": (600, 40),
        "WR 35 40": (600, 40),
        "HC 37 42": (600, 42),
        "SS 37 42": (120, 42),
        "AO 35 40": (600, 40),
        "BU 41 46": (50, 46),
        "BR 36 41": (30, 41),
        "SP 34 39": (40, 39),
        "OP 34 39": (80, 39),
    },
)
def test_a_delay_that_is_not_the_factorys_is_paid_straight_to_it(world, product, fee, article):
    pickup = under_way(world, product)
    check_in(world.owner, pickup)
    skip_to(world, 1)
    record_not_our_fault(world.factory, pickup, day=P, reason="示例")
    send(world, pickup, 1, TONNES[product])
    charge = Charge.objects.get(kind="late_fee")
    assert (charge.amount, charge.payer_id, charge.payee_id) == (
        fee,
        world.owner.party_id,
        world.factory.party_id,
    )
    owed = Pickups.owner_owes.compute(pickup)
    assert (owed.value, owed.citation.articles) == (fee, (article,))
    with pytest.raises(NotAllowed):
        claim_payment(world.factory, charge)


@shows_each(
    "window, compensation, contract, refund",
    {
        "RB 37 38": (15, 15000, "rb2607", 1_560_000),
        "WR 37 38": (15, 15000, "wr2607", 1_560_000),
        "HC 39 40": (15, 15000, "hc2607", 1_560_000),
        "SS 39 40": (15, 3000, "ss2607", 312_000),
        "AO 37 38": (15, 15000, "ao2607", 1_440_000),
        "BU 43 44": (7, 500, "bu2606", 48_000),
        "BR 38 39": (15, 500, "br2607", 48_000),
        "SP 36 37": (25, 1000, "sp2607", 96_000),
        "OP 36 37": (25, 2000, "op2607", 192_000),
    },
)
def test_a_factory_that_ships_on_the_last_day_or_never(
    world, product, window, compensation, contract, refund
):
    slow, terminated, left = pickups = [running(world, product) for _pickup in range(3)]
    skip_to(world, 0)
    for pickup in pickups:
        check_in(world.owner, pickup)
    skip_to(world, window)
    send(world, slow, window, TONNES[product])
    assert world.charges(slow) == {"compensation": compensation}
    terminate(world.owner, terminated)
    skip_to(world, window + 1)
    with pytest.raises(Refusal, match="The last day to decide on termination"):
        terminate(world.owner, left)
    assert (close_nights(left).state, world.charges(left)) == ("stalled", {})
    world.publish_price(contract, P + window * DAY, 4000)
    assert (world.charges(terminated), state_of_warrant(terminated)) == (
        {"termination_refund": refund},
        "cancelled",
    )


@shows_each(
    "ends, charges",
    {"BU 43 44": ("stalled", {"compensation": 1000}), "BR 38 39": ("terminated", {"compensation": 500})},
)
def test_for_bitumen_it_is_enough_to_start(world, product, ends, charges):
    pickup = running(world, product, 2, a_day=1)
    skip_to(world, 0)
    check_in(world.owner, pickup)
    terminate(world.owner, pickup)
    skip_to(world, 3)
    send(world, pickup, 3, 10)
    skip_to(world, 16)
    assert (close_nights(pickup).state, world.charges(pickup)) == (ends, charges)


def a_day_behind(world, product):
    pickup = under_way(world, product)
    check_in(world.owner, pickup)
    skip_to(world, 1)
    send(world, pickup, 1, TONNES[product])
    return pickup


@shows("RB 39", "WR 39", "HC 41", "SS 41", "AO 39", "BU 45", "BR 40", "SP 38", "OP 38")
def test_the_factory_pays_then_its_guarantee_then_the_exchange(world, product):
    a_day_behind(world, product)
    claim = claim_payment(world.owner, Charge.objects.get(kind="compensation"))
    guarantee, rest = Guarantee.objects.get(), Decimal(50 * TONNES[product] - 300)
    factory_paid(world.owner, claim, amount=Decimal(100))
    with pytest.raises(WrongState):
        draw(world.exchange, claim, guarantee=guarantee, amount=Decimal(200))
    find_unpaid(world.exchange, claim, reason="示例")
    with pytest.raises(Refusal, match="Draw on"):
        advance(world.exchange, claim, amount=rest)
    draw(world.exchange, claim, guarantee=guarantee, amount=Decimal(200))
    dishonour(world.exchange, guarantee, reason="示例")
    advance(world.exchange, claim, amount=rest)
    assert (claim.state, Charge.objects.get(kind="compensation").state) == ("recovery", "paid")
    recover(world.exchange, claim, amount=rest)
    assert claim.state == "closed"


@shows("RB 41", "WR 41", "HC 43", "SS 43", "AO 41", "BU 47", "BR 42", "SP 40", "OP 40")
def test_a_filed_agreement_replaces_the_amounts(world, product):
    pickup = a_day_behind(world, product)
    signed = ContentFile("示例协议".encode(), "agreement.txt")
    agreement = file_agreement(
        world.factory, pickup, terms="示例", document=signed, compensation=Decimal(123)
    )
    assert world.charges(pickup) == {"compensation": 50 * TONNES[product]}
    consent(world.owner, agreement)
    assert world.charges(pickup) == {"compensation": 123}
    assert any("filed an agreement" in text for text in world.notices(world.exchange))
