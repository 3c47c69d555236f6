"""The five stories and a packing list, clicked through by their own users."""

import re
from decimal import Decimal
from pathlib import Path

import pytest
from playwright.sync_api import expect

from disputes.objections.models import Objection
from portal.demo.goods import arrive, declare, packing_list
from receipts.warrants.models import Warrant
from tests.browser.steps import CONTACT, agreed_pickup, goods, number_of, shipment
from tests.browser.visitor import file
from tests.support.steps import log_shipment, ship
from toolkit import clock
from warehouses.brands.services import register_brand
from warehouses.declarations.services import approve
from warehouses.pieces.models import Piece

COPPER = Path(__file__).parent / "samples" / "copper-as-saved.csv"


def declared(user, product, quantity):
    answers = {"Owner": "C001", "Warehouse": "DEPOT", "Product": product, "Quantity": quantity}
    declaration = user("member").do("/declarations/", "new", answers | {"Expected on": "2026-06-01"})
    user("exchange").do(declaration, "approve")
    return declaration


def see_through(user, issue, facility):
    user("exchange").do(issue, "approve")
    user(facility).do(issue, "issue")
    user("owner").do(issue, "accept")


def states():
    return list(Warrant.objects.values_list("state", flat=True))


def test_bitumen_comes_in_short_and_an_unused_declaration_forfeits_everything(world, user):
    reserve, warehouse = world.balance(world.member), user("warehouse")
    declaration = declared(user, "BU", 2000)
    assert world.balance(world.member) == reserve - 60_000

    world.go_to("05-14")
    logged = goods(world, "BU") | {"Quantity": "1,940", "Slot or tank": "T-1"}
    warehouse.open(declaration).start("log-arrival").fill(logged)
    warehouse.field("No more goods will come under this declaration").check()
    arrival = warehouse.submit()
    papers = {"Producer's quality certificate": file(), "Proof of loading at the producer's plant": file()}
    warehouse.do(arrival, "upload-documents", papers)
    warehouse.start("sign-checklist").tick_all("I have seen for myself that").submit()
    inspection = user("owner").do(arrival, "request-inspection")
    report = {"Report number": "示例-1", "Result": "passed", "Certified weight": 1940, "Report": file()}
    user("inspector").do(inspection, "report", report)
    see_through(user, warehouse.do(arrival, "apply-for-warrants"), "warehouse")

    assert states() == ["live"] * 194
    user("member").open(declaration).sees("58,200", "1,800")
    assert (world.balance(world.member), world.balance(world.warehouse)) == (reserve - 1_800, 1_800)

    unused = declared(user, "BU", 2000)
    world.go_to("05-30")
    user("member").open(unused).sees_state("Expired")
    assert world.balance(world.warehouse) == 61_800


def test_one_owner_is_three_days_late_and_another_never_comes(world, user, api):
    factory, owner = user("factory"), user("owner")
    answers = {"Product": "RB", "Owner's code": "C001", "Number of warrants": 3}
    see_through(user, factory.do("/issues/", "new", answers), "factory")

    owner.choose_in_menu("/pickups/").start("new").fill(CONTACT | {"Pickup site": "MILL-RB"})
    owner.field("Select all").check()
    owner.main.get_by_role("button", name="06-01").wait_for()
    for index, day in enumerate(["2026-06-01", "2026-06-02", "2026-06-03"]):
        if index:
            owner.button("Add a row").click()
        else:
            owner.page.locator("[name='plan.day']").fill(day)
            owner.page.locator("[name='plan.quantity']").fill("300")
        expect(owner.page.locator("[name='plan.day']").last).to_have_value(day)
    late = owner.submit()
    factory.do(late, "confirm")
    absent = agreed_pickup(api, owner="owner2")

    world.go_to("06-04")
    owner.do(late, "check-in")
    factory.do(late, "ship", shipment(late))
    for day in ("06-05", "06-06"):
        ship(api, world, late.strip("/"), day)
    world.go_to("06-17")

    owner.open(late).sees_state("Completed")
    owner.sees("5,400")
    user("owner2").open(absent).sees_state("Lapsed")
    user("owner2").sees("31,500")
    assert states() == ["cancelled"] * 6


@pytest.mark.parametrize(("product", "price", "refund"), [("RB", 3120, 1_216_800), ("AO", 2660, 957_600)])
def test_the_factory_fails_and_the_refund_waits_for_its_price(world, user, api, product, price, refund):
    pickup, contract = agreed_pickup(api, product), f"{product.lower()}2607"
    world.go_to("06-01")
    user("owner").do(pickup, "check-in")
    user("factory").do(pickup, "ship", shipment(pickup))
    ship(api, world, pickup.strip("/"), "06-10")
    world.go_to("06-16")
    user("owner").do(pickup, "terminate")
    world.go_to("06-18")
    assert world.charges(number_of(pickup)) == {"compensation": 15_000}

    exchange = user("exchange").open("/notices/")
    exchange.sees(f"{contract} on 2026-06-16")
    prices = file("prices.csv", f"日期,合约,结算价\n2026-06-16,{contract},{price}\n".encode("gbk"))
    exchange.open("/prices/").start("import").fill({"Files": prices}).send()

    user("owner").open(pickup).sees_state("Terminated")
    user("owner").sees("15,000", f"{refund:,}")


def test_a_rebar_warrant_turns_to_spot_after_its_last_valid_day(world, user):
    warehouse = user("warehouse")
    logged = {"Quantity": "298.8", "Goods date": "2026-04-01", "Size": "Φ20×9m", "Slot or tank": "R-1"}
    arrival = warehouse.do(declared(user, "RB", 300), "log-arrival", goods(world, "RB") | logged)
    warehouse.do(arrival, "packing-list", {"File": file("码单.csv", packing_list("RB", 1, "R").read())})
    warehouse.do(arrival, "commit-list")
    warehouse.do(arrival, "upload-documents", {"Producer's quality certificate": file()})
    warehouse.start("sign-checklist").tick_all("I have seen for myself that").submit()
    see_through(user, warehouse.do(arrival, "apply-for-warrants"), "warehouse")
    warrant = Warrant.objects.get().get_absolute_url()

    world.go_to("06-30")
    user("owner").open("/warrants/").follow(warrant).sees_state("Live")
    world.go_to("07-01")
    user("owner").open(warrant).sees_state("Spot")


def test_an_objection_is_ruled_on_in_the_admin_and_a_late_one_is_refused(world, user, api):
    timely, late = agreed_pickup(api), agreed_pickup(api)
    world.go_to("06-01")
    for pickup in (timely, late):
        log_shipment(api, pickup.strip("/"), "06-01", 900)
    world.go_to("06-11")
    answers = {
        "What is wrong": "强度不足",
        "Designated inspector": "I001",
        "Report number": "示例-1",
        "Inspector's report": file(),
    }
    objection = user("owner").do(timely, "object", answers)

    exchange = user("exchange").open("/").follow("/admin/")
    exchange.click(exchange.page.get_by_role("link", name=number_of(objection)).first)
    exchange.follow("/do/uphold/").fill({"Reasons": "报告属实"}).submit()
    user("owner").open(objection).sees_state("Upheld")
    user("owner").sees("报告属实")

    user("owner").open(late).start("object").fill(answers)
    world.go_to("06-12")
    user("owner").send()
    expect(user("owner").main.get_by_role("alert")).to_contain_text(re.compile(r"2026-06-11.*art\. 42"))
    assert Objection.objects.count() == 1


def test_a_packing_list_as_excel_saved_it_is_previewed_then_committed(world, user):
    world.go_to("11-02", day_end=False)
    names = {"producer": "示例江北铜业有限公司", "name": "江北", "standing": "registered"}
    register_brand(world.exchange, product="CU", effective_from=clock.today(), **names)
    declaration = declare(world, "CU", Decimal(100))
    approve(world.exchange, declaration)
    arrival = arrive(world, declaration, Decimal("99.901")).get_absolute_url()

    warehouse = user("warehouse")
    warehouse.do(arrival, "packing-list", {"File": COPPER})
    warehouse.sees("Proposed warrants", "示例云岭铜业有限公司", "示例江北铜业有限公司")
    assert not Piece.objects.exists()

    warehouse.do(arrival, "commit-list")
    warehouse.sees("000101")
    assert Piece.objects.filter(in_stock=True).count() == 40
