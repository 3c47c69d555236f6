import pytest

from exchange.ledger.models import Entry
from tests.support.channels import Refused
from tests.support.steps import declare, make_ready, see_issue_through
from warehouses.declarations.models import Declaration


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"quantity": "5000000"}, r"quantity: 150,000,000.00 CNY is needed.*50,000,000.00.*art\. 26"),
        ({"quantity": "5"}, r"quantity: Declare at least 9.7 t.*art\. 16, 17"),
        ({"quantity": "-1"}, "quantity: "),
        ({"quantity": "1e999"}, "quantity: "),
        ({"quantity": "NaN"}, "quantity: "),
        ({"quantity": "100.0000001"}, "quantity: .*6 decimal places"),
        ({"product": "FU", "quantity": "999"}, "quantity: Declare at least 1000 t"),
        ({"product": "FU", "expected_on": "2026-05-25"}, r"expected_on: .*2026-05-26.*art\. .*22"),
        ({"product": "XX"}, "product: "),
        ({"facility": "MILL"}, "facility: "),
        ({"expected_on": "9999-12-31"}, "expected_on: "),
    ],
)
def test_a_bad_declaration_names_the_field_and_writes_nothing(world, portal, inputs, message):
    entries = Entry.objects.count()
    with pytest.raises(Refused, match=message):
        declare(portal, **inputs)
    assert (Declaration.objects.count(), Entry.objects.count()) == (0, entries)


def test_numbers_may_be_typed_as_people_type_them(portal):
    assert portal.read("member", declare(portal, quantity="２，０００"))["quantity"] == "2000"


@pytest.mark.parametrize(
    ("user", "action", "inputs"), [("exchange", "reject", {"reason": "x"}), ("member", "withdraw", {})]
)
def test_a_declaration_that_is_never_approved_costs_nothing(world, api, user, action, inputs):
    reserve = world.balance(world.member)
    api.do(user, declare(api), action, **inputs)
    assert world.balance(world.member) == reserve


def test_a_member_declares_only_for_its_own_clients(world, api):
    world.stranger("owner")
    with pytest.raises(Refused, match="owner: "):
        declare(api, owner="X-OWNER")


def test_late_goods_are_refused_though_the_day_end_has_not_run(world, api):
    declaration = declare(api)
    api.do("exchange", declaration, "approve")
    world.go_to("05-27", day_end=False)
    with pytest.raises(Refused, match=r"2026-05-26.*art\. 25"):
        api.do("warehouse", declaration, "log-arrival", quantity="2000")


def test_the_deposit_waits_for_every_arrival_even_past_the_approval(world, api):
    declaration = declare(api)
    api.do("exchange", declaration, "approve")
    first, second = (
        make_ready(world, api.do("warehouse", declaration, "log-arrival", quantity="500", last=False))
        for _ in range(2)
    )
    see_issue_through(api, api.do("warehouse", first, "apply-for-warrants"), "warehouse")
    world.go_to("06-01")
    assert (api.read("member", declaration)["state"], world.balance(world.warehouse)) == ("received", 0)
    see_issue_through(api, api.do("warehouse", second, "apply-for-warrants"), "warehouse")
    assert world.balance(world.warehouse) == 30 * 1000


def test_voiding_a_mistyped_arrival_reopens_the_declaration(world, api):
    declaration = declare(api)
    api.do("exchange", declaration, "approve")
    api.do(
        "warehouse", api.do("warehouse", declaration, "log-arrival", quantity="194"), "void", reason="typo"
    )
    shown = api.read("member", declaration)
    assert (shown["state"], shown["arrived"], world.balance(world.warehouse)) == ("approved", "0", 0)


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"goods_date": "2026-03-26"}, r"goods_date: .*2026-05-10.*art\. 24"),
        ({"goods_date": None}, r"goods_date: .*needed"),
        ({"goods_date": "2026-05-12"}, "goods_date: .*after the arrival"),
        ({"quantity": "309.001"}, "quantity: .*309 t"),
        ({"arrived_on": "2026-05-10"}, "arrived_on: "),
    ],
)
def test_goods_that_can_make_no_warrant_are_refused(api, inputs, message):
    declaration = declare(api, "RB", "300")
    api.do("exchange", declaration, "approve")
    with pytest.raises(Refused, match=message):
        api.do(
            "warehouse",
            declaration,
            "log-arrival",
            **{"quantity": "300", "goods_date": "2026-03-27"} | inputs,
        )
