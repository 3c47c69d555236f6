from decimal import Decimal

import pytest
from django.db import transaction

from disputes.waterfall import services
from disputes.waterfall.models import Waterfall
from exchange.ledger.charges import Owed, set_charges
from exchange.ledger.models import Charge, Purse
from portal.demo.stories.factory import agree_pickup
from portal.verification import differences
from rulebook.text import Phrase
from rulebook.working import Working
from tests.support.channels import Refused
from tests.support.disputes import approve, object_to, shipped_rebar
from warehouses.guarantees.models import Guarantee


def owe(world, pickup, amount, kind="compensation"):
    working = Working(Decimal(amount), Phrase("Charge (CNY)"))
    with transaction.atomic():
        return set_charges(world.exchange, [Owed(pickup, kind, world.mill.operator, pickup.owner, working)])[
            0
        ]


def guarantee_of(amount):
    Guarantee.objects.update(amount=Decimal(amount))
    return Guarantee.objects.get()


def test_each_step_in_order_and_in_parts(world, portal):
    charge = owe(world, agree_pickup(world, world.owner, "AO", 1), 1000)
    guarantee = guarantee_of(300)
    for outsider in ("factory", "owner2"):
        with pytest.raises(Refused):
            portal.do(outsider, charge, "claim")
    claim = portal.do("owner", charge, "claim")
    with pytest.raises(Refused, match="already claimed"):
        portal.do("exchange", charge, "claim")
    portal.do("owner", claim, "factory-paid", amount=100)
    with pytest.raises(Refused, match="not possible"):
        portal.do("exchange", claim, "draw", guarantee=guarantee.key, amount=1)
    portal.do("exchange", claim, "find-unpaid", reason="示例")
    portal.do("exchange", claim, "draw", guarantee=guarantee.key, amount=200)
    with pytest.raises(Refused, match="first"):
        portal.do("exchange", claim, "advance", amount=1)
    with pytest.raises(Refused, match=r"Only 100\.00"):
        portal.do("exchange", claim, "draw", guarantee=guarantee.key, amount=101)
    portal.do("exchange", claim, "draw", guarantee=guarantee.key, amount=100)
    for step, amount, state in (
        ("advance", 250, "advance"),
        ("advance", 350, "recovery"),
        ("recover", 1, "recovery"),
        ("recover", 599, "closed"),
    ):
        portal.do("exchange", claim, step, amount=amount)
        assert Waterfall.objects.get().state == state
    assert world.balance(world.owner, Purse.RECEIVABLE) == world.balance(world.factory, Purse.PAYABLE) == 0
    assert world.balance(world.factory, Purse.GUARANTEE) == -300


def test_a_lowered_charge_goes_back_the_way_it_came(world, api, pages):
    pickup = agree_pickup(world, world.owner, "AO", 1)
    charge, guarantee = owe(world, pickup, 1000), guarantee_of(300)
    claim = services.claim_payment(world.exchange, charge)
    api.do("owner", charge, "record-payment", amount=100)
    services.find_unpaid(world.exchange, claim, reason="示例")
    admin = pages.browser("exchange").get(f"/admin/disputes/waterfall/{claim.pk}/change/")
    assert "/do/draw/" in admin.content.decode()
    services.draw(world.exchange, claim, guarantee=guarantee, amount=Decimal(300))
    services.advance(world.exchange, claim, amount=Decimal(600))
    services.recover(world.exchange, claim, amount=Decimal(50))
    owe(world, pickup, 40)
    with pytest.raises(Refused, match="back first"):
        api.do("factory", charge, "record-repayment", amount=1)
    services.record_return(world.exchange, claim, amount=Decimal(700))
    assert (claim.advanced, claim.drawn, claim.unrecovered) == (0, 200, -50)
    services.record_return(world.exchange, claim, amount=Decimal(260))
    api.do("factory", claim.recovery, "record-repayment", amount=50)
    claim = Waterfall.objects.get()
    assert (claim.state, claim.charge.paid, Guarantee.objects.get().drawn) == ("closed", 40, 0)
    owe(world, pickup, 90)
    assert Waterfall.objects.get().state == "factory"
    for model in (Waterfall, Guarantee):
        model.objects.update(drawn=Decimal(1))
        assert len(differences()) == 1
        model.objects.update(drawn=Decimal(0))


def test_a_debt_that_no_guarantee_backs_cannot_be_claimed(world, api):
    charge = owe(world, agree_pickup(world, world.owner, "RB", 1), 10, "site_premium")
    with pytest.raises(Refused, match="owes compensation"):
        api.do("owner", charge, "claim")


def test_a_ruling_against_a_factory_is_paid_from_its_guarantee(world, api):
    case = object_to(api, shipped_rebar(api, world))
    api.do("factory", case, "answer", statement="示例")
    api.do("exchange", case, "uphold", reason="示例", amount=700)
    approve(api, case)
    claim = api.do("owner", Charge.objects.get(kind="award"), "claim")
    api.do("exchange", claim, "find-unpaid", reason="示例")
    api.do("exchange", claim, "draw", guarantee=Guarantee.objects.get().key, amount=700)
    assert api.read("owner", claim)["state"] == "closed"


def test_a_claim_closed_on_a_payment_that_never_came_opens_again(world, api):
    charge = owe(world, agree_pickup(world, world.owner, "AO", 1), 1000)
    claim = api.do("owner", charge, "claim")
    api.do("owner", claim, "factory-paid", amount=1000)
    api.do(
        "exchange", api.do("owner", charge, "correct-payment", paid=0, reason="示例"), "uphold", reason="示例"
    )
    assert api.read("owner", claim)["state"] == "factory"


def test_a_mistyped_draw_advance_or_recovery_leaves_no_trace_in_the_balances(world, portal):
    charge, guarantee = owe(world, agree_pickup(world, world.owner, "AO", 1), 1000), guarantee_of(300)
    claim = services.claim_payment(world.owner, charge)
    services.find_unpaid(world.exchange, claim, reason="示例")
    services.draw(world.exchange, claim, guarantee=guarantee, amount=Decimal(300))
    services.advance(world.exchange, claim, amount=Decimal(700))
    services.recover(world.exchange, claim, amount=Decimal(700))
    with pytest.raises(Refused, match="Have that corrected first"):
        portal.do("exchange", charge, "correct-payment", paid=0, reason="示例")
    with pytest.raises(Refused, match=r"No more than 700\.00"):
        portal.do("exchange", claim, "correct-advance", paid=7000, reason="示例")
    portal.do("exchange", claim.recovery, "correct-payment", paid=0, reason="示例")
    assert portal.read("owner", claim)["state"] == "recovery"
    asked = portal.do("owner", claim, "correct-advance", paid=0, reason="示例")
    portal.do("exchange", asked, "uphold", reason="示例")
    portal.do("exchange", claim, "correct-draw", paid=30, reason="示例")
    claim = Waterfall.objects.get()
    assert (claim.state, claim.outstanding, claim.unrecovered) == ("guarantee", 970, 0)
    assert Guarantee.objects.get().drawn == -world.balance(world.factory, Purse.GUARANTEE) == 30
    assert world.balance(world.exchange, Purse.OUTSIDE) == 0
