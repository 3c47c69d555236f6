"""Who picks and pays the inspector of goods in tanks."""

from decimal import Decimal

import pytest

from exchange.deadlines.models import Deadline
from exchange.ledger.models import Charge
from portal.demo import trucks
from tests.support.arrivals import approved
from tests.support.articles import shows, shows_each
from tests.support.channels import Refused
from tests.support.outbound import apply
from tests.support.trucks import report
from tests.support.warrants import stock
from toolkit import clock

ASK = "Ask an inspector to inspect the goods"


def tankers(world, product, *weights):
    declaration = approved(world, product, 1000)
    world.go_to(declaration.first_day or clock.today(), day_end=False)
    *_earlier, last = (
        trucks.truck_in(world, declaration, Decimal(weight), last=place == len(weights))
        for place, weight in enumerate(weights, 1)
    )
    return declaration, last


def asked_of():
    return [task.party.role for task in Deadline.objects.all() if str(task.label) == ASK]


def payers():
    return [(one.payer.code, one.payee.code) for one in Charge.objects.filter(kind="inspection_fee")]


@shows_each("article", {"BU 22": 22, "FU 21": 21})
def test_the_seller_picks_and_pays_on_the_way_in(world, api, product, article):
    declaration, arrival = tankers(world, product, 1000)
    assert asked_of() == ["owner"]
    for goods, action in ((arrival, "request-inspection"), (declaration, "inspect-lots")):
        with pytest.raises(Refused, match=rf"The owner picks.*art\. {article}"):
            api.do("warehouse", goods, action, inspector="I001")
    inspection = api.do("owner", arrival, "request-inspection", inspector="I001")
    assert "You can object" in " ".join(world.notices(world.warehouse))
    report(api, inspection, weight="1000", temperature="140", fee="900")
    assert (payers(), asked_of()) == ([("C001", "I001")], [])


@shows("BU 22", "FU 21")
def test_the_buyer_picks_and_pays_on_the_way_out(world, api, product):
    outbound = apply(api, stock(world, product, holder=world.owner2), user="owner2")
    with pytest.raises(Refused, match="Only the owner"):
        api.do("warehouse", outbound, "request-inspection", inspector="I001")
    inspection = api.do("owner2", outbound, "request-inspection", inspector="I001")
    api.do("warehouse", inspection, "object", reason="示例")
    api.do("warehouse", inspection, "drop-objection")
    report(api, inspection, weight="10", temperature="140", fee="900")
    assert payers() == [("C002", "I001")]


@shows("BU 22", "FU 21")
def test_failing_agreement_the_exchanges_pick_binds_both_sides(world, api, product):
    _declaration, arrival = tankers(world, product, 1000)
    world.stranger("inspector")
    inspection = api.do("owner", arrival, "request-inspection", inspector="I001")
    api.do("warehouse", inspection, "object", reason="示例")
    api.do("exchange", inspection, "name-inspector", inspector="X-INSPECTOR")
    with pytest.raises(Refused, match="Only the facility's staff"):
        api.do("warehouse", inspection, "object", reason="示例")
    api.do("owner", inspection, "withdraw", reason="示例")
    assert asked_of() == ["owner"]
    with pytest.raises(Refused, match="inspector: The exchange named"):
        api.do("owner", arrival, "request-inspection", inspector="I001")
    api.do("owner", arrival, "request-inspection", inspector="X-INSPECTOR")


@shows("BU 22")
def test_the_two_sides_can_agree_on_another(world, portal):
    _declaration, arrival = tankers(world, "BU", 1000)
    world.stranger("inspector")
    inspection = portal.do("owner", arrival, "request-inspection", inspector="I001")
    portal.do("warehouse", inspection, "object", reason="示例")
    with pytest.raises(Refused, match="objects to this one"):
        portal.do("owner", inspection, "pick-inspector", inspector="I001")
    portal.do("owner", inspection, "pick-inspector", inspector="X-INSPECTOR")
    assert portal.read("other-inspector", inspection)["state"] == "requested"


def test_the_exchange_picks_for_an_owner_of_many_trucks_who_stays_silent(world, api):
    declaration, _last = tankers(world, "BU", 500, 500)
    assert asked_of() == ["owner"]
    with pytest.raises(Refused):
        api.do("exchange", declaration, "inspect-lots", inspector="I001")
    world.go_to("05-19", day_end=False)
    api.do("exchange", declaration, "inspect-lots", inspector="I001")
    assert asked_of() == []
