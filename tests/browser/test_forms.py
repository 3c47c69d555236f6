"""Forms by keyboard alone, and what a refused form keeps."""

import re

from playwright.sync_api import expect

from receipts.pickups.models import Pickup
from tests.browser.steps import CONTACT
from tests.browser.visitor import PHONE, file
from tests.support.arrivals import arrived
from tests.support.steps import factory_warrants


def tab_to(visitor, target):
    element = target.element_handle()
    for _ in range(120):
        if element.evaluate("target => target === document.activeElement"):
            return
        visitor.page.keyboard.press("Tab")
    raise AssertionError(f"Tab never reaches {target}")


def type_in(visitor, target, text):
    tab_to(visitor, target)
    visitor.page.keyboard.type(text)


def values(inputs):
    return [one.input_value() for one in inputs.all()]


def test_a_pickup_by_keyboard_is_refused_twice_and_keeps_what_was_typed(user, api):
    first, second, third = factory_warrants(api, "AO")
    owner = user("owner").open("/pickups/new/")
    keys, page = owner.page.keyboard, owner.page
    days, tonnes = page.locator("[name='plan.day']"), page.locator("[name='plan.quantity']")
    ticks = [owner.main.get_by_role("checkbox", name=number) for number in (first, second, third)]

    tab_to(owner, page.get_by_role("link", name="Skip to the content"))
    keys.press("Enter")
    for box in (owner.field("Select all"), ticks[1]):
        tab_to(owner, box)
        keys.press("Space")
    expect(owner.field("Select all")).not_to_be_checked()
    owner.sees("the first day for 600 t")
    tab_to(owner, owner.main.get_by_role("button", name="06-01"))
    keys.press("Enter")
    tab_to(owner, owner.button("Add a row"))
    expect(days.first).to_have_value("2026-06-01")
    rows = days.count()
    keys.press("Enter")
    expect(days.nth(rows)).to_be_focused()
    tab_to(owner, owner.button("Remove").last)
    keys.press("Enter")
    expect(days.last).to_be_focused()
    assert days.count() == rows

    type_in(owner, tonnes.last, "300")
    tab_to(owner, owner.button("Add a row"))
    keys.press("Enter")
    type_in(owner, tonnes.last, "much")
    for label, text in CONTACT.items():
        type_in(owner, owner.field(label), text)
    typed = values(days), values(tonnes)
    owner.press("Enter")

    expect(tonnes.last).to_be_focused()
    expect(tonnes.last).to_have_attribute("aria-invalid", "true")
    expect(owner.main.get_by_role("group", name="Daily plan")).to_have_accessible_description(
        re.compile("Enter a number")
    )
    assert (values(days), values(tonnes)) == typed
    assert [box.is_checked() for box in ticks] == [True, False, True]
    assert {label: owner.field(label).input_value() for label in CONTACT} == CONTACT

    # Now each cell is a number, but a rule refuses their sum.
    keys.press("ControlOrMeta+a")
    keys.type("7")
    owner.press("Enter")
    expect(days.first).to_be_focused()
    assert values(tonnes)[-1] == "7"
    assert not Pickup.objects.exists()

    type_in(owner, tonnes.last, str(600 - 300 * rows))
    owner.press("Enter")
    assert owner.path == Pickup.objects.get().get_absolute_url()
    assert sorted(Pickup.objects.values_list("items__warrant__number", flat=True)) == [first, third]


def test_a_scanned_list_moves_on_at_enter_and_outlasts_typos(user, world):
    arrival = arrived(world, slot="A-1")
    path = arrival.get_absolute_url()
    clerk = user("warehouse", PHONE).open(path).start("packing-list")
    keys, cells = clerk.page.keyboard, clerk.page.locator(".rows-input input")
    cells.first.focus()
    keys.type("A1\n2.5\n\n7\n")
    cells.nth(4).fill("2026-05-01")
    keys.type("\nA2\n2.5x\n\n\n\n")
    typed = ["A1", "2.5", "", "7", "2026-05-01", "A2", "2.5x", "", "", ""]
    assert values(cells) == [*typed, *[""] * 5]
    # An empty row leads to no further one, and an input method's Enter is its own.
    keys.type("\n" * 5)
    cells.nth(10).dispatch_event("keydown", {"key": "Enter", "isComposing": True, "bubbles": True})
    expect(cells.nth(10)).to_be_focused()
    clerk.field("Commit it at once, if nothing is wrong").press("Enter")
    assert (cells.count(), arrival.rows.count()) == (15, 0)

    clerk.send().sees("Row 2, Label weight: Enter a number")
    assert values(cells) == typed
    cells.nth(6).fill("25")
    clerk.submit()
    clerk.open(f"{path}packing-list/")
    assert values(cells) == [text.replace("2.5x", "25") for text in typed]

    clerk.follow("/correct-row/").follow("?row=2").fill({"Label weight": "2.51"})
    clerk.field("Label weight").press("Enter")
    expect(clerk.field("Measured weight")).to_be_focused()
    clerk.send().sees("weighing 5.01 t. Problems: 0.")


def test_focus_goes_to_the_first_of_several_errors(user):
    member = user("member").open("/declarations/new/")
    answers = {"Owner": "C002", "Product": "BU", "Quantity": "much", "Expected on": "1999-01-01"}
    member.fill(answers).send()
    expect(member.main.get_by_role("alert")).to_have_count(2)
    expect(member.field("Quantity")).to_be_focused()
    assert {label: member.field(label).input_value() for label in answers} == answers


def test_turning_the_day_pickers_pages_keeps_the_focus(user, api):
    factory_warrants(api, "AO")
    owner = user("owner").open("/pickups/new/")
    owner.field("Select all").check()
    owner.button("Later").press("Enter")
    expect(owner.button("Earlier")).to_be_visible()
    expect(owner.button("Later")).to_be_focused()
    owner.button("Earlier").press("Enter")
    expect(owner.button("Earlier")).to_have_count(0)
    expect(owner.button("Later")).to_be_focused()


def test_a_refused_import_focuses_what_was_refused(user):
    exchange = user("exchange").open("/prices/import/")
    exchange.fill({"Files": file("prices.csv", b"date,contract,settle\n2026-05-06,cu2607,much\n")})
    exchange.button("Import prices").click()
    expect(exchange.main.get_by_role("alert").first).to_be_focused()
    exchange.fill({"Files": file("prices.csv", b"")}).button("Import prices").click()
    expect(exchange.field("Files")).to_have_attribute("aria-invalid", "true")
    expect(exchange.field("Files")).to_be_focused()
