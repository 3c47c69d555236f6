from decimal import Decimal

import pytest

from exchange.deadlines.models import Deadline
from exchange.ledger.models import Charge
from portal.demo import goods, outbound
from receipts.service_charges.models import ServiceCharge
from receipts.service_charges.services import charge_service
from receipts.storage.models import Bill
from rulebook.catalog import product_codes
from tests.support.arrivals import arrived
from tests.support.bills import skip_to, tariff
from tests.support.channels import Refused
from tests.support.warrants import numbers, stock
from warehouses.intake.stocking import commit_list

REPACKING_ARTICLES = {"AO": 27, "SP": 24} | dict.fromkeys(("CU", "AL", "ZN", "PB", "NI", "SN", "AD"), 16)


def charge(portal, user="warehouse", **inputs):
    return portal.do(user, "service-charges", "new", **{"kind": "packing", "note": "示例：换钢带"} | inputs)


def test_a_service_is_told_shown_billed_contested_and_withdrawn(world, portal):
    tariff(world, "packing", "35")
    arrival = arrived(world)
    service = charge(portal, case=arrival.number.lower(), quantity="2.505")
    assert world.notices(world.owner)[-1] == (
        "示例江湾库 has charged “Repacking” on 2.505 t at 35 CNY each: 示例：换钢带"
    )
    amount = portal.read("owner", service)["amount"]
    assert (amount["value"], amount["formula"], amount["articles"]) == ("87.68", "quantity × tariff", [16])
    assert len(portal.list("owner", "service-charges", subject_key=arrival.number)) == 1
    assert portal.list("owner2", "service-charges") == []
    skip_to(world, "06-01")
    bill = Bill.objects.get()
    assert portal.read("owner", bill)["amount"] == "87.68"
    with pytest.raises(Refused):
        portal.do("owner", service, "withdraw", reason="示例")
    portal.do("owner", service, "contest", reason="示例")
    assert Deadline.objects.filter(subject_type="receipts.servicecharge").count() == 1
    portal.do("exchange", service, "confirm", reason="示例")
    portal.do("warehouse", service, "withdraw", reason="示例")
    assert portal.read("owner", bill)["amount"] == "0.00"
    assert "Withdrawn" in world.notices(world.owner)[-1]
    assert not Deadline.objects.filter(subject_key=bill.number).exists()


def test_each_way_of_naming_goods_sets_the_limit(world, api):
    tariff(world, "sorting", "10")
    arrival = arrived(world, quantity="25.06")
    goods.preview(world, arrival, 1)
    commit_list(world.warehouse, arrival)
    warrants = stock(world, count=3)
    leaving, _password = outbound.apply(warrants[2:], world.owner)
    for named, weight in (
        ({"case": arrival.declaration.number}, "25.06"),
        ({"case": arrival.number}, "25.06"),
        ({"case": leaving.number}, "25"),
        ({"warrants": numbers(warrants[:2])}, "50"),
        ({"pieces": [piece.code for piece in arrival.pieces.all()[:2]]}, "5.012"),
    ):
        with pytest.raises(Refused, match=f"only {weight} t"):
            charge(api, kind="sorting", quantity=Decimal(weight) + Decimal("0.001"), **named)
        service = api.read("owner", charge(api, kind="sorting", quantity=weight, **named))
        assert (Decimal(service["amount"]["value"]), service["amount"]["articles"]) == (
            Decimal(weight) * 10,
            [],
        )
        with pytest.raises(Refused, match="already charged for this today"):
            charge(api, kind="sorting", quantity="1", **named)
        api.do("warehouse", f"service-charges/{service['key']}", "withdraw", reason="示例")


def test_a_bad_service_charges_nothing(world, api):
    tariff(world, "packing", "35")
    arrival = arrived(world)
    mine, theirs = numbers(stock(world)), numbers(stock(world, holder=world.owner2))
    for inputs, message in (
        ({"kind": "rush", "warrants": mine}, "no tariff of “Rush work” for CU"),
        ({}, "exactly one"),
        ({"warrants": mine, "case": arrival.number}, "exactly one"),
        ({"warrants": mine + theirs}, "one owner"),
        ({"pieces": ["X1"]}, "Not among these goods: X1"),
        ({"user": "factory", "case": arrival.number}, "Your facilities have no"),
        ({"user": "factory", "warrants": numbers(stock(world, holder=world.factory))}, "facility's staff"),
        ({"user": "owner", "warrants": mine}, "facility's staff"),
    ):
        with pytest.raises(Refused, match=message):
            charge(api, quantity="1", **inputs)
    assert not ServiceCharge.objects.exists()
    assert not Charge.objects.exists()


def test_a_withdrawn_service_stays_off_the_bill_when_its_tariff_is_corrected(world, api):
    tariff(world, "packing", "35")
    arrival = arrived(world)
    api.do("warehouse", charge(api, case=arrival.number, quantity="100"), "withdraw", reason="示例")
    kept = charge(api, case=arrival.number, quantity="10")
    tariff(world, "packing", "30")
    world.go_to("05-12")
    skip_to(world, "06-01")
    assert [(one.subject_key, one.amount) for one in Bill.objects.get().charges] == [
        (kept.split("/")[1], 300)
    ]


def test_repacking_cites_the_article_that_puts_it_on_the_owner(world):
    cited = {}
    for product in product_codes():
        tariff(world, "packing", "1", product)
        terms = {"kind": "packing", "quantity": Decimal(1), "note": "示例"}
        service = charge_service(world.warehouse, warrants=stock(world, product, valid_through=None), **terms)
        cited |= dict.fromkeys([product], service.fee.charge.working.citation.articles)
    assert {code: articles for code, articles in cited.items() if articles} == {
        code: (article,) for code, article in REPACKING_ARTICLES.items()
    }


@pytest.mark.parametrize("product", ["CU", "BU"])
def test_the_same_goods_are_not_charged_again_under_another_name(world, api, product):
    tariff(world, "packing", "35", product=product)
    first, second = goods.take_in(world, product, 2)
    charge(api, warrants=[first.number], quantity=first.weight)
    for case in (first.issue.arrival, first.issue.declaration):
        with pytest.raises(Refused, match="already charged for this today"):
            charge(api, case=case.number, quantity=2 * first.weight)
    charge(api, warrants=[second.number], quantity=second.weight)
    assert ServiceCharge.objects.count() == 2
