from decimal import Decimal

import pytest

from exchange.ledger.models import Charge, Purse
from portal.demo import goods
from receipts.issues.liabilities import FactoryLiabilities
from receipts.issues.models import Issue
from receipts.warrants.models import Warrant
from tests.support.bills import tariff
from tests.support.channels import Refused
from tests.support.steps import apply_for_pickup, declare, key_of, make_ready, see_issue_through
from toolkit import clock
from warehouses.pieces.models import Piece


@pytest.fixture(autouse=True)
def tariffs(world):
    for product in ("RB", "BU"):
        tariff(world, "storage", "0.5", product)
    for product in ("BU", "CU", "AU", "RU"):
        tariff(world, "inbound", "20", product)


def issued(portal, issue, facility):
    portal.do("exchange", issue, "approve")
    portal.do(facility, issue, "issue")
    return issue


def from_factory(portal, code="C002"):
    return issued(
        portal,
        portal.do("factory", "issues", "new", facility="MILL", product="RB", owner=code, count=1),
        "factory",
    )


def owed_by(world, actor):
    return -world.balance(actor, Purse.PAYABLE), world.balance(actor, Purse.RECEIVABLE)


def bitumen(world, api, owner="C001"):
    declaration = declare(api, quantity="100", owner=owner)
    api.do("exchange", declaration, "approve")
    arrival = make_ready(world, api.do("warehouse", declaration, "log-arrival", quantity="98"))
    return declaration, arrival


def test_a_stranger_is_not_billed_and_its_warrants_are_recalled(world, portal):
    issue = from_factory(portal)
    world.go_to("06-02")
    assert owed_by(world, world.owner2) == (0, 0)
    with pytest.raises(Refused):
        portal.do("exchange", issue, "accept")
    portal.do("factory", issue, "recall", reason="wrong code")
    world.go_to("07-02")
    assert (Warrant.objects.get().state, owed_by(world, world.owner2)) == ("cancelled", (0, 0))
    assert not FactoryLiabilities().goods(world.mill, clock.today())
    assert not FactoryLiabilities().cancelled_since(world.mill, clock.today().replace(month=1))


def test_accepting_late_saves_no_storage(world, api):
    prompt, late = from_factory(api, "C001"), from_factory(api)
    api.do("owner", prompt, "accept")
    world.go_to("08-03")
    api.do("owner2", late, "accept")
    world.go_to("09-01")
    assert owed_by(world, world.owner2) == owed_by(world, world.owner) != (0, 0)


def test_billed_storage_is_undone_when_accepted_warrants_are_recalled(world, portal):
    issue = from_factory(portal)
    portal.do("owner2", issue, "accept")
    world.go_to("06-02")
    assert owed_by(world, world.owner2)[0] > 0
    asked = portal.do("factory", issue, "recall-accepted", reason="wrong code")
    assert Warrant.objects.get().state == "live"
    portal.do("owner2", asked, "agree")
    assert owed_by(world, world.owner2) == owed_by(world, world.factory) == (0, 0)
    world.go_to("08-01")
    assert owed_by(world, world.owner2) == (0, 0)


def test_a_mere_application_for_pickup_does_not_bar_a_recall(world, api):
    issue = from_factory(api)
    api.do("owner2", issue, "accept")
    asked = api.do("factory", issue, "recall-accepted", reason="示例")
    apply_for_pickup(api, [Warrant.objects.get().number], {"06-01": 300}, "owner2", site="MILL-RB")
    api.do("exchange", asked, "uphold", reason="示例")
    assert Warrant.objects.get().state == "cancelled"


def test_an_owner_cannot_leave_its_own_goods_unaccepted(world, api):
    _declaration, arrival = bitumen(world, api)
    issue = issued(api, api.do("warehouse", arrival, "apply-for-warrants"), "warehouse")
    with pytest.raises(Refused):
        api.do("exchange", issue, "accept")
    world.go_to("05-15")
    api.do("exchange", issue, "accept")
    assert set(Warrant.objects.values_list("claim", flat=True)) == {""}


def test_goods_declared_for_the_wrong_client_end_as_if_declared_for_the_right_one(world, portal):
    world.publish_price("bu2605", "05-08", 3500)
    _declaration, arrival = bitumen(world, portal)
    see_issue_through(portal, portal.do("warehouse", arrival, "apply-for-warrants"), "warehouse")
    without_a_slip = owed_by(world, world.owner), world.balance(world.warehouse)
    assert without_a_slip[0][0] > 0

    declaration, arrival = bitumen(world, portal, "C002")
    issue = portal.do("warehouse", arrival, "apply-for-warrants")
    see_issue_through(portal, issue, "warehouse", "owner2")
    with pytest.raises(Refused, match="recall its warrants first"):
        portal.do("exchange", declaration, "correct-owner", owner="C001", reason="示例")
    portal.do("warehouse", portal.do("owner2", issue, "recall-accepted", reason="not mine"), "agree")
    portal.do(
        "exchange",
        portal.do("member", declaration, "correct-owner", owner="C001", reason="示例"),
        "uphold",
        reason="示例",
    )
    assert (
        len(see_issue_through(portal, portal.do("warehouse", arrival, "apply-for-warrants"), "warehouse"))
        == 10
    )

    assert owed_by(world, world.owner2) == (0, 0)
    assert owed_by(world, world.owner) == tuple(2 * amount for amount in without_a_slip[0])
    assert world.balance(world.warehouse) == 2 * without_a_slip[1]
    world.go_to("06-01")
    assert not Charge.objects.filter(payer=world.owner2.party_id, amount__gt=0).exists()


@pytest.mark.parametrize("product", ["CU", "AU", "RU"])
def test_recalled_pieces_are_loose_again_and_make_new_warrants(world, api, product):
    [warrant] = goods.take_in(world, product)
    charged = owed_by(world, world.owner)
    assert charged[0] > 0
    api.do("exchange", warrant.issue, "recall-accepted", reason="示例")
    assert set(Piece.objects.values_list("standing", "claim_key")) == {("loose", "")}
    assert owed_by(world, world.owner) == (0, 0)
    issue = api.do("warehouse", warrant.issue.arrival, "apply-for-warrants")
    see_issue_through(api, issue, "warehouse")
    again = Issue.objects.get(number=key_of(issue))
    assert (again.declaration.warranted, owed_by(world, world.owner)) == (Decimal(warrant.weight), charged)


def test_a_warehouses_recalled_days_are_paid_as_loose_goods(world, api):
    tariff(world, "loose_storage", "0.2", "BU")
    _declaration, arrival = bitumen(world, api)
    issue = issued(api, api.do("warehouse", arrival, "apply-for-warrants"), "warehouse")
    world.go_to("06-02")
    assert owed_by(world, world.owner) == (100 * 21 * Decimal("0.5"), 0)
    api.do("warehouse", issue, "recall", reason="示例")
    world.go_to("07-01")
    assert owed_by(world, world.owner) == (98 * 51 * Decimal("0.2"), 0)
