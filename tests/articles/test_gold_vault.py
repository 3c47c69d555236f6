"""Gold into the vault and out again. Over-short is priced at 800, and transport costs 0.04 a gram."""

from decimal import Decimal

import pytest

from exchange.ledger.models import Charge, Purse
from exchange.ledger.posting import Transfer, balance_of, post
from portal.demo import goods
from portal.demo import outbound as leaving
from portal.demo.stories.tariffs import publish_rates
from receipts.gold.models import OverShortInvoice
from receipts.issues import steps
from receipts.issues.from_warehouse import apply_for_warrants
from receipts.warrants.models import Warrant
from rulebook.errors import Refusal
from tests.receipts.gold.test_gold import apply_for_gold, notice, south_vault
from tests.support.arrivals import arrived, listed, missing, sheet
from tests.support.articles import shows
from tests.support.channels import Refused, path_of
from tests.support.outbound import ID, corrected, money, new_password
from tests.support.warrants import standing, stock
from warehouses.brands.services import register_brand
from warehouses.intake.checklist import checks_for
from warehouses.intake.depositors import register_depositor
from warehouses.intake.grouping import place
from warehouses.intake.listing import enter_packing_list
from warehouses.intake.papers import required_papers
from warehouses.intake.stocking import commit_list
from warehouses.over_short.models import OverShort

FOREIGN = {"producer": "示例海外精炼厂", "brand": "海外"}
ORIGINS = ("domestic", "imported")


@pytest.fixture
def priced(world):
    publish_rates(world, ["AU"])
    world.publish_price("au2605", "05-08", 800)


def bars_arrive(world, origin, *bars, count=1, standing="recognised", **logged):
    """A bar is its label weight, its scale weight and its purity."""
    if origin == "imported":
        names = {"producer": FOREIGN["producer"], "name": FOREIGN["brand"], "standing": standing}
        register_brand(world.exchange, product="AU", effective_from=world.exchange.day, **names)
        person = {"code": "BANK", "name": "示例", "id_ending": "0000", "company": "示例银行"}
        logged = FOREIGN | {"depositor": register_depositor(world.exchange, origin=origin, **person)} | logged
    arrival = arrived(world, "AU", 3000 * count, origin=origin, **{"grade": "", "size": ""} | logged)
    rows = (f"{number},{bar}" for number, bar in enumerate(bars, 1))
    enter_packing_list(world.warehouse, arrival, file=sheet("捆号,标签重量(g),复磅重量(g),成色", *rows))
    return arrival


def issued(world, arrival):
    place(world.warehouse, arrival, slot="V-1")
    commit_list(world.warehouse, arrival)
    goods.clear(world, arrival)
    issue = apply_for_warrants(world.warehouse, arrival)
    steps.approve(world.exchange, issue)
    steps.issue_warrants(world.warehouse, issue)
    return issue


def faults(api, arrival):
    return [(row["row"], row["message"]) for row in listed(api, arrival, "list-problems", kind="piece")]


BARS = {
    "3000,3000,99.95%": None,
    "3000,3000,99.94%": "at least 99.95%",
    "3050,3050,100%": None,
    "3050.01,3050.01,100%": "within 3000 ± 50 g",
    "2950,2950,100%": None,
    "2949.99,2949.99,100%": "within 3000 ± 50 g",
    "1000,1000,99.99%": None,
    "1000,1000,99.98%": "at least 99.99%",
    "999.99,999.99,99.99%": "may not be under 1000 g",
    "1000,999.95,99.99%": "may not be under 1000 g",
    "3010,3010.1,99.96%": None,
    "3010,3010.11,99.96%": "± 0.1 g a bar",
    "3010,,99.96%": "measured weight is missing",
}


@shows("AU 14 16 18 28")
@pytest.mark.parametrize("origin", ORIGINS)
def test_each_bar_is_weighed_again_and_held_to_its_size_and_purity(world, api, origin):
    found = faults(api, bars_arrive(world, origin, *BARS, count=10))
    # The header is row 1.
    expected = {row: fault for row, fault in enumerate(BARS.values(), 2) if fault}
    assert {row for row, _message in found} == set(expected)
    assert [
        (row, text)
        for row, text in expected.items()
        if not any(at == row and text in said for at, said in found)
    ] == []


@shows("AU 18 28 33 49")
@pytest.mark.parametrize(
    ("origin", "bars", "fine"),
    [
        ("domestic", ["3010,3010.1,99.96%"], "3008.796"),
        ("imported", ["3010,3010.1,99.96%"], "3008.89596"),
        ("domestic", ["1000.4,1000.4,99.99%"] * 3, "2999.7"),
    ],
)
def test_fine_weight_is_by_the_label_or_for_imports_the_scale(world, origin, bars, fine):
    [warrant] = issued(world, bars_arrive(world, origin, *bars)).warrants.all()
    assert (warrant.quantity, warrant.weight) == (3000, Decimal(fine))


@shows("AU 14 15")
@pytest.mark.parametrize(
    ("origin", "wrong"), [("domestic", {"brand": "无名"}), ("imported", {"standing": "registered"})]
)
def test_domestic_bars_are_of_a_registered_brand_and_imports_of_a_recognised_refiner(
    world, api, origin, wrong
):
    arrival = bars_arrive(world, origin, "3010,3010,99.96%", **wrong)
    [(_row, fault)] = faults(api, arrival)
    assert ("is not on the exchange's list" if origin == "domestic" else "can make no warrant") in fault
    with pytest.raises(Refusal, match="Some pieces have a problem"):
        issued(world, arrival)


@shows("AU 16")
@pytest.mark.parametrize("column", ["商标", "牌号", "块形"], ids=["brand", "grade", "shape"])
def test_the_bars_of_a_warrant_are_alike(world, column):
    arrival = arrived(world, "AU", 3000, grade="Au99.99", size="1000g")
    producer = goods.SAMPLES["AU"].producer
    names = {"producer": producer, "name": "金岭二号", "standing": "registered"}
    register_brand(world.exchange, product="AU", effective_from=world.exchange.day, **names)
    usual, odd = {"商标": ("金岭", "金岭二号"), "牌号": ("Au99.99", "Au99.995"), "块形": ("长方形", "梯形")}[
        column
    ]
    rows = (f"{n},1000,1000,99.995%,{value}" for n, value in enumerate((usual, usual, odd), 1))
    enter_packing_list(
        world.warehouse, arrival, file=sheet(f"捆号,标签重量(g),复磅重量(g),成色,{column}", *rows)
    )
    with pytest.raises(Refusal, match="makes no warrant by itself"):
        issued(world, arrival)
    assert not Warrant.objects.exists()


@shows("AU 17 28")
@pytest.mark.parametrize(
    ("origin", "papers"),
    [("domestic", {"quality_certificate", "packing_list"}), ("imported", {"quality_certificate"})],
)
def test_the_vault_checks_the_papers_the_wrapping_and_who_came(world, api, origin, papers):
    arrival = bars_arrive(world, origin, "3010,3010,99.96%")
    assert {item.key for item in required_papers(arrival)} == papers
    assert {"packaging", "undamaged", "depositor"} <= {check.key for check in checks_for(arrival)}
    assert "wrapped in clean paper" in missing(api, arrival)
    with pytest.raises(Refusal, match="registered depositor"):
        arrived(world, "AU", 3000, origin="imported")


@shows("AU 19 30 33 34 36")
@pytest.mark.parametrize(
    ("bar", "payer", "invoice"),
    [("3010,3010,100%", "exchange", "ordinary"), ("2990,2990,100%", "owner", "settlement")],
)
def test_over_short_and_transport_fall_due_as_the_owner_confirms(world, api, priced, bar, payer, invoice):
    issue = issued(world, bars_arrive(world, "domestic", bar))
    world.go_to("05-13", day_end=False)
    world.publish_price("au2605", "05-12", 900)
    assert not Charge.objects.exists()
    steps.accept(world.owner, issue)

    charges = Charge.objects.filter(kind__in=("over_short", "transport_fee")).order_by("kind")
    over_short, transport = charges
    assert (over_short.payer.role, over_short.amount) == (payer, 9000)
    assert {over_short.payer.role, over_short.payee.role} == {"owner", "exchange"}
    assert (transport.payer.role, transport.payee.role, transport.amount) == ("owner", "exchange", 120)
    assert api.read("member", transport)["amount"] == "120.00"
    assert OverShortInvoice.objects.get().kind == invoice

    corrected(api, issue, "recall-accepted", "exchange", None)
    assert ([one.amount for one in charges.all()], OverShortInvoice.objects.get().state) == ([0, 0], "void")


@shows("AU 20")
def test_the_exchange_collects_storage_and_owes_it_to_the_vault(world, api, priced):
    stock(world, "AU")
    world.go_to("06-01")
    # 21 days × 3,000 g × 0.0018
    assert [(one.payer.role, one.payee.role, str(one.amount)) for one in Charge.objects.order_by("pk")] == [
        ("owner", "exchange", "113.40"),
        ("exchange", "warehouse", "113.40"),
    ]
    collected, passed_on = Charge.objects.order_by("pk")
    with pytest.raises(Refused):
        api.do("warehouse", collected, "record-payment", amount="113.40")
    for charge in (collected, passed_on):
        api.do("exchange", charge, "record-payment", amount="113.40")
    assert [one.state for one in Charge.objects.all()] == ["paid", "paid"]


@shows("AU 19")
def test_transport_is_due_that_day_and_is_taken_from_the_members_reserve(world, api, priced):
    steps.accept(world.owner, issued(world, bars_arrive(world, "domestic", "3000,3000,100%")))
    fee = Charge.objects.get(kind="transport_fee")
    assert fee.due_on == world.exchange.day
    member = fee.payer.member
    post(world.exchange, [Transfer((member, Purse.OUTSIDE), (member, Purse.RESERVE), Decimal(500), "示例")])
    before = balance_of(member, Purse.RESERVE)
    world.go_to("05-12")
    api.do("exchange", fee, "take-from-reserve", reason="示例")
    assert (before - balance_of(member, Purse.RESERVE), api.read("owner", fee)["state"]) == (120, "paid")


@shows("AU 19 31 33 37")
def test_the_exchange_ships_within_5_working_days_and_settles_on_its_notice(world, api, pages, priced):
    south = south_vault(world)
    stock(world, "AU", pieces=1, weight="3010", holder=world.owner2, facility=south)
    path = apply_for_gold(api, stock(world, "AU", pieces=1), region="深圳")
    world.go_to("05-13", day_end=False)
    world.publish_price("au2605", "05-12", 900)
    with pytest.raises(Refused, match="through 2026-05-18"):
        notice(api, path, "2026-05-19", vault="S")
    notice(api, path, "2026-05-18", vault="S")
    assert money(world, path) == {
        "over_short": ("owner", "exchange", "9000.00"),
        "transport_fee": ("owner", "exchange", "120.00"),
    }
    assert (str(OverShort.objects.get().price_day), OverShortInvoice.objects.get().kind) == (
        "2026-05-12",
        "settlement",
    )

    world.go_to("05-20", day_end=False)
    password = new_password(world, path)
    for wrong in ({"password": "AAAA", "collector_id": ID}, {"password": password, "collector_id": "000000"}):
        with pytest.raises(Refused, match=r"is wrong.*art\. 31"):
            api.do("warehouse", path, "check-collector", **wrong)
    api.do("warehouse", path, "check-collector", password=password, collector_id=ID)
    api.do("warehouse", path, "release", weight="3010")
    paper = pages.text("owner", f"{path}/confirmation")
    assert [words in paper for words in ("Owner's copy", "Warehouse's copy", "art. 31")] == [True] * 3


@shows("AU 31")
def test_gold_not_collected_in_2_working_days_turns_to_spot(world, api):
    warrants = stock(world, "AU", pieces=1)
    path = apply_for_gold(api, warrants)
    notice(api, path)
    world.go_to("05-13")
    assert standing(warrants, "state") == [("live",)]
    world.go_to("05-14")
    assert (api.read("owner", path)["state"], standing(warrants, "state")) == ("lapsed", [("cancelled",)])


@shows("AU 18 33")
@pytest.mark.parametrize("origin", ORIGINS)
def test_a_corrected_fine_weight_stays_within_50_g(world, api, priced, origin):
    path = path_of(leaving.take_out(world, stock(world, "AU", pieces=1, origin=origin), world.owner))
    with pytest.raises(Refused, match="over-short limit"):
        corrected(api, path, "correct-weight", "exchange", None, weight="3050.01")
    corrected(api, path, "correct-weight", "exchange", None, weight="3050")
    assert money(world, path)["over_short"] == ("owner", "exchange", "40000.00")
