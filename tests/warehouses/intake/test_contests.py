from decimal import Decimal

import pytest

from exchange.ledger.models import Purse
from portal.demo import goods
from receipts.warrants.models import Warrant
from tests.support.arrivals import arrived
from tests.support.channels import Refused
from tests.support.steps import declare, make_ready, see_issue_through
from tests.support.world import as_day
from toolkit import clock
from warehouses.declarations.terms import set_terms
from warehouses.inspections.models import Inspection
from warehouses.over_short.models import OverShort
from warehouses.pieces.models import Piece


def bitumen_under_warrants(world, api, day="05-11"):
    declaration = declare(api, quantity="100")
    api.do("exchange", declaration, "approve")
    world.go_to(day)
    arrival = make_ready(world, api.do("warehouse", declaration, "log-arrival", quantity="98", last=True))
    see_issue_through(api, api.do("warehouse", arrival, "apply-for-warrants"), "warehouse")
    return arrival


def copper_in_stock(world, api):
    set_terms(world.exchange, product="CU", effective_from=clock.today(), deposit_rate=30)
    arrival = arrived(world, quantity=50)
    goods.preview(world, arrival, 2)
    api.do("warehouse", arrival, "commit-list")
    goods.clear(world, arrival)
    return arrival


def test_a_corrected_day_reprices_the_over_short(world, portal):
    arrival = bitumen_under_warrants(world, portal, "05-14")
    for day, message in (("2026-05-10", "from the approval"), ("2026-05-15", "already logged")):
        with pytest.raises(Refused, match=message):
            portal.do("owner", arrival, "correct-day", arrived_on=day, reason="示例")
    asked = portal.do("warehouse", arrival, "correct-day", arrived_on="2026-05-12", reason="示例")
    assert OverShort.objects.get().price_day == as_day("05-13")
    portal.do("owner", asked, "agree")
    assert (OverShort.objects.get().price_day, Inspection.objects.get().earliest_on) == (
        as_day("05-11"),
        as_day("05-12"),
    )


def test_a_corrected_day_cannot_bring_old_goods_in_late(world, api):
    declaration = declare(api, "RB", "300")
    api.do("exchange", declaration, "approve")
    world.go_to("05-14")
    logged = {"quantity": "300", "arrived_on": "2026-05-11", "goods_date": "2026-03-28"}
    arrival = api.do("warehouse", declaration, "log-arrival", **logged)
    with pytest.raises(Refused, match="had to be in by 2026-05-12"):
        api.do("exchange", arrival, "correct-day", arrived_on="2026-05-13", reason="示例")


def test_a_tanks_weight_is_corrected_after_its_warrants_were_accepted(world, portal):
    arrival = bitumen_under_warrants(world, portal)
    assert world.balance(world.warehouse) == 60
    with pytest.raises(Refused, match="certifies 98 t"):
        portal.do("owner", arrival, "correct-weight", quantity="100.1", reason="示例")
    asked = portal.do("inspector", Inspection.objects.get(), "correct-report", weight="100.1", reason="示例")
    portal.do("exchange", asked, "uphold", reason="示例")
    portal.do(
        "warehouse", portal.do("owner", arrival, "correct-weight", quantity="100.1", reason="示例"), "agree"
    )
    assert set(Warrant.objects.values_list("weight", flat=True)) == {Decimal("10.01")}
    assert (OverShort.objects.get().measured, world.balance(world.warehouse)) == (Decimal("100.1"), 0)


@pytest.mark.parametrize("how", ["marked", "taken out"])
def test_the_owner_contests_pieces_that_the_warehouse_ruled_out(world, portal, how):
    arrival = copper_in_stock(world, portal)
    declaration, names = (
        arrival.declaration,
        "\n".join(arrival.pieces.filter(position=2).values_list("number", flat=True)),
    )
    if how == "marked":
        portal.do("warehouse", declaration, "mark-undeliverable", pieces=names, reason="damp")
    else:
        portal.do("warehouse", arrival, "take-out", warrants="2", reason="damp")
    see_issue_through(portal, portal.do("warehouse", arrival, "apply-for-warrants"), "warehouse")
    assert world.balance(world.warehouse) == Decimal("748.20")
    asked = portal.do("owner", declaration, "contest-marking", pieces=names, reason="dry")
    portal.do("warehouse", asked, "contest", reason="damp")
    portal.do("exchange", asked, "uphold", reason="dry")
    see_issue_through(portal, portal.do("warehouse", declaration, "apply-for-warrants"), "warehouse")
    assert Warrant.objects.count() == 2
    assert (world.balance(world.warehouse), world.balance(world.member, Purse.HELD)) == (0, 0)


def test_a_restored_arrival_has_its_pieces_again(world, api):
    arrival = copper_in_stock(world, api)
    api.do("warehouse", arrival, "void", reason="示例")
    api.do("warehouse", api.do("owner", arrival, "restore", reason="示例"), "agree")
    assert Piece.objects.filter(in_stock=True, stocked_on=clock.today()).count() == 20
    assert len(see_issue_through(api, api.do("warehouse", arrival, "apply-for-warrants"), "warehouse")) == 2


def test_the_exchange_makes_the_warrants_of_a_silent_warehouse(world, api):
    arrival = copper_in_stock(world, api)
    with pytest.raises(Refused, match="Only"):
        api.do("exchange", arrival, "apply-for-warrants")
    world.go_to("05-27")
    issue = api.do("exchange", arrival, "apply-for-warrants")
    api.do("exchange", issue, "approve")
    world.go_to("06-02")
    api.do("exchange", issue, "issue")
    api.do("owner", issue, "accept")
    assert api.read("owner", arrival.declaration)["state"] == "completed"


def test_a_depositor_struck_off_by_mistake_is_reinstated(world, portal):
    depositor = goods.register(world, "AU")["depositor"]
    portal.do("exchange", depositor, "strike-off", reason="示例")
    portal.do("exchange", depositor, "reinstate", reason="示例")
    assert portal.read("exchange", depositor)["active"] is True
