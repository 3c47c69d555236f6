from datetime import timedelta
from decimal import Decimal

import pytest

from delivery.positions.models import Position
from exchange.ledger.models import Entry
from portal.demo.cast import party_of
from portal.demo.stories.tariffs import MADE_UP
from tests.support.bills import tariff
from tests.support.channels import Refused
from tests.support.disputes import deadlines
from tests.support.efp import approved, completed, offered, settlement_of
from tests.support.warrants import numbers, standing, stock
from tests.support.world import as_day
from warehouses.tariffs.services import set_tax_rate

FREE, SOLD = [("C001", "live", "")], [("C002", "live", "")]


def test_both_apply_the_exchange_approves_and_the_member_pays(portal, world):
    warrants = stock(world)
    efp = offered(portal, warrants)
    assert standing(warrants, "claim") == [("efp",)]
    assert deadlines(portal, "owner2", efp) == [("Answer the offer of an EFP", "2026-07-13")]
    assert "500000.00" in str(portal.read("owner2", efp)["to_pay"])
    for user, action in (("owner", "join"), ("exchange", "approve")):
        with pytest.raises(Refused):
            portal.do(user, efp, action)
    portal.do("owner2", efp, "join")
    portal.do("exchange", efp, "approve")
    for user, action in (("owner2", "pay"), ("owner", "release"), ("owner", "withdraw")):
        with pytest.raises(Refused):
            portal.do(user, efp, action)
    portal.do("member", efp, "pay")
    assert standing(warrants) == SOLD
    assert portal.read("owner", settlement_of(efp))["payment"] == "500000.00"
    assert portal.list("warehouse", "efps") == []


def test_settled_directly_no_money_moves_and_no_invoice_is_tracked(api, world):
    warrants, entries = stock(world, "AD"), Entry.objects.count()
    efp = approved(api, warrants, route="direct")
    with pytest.raises(Refused, match="where the exchange settles"):
        api.do("member", efp, "pay")
    api.do("owner", efp, "release")
    assert (standing(warrants), Entry.objects.count(), api.list("owner", "invoices")) == (SOLD, entries, [])


def test_a_short_reserve_moves_nothing(api, world):
    warrants = stock(world)
    efp = approved(api, warrants, price="9000000")
    with pytest.raises(Refused, match=r"225,000,000\.00 CNY is needed"):
        api.do("member", efp, "pay")
    assert standing(warrants) == [("C001", "live", "efp")]


def test_bonded_copper_starts_from_the_day_before_both_applied(api, world):
    for kind, rate in {"vat": 13, "duty": 2, "excise": 0, "import_fees": 100}.items():
        terms = {"product": "CU", "effective_from": as_day("05-11"), "reference": MADE_UP}
        set_tax_rate(world.exchange, kind=kind, rate=Decimal(rate), **terms)
    efp = offered(api, stock(world, bonded=True))
    world.go_to("05-13", day_end=False)
    api.do("owner2", efp, "join")
    world.publish_price("cu2607", "05-11", 70000)
    with pytest.raises(Refused, match="cu2607 on 2026-05-12 has not been imported"):
        api.do("exchange", efp, "approve")
    world.publish_price("cu2607", "05-12", 80000)
    api.do("exchange", efp, "approve")
    api.do("member", efp, "pay")
    assert api.read("owner", settlement_of(efp))["price"] == "69321.53"  # 79,900 ÷ 1.13 ÷ 1.02


def test_fuel_oil_keeps_its_agreed_price_only_when_settled_directly(api, world):
    world.publish_price("fu2607", "05-08", 3000)
    through = completed(api, stock(world, "FU", bonded=True), price="3100")
    direct = approved(api, stock(world, "FU", bonded=True), price="3100", route="direct")
    api.do("owner", direct, "release")
    assert [api.read("owner", settlement_of(efp))["price"] for efp in (through, direct)] == [
        "3000.00",
        "3100.00",
    ]


def test_gold_goes_through_the_exchange_by_two_on_the_next_trading_day(api, world):
    warrants = stock(world, "AU")
    with pytest.raises(Refused, match=r"through the exchange.*39"):
        offered(api, warrants, route="direct")
    efp = approved(api, warrants, price="800")
    world.go_to("05-12")
    world.traveller.shift(timedelta(hours=5, minutes=1))
    with pytest.raises(Refused, match="by 14:00 on 2026-05-12"):
        api.do("member", efp, "pay")
    world.go_to("05-13")
    assert standing(warrants) == FREE


def test_bad_applications_claim_nothing(api, world):
    warrants = stock(world)
    for inputs, message in (
        ({"contract": "al2607"}, "not a CU contract"),
        ({"contract": "copper"}, "not a contract"),
        ({"contract": "cu2604"}, "was 2026-04-13.*R20"),
        ({"buyer": "C001"}, "already holds"),
    ):
        with pytest.raises(Refused, match=message):
            offered(api, warrants, **inputs)
    with pytest.raises(Refused, match="an EFP each"):
        offered(api, warrants + stock(world, bonded=True))
    assert standing(warrants) == FREE
    offered(api, warrants)
    with pytest.raises(Refused, match="already under a claim"):
        offered(api, warrants)


def test_calling_off_or_running_out_frees_the_warrants(api, world):
    warrants = stock(world)
    api.do("owner", offered(api, warrants), "withdraw")
    api.do("owner2", offered(api, warrants), "decline", reason="示例")
    api.do("exchange", approved(api, warrants), "reject", reason="示例")
    efp = offered(api, warrants, contract="cu2605")
    api.do("owner2", efp, "join")
    world.go_to("05-14", day_end=False)
    with pytest.raises(Refused, match="Lapsed"):
        api.do("exchange", efp, "approve")
    world.go_to("05-14")
    assert standing(warrants) == FREE


def test_the_same_lots_are_not_closed_twice(api, world):
    held = {"day": as_day("05-08"), "contract": "cu2607", "product": "CU"}
    Position.objects.create(**held, participant=party_of(world.owner), short_lots=7)
    Position.objects.create(**held, participant=party_of(world.owner2), long_lots=10)
    approved(api, stock(world))
    with pytest.raises(Refused, match="C001 needs 5 lots of cu2607 to close, and has 2"):
        approved(api, stock(world))


def test_a_seller_that_is_paid_and_stays_silent_does_not_keep_the_warrants(portal, world):
    warrants = stock(world)
    efp = approved(portal, warrants, route="direct", contract="cu2605")
    world.go_to("05-15", day_end=False)
    portal.do("owner2", efp, "report-payment", reference="示例")
    with pytest.raises(Refused, match="still has time"):
        portal.do("exchange", efp, "order-release", reason="示例")
    tariff(world, "storage", 1)
    world.go_to("05-21")
    portal.do("exchange", efp, "order-release", reason="示例")
    assert standing(warrants) == SOLD


def test_a_false_report_of_payment_is_denied_and_the_efp_runs_out(portal, world):
    warrants = stock(world)
    efp = approved(portal, warrants, route="direct", contract="cu2605")
    portal.do("owner2", efp, "report-payment", reference="示例")
    portal.do("owner", efp, "deny-payment", reason="未收到")
    assert "未收到" in world.notices(world.exchange)[-2]
    portal.do("exchange", efp, "retract-payment", reason="示例")
    world.go_to("05-16")
    assert standing(warrants) == FREE


def test_a_member_cannot_offer_its_clients_warrants_to_itself(api, world):
    terms = {"contract": "cu2607", "buyer": "M001", "price": 1, "route": "direct"}
    with pytest.raises(Refused, match="R26"):
        api.do("member", "efps", "new", warrants=numbers(stock(world)), **terms)
