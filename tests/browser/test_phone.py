"""Work done at the gate or in the yard fits a small phone."""

from decimal import Decimal

from portal.demo.goods import declare
from tests.browser.steps import agreed_pickup, goods, shipment
from tests.browser.visitor import PHONE, file
from tests.support.arrivals import approved
from tests.support.trucks import SAMPLE_DAY, dealt, register_the_samples_brands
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


def test_three_trucks_of_copper_become_four_warrants_by_the_main_button(user, world):
    world.go_to(SAMPLE_DAY, day_end=False)
    register_the_samples_brands(world)
    declaration = approved(world, "CU", 100).get_absolute_url()
    clerk = user("warehouse", PHONE).open(declaration)

    def go_on():
        return clerk.click(clerk.main.locator("a.primary"))

    for turn, (listed, gross) in enumerate(zip(dealt("copper.csv", 13, 13, 14), (47, 47, 52), strict=True)):
        ticket = {"Vehicle": f"示A{turn}", "Gross (t)": gross, "Tare (t)": 15}
        go_on().fill(ticket | {"Packing list": file("码单.csv", listed.read())})
        assert clerk.field("No more goods will come under this declaration").is_checked() == (turn == 2)
        clerk.send()
        if turn == 0:
            clerk.sees("Pieces on the list: 13")
            go_on().submit()
        clerk.sees("is now in stock")
    go_on()
    assert clerk.page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]
    go_on().fill({"Producer's quality certificate": file()}).submit()
    go_on().tick_all("I have seen for myself that").submit()
    go_on().submit()
    clerk.sees("Warrants applied for: 4.")
