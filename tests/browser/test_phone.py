"""Work done at the gate or in the yard fits a small phone."""

from decimal import Decimal

from portal.demo.goods import declare
from tests.browser.steps import agreed_pickup, goods, shipment
from tests.browser.visitor import PHONE
from warehouses.declarations.services import approve
from warehouses.intake.models import ListedRow

FAULTS = """main => {
  const width = document.documentElement.clientWidth;
  const faults = document.documentElement.scrollWidth > width ? ["the page scrolls sideways"] : [];
  for (const control of main.querySelectorAll("form :is(input, select, textarea, button), a.button")) {
    if (!control.checkVisibility()) continue;
    const box = (control.closest("label") ?? control).getBoundingClientRect();
    const name = control.name || control.textContent.trim();
    if (box.height < 40 || box.width < 44) faults.push(`${name} is ${box.width} by ${box.height}`);
    if (box.right > width) faults.push(`${name} is off the screen`);
  }
  return faults;
}"""


def fits(visitor):
    assert visitor.main.evaluate(FAULTS) == [], visitor.path
    return visitor


def test_intake(world, user):
    declaration = declare(world, "CU", Decimal(25))
    approve(world.exchange, declaration)
    clerk = user("warehouse", PHONE).open("/")
    clerk.page.get_by_role("button", name="Menu").tap()
    fits(clerk.choose_in_menu("/declarations/").follow(declaration.get_absolute_url()))
    logged = goods(world, "CU") | {"Quantity": 25, "Goods date": "2026-05-01", "Size": "大板"}
    fits(clerk.start("log-arrival")).fill(logged).submit()

    fits(clerk).start("packing-list")
    for index in range(2):
        if index:
            clerk.button("Add a row").tap()
        for label, value in [("Piece number", f"A{index}"), ("Label weight", "12.5"), ("Batch", "1")]:
            clerk.main.get_by_label(label).last.fill(value)
    fits(clerk).submit()
    fits(clerk)
    assert sorted(ListedRow.objects.values_list("number", flat=True)) == ["A0", "A1"]
    arrival = clerk.path
    fits(clerk.open(f"{arrival}correct-row/"))
    fits(clerk.follow("?row=1")).open(arrival)
    for action in ("upload-documents", "sign-checklist"):
        fits(clerk.start(action)).page.go_back()


def test_check_in_and_shipment(world, user, api):
    pickup = agreed_pickup(api)
    world.go_to("06-01")
    owner, factory = user("owner", PHONE), user("factory", PHONE)
    fits(fits(owner.open(pickup)).start("check-in")).submit()
    fits(fits(factory.open(pickup)).start("ship")).fill(shipment(pickup, "299.5")).submit()
    fits(factory).sees("299.5")
