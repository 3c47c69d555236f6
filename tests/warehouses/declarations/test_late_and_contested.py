import pytest

from exchange.ledger.models import Purse
from exchange.ledger.posting import Transfer, post
from portal.demo.cast import party_of
from portal.demo.goods import register
from tests.support.channels import Refused
from tests.support.steps import declare, make_ready, see_issue_through
from toolkit import clock
from warehouses.declarations.terms import set_terms

LAST_DAY = "2026-05-26"
RESERVE = 50_000_000


def approved(api, product="BU", quantity="2000"):
    declaration = declare(api, product, quantity)
    api.do("exchange", declaration, "approve")
    return declaration


def money(world):
    """What the member is out of pocket, what is held for it, and what the warehouse has."""
    member = world.member
    return RESERVE - world.balance(member), world.balance(member, Purse.HELD), world.balance(world.warehouse)


def warrant(world, api, arrival):
    issue = api.do("warehouse", make_ready(world, arrival), "apply-for-warrants")
    return see_issue_through(api, issue, "warehouse")


def test_goods_of_the_last_day_that_are_logged_next_morning_forfeit_nothing(world, portal):
    declaration = approved(portal)
    world.go_to("05-27")
    assert money(world) == (60_000, 0, 60_000)
    assert "60,000.00 CNY of the deposit is forfeited" in " ".join(world.notices(world.owner))
    arrival = portal.do(
        "warehouse", declaration, "log-arrival", quantity="2000", arrived_on=LAST_DAY, last=True
    )
    assert money(world) == (60_000, 60_000, 0)
    assert len(warrant(world, portal, arrival)) == 200
    assert (money(world), portal.read("owner", declaration)["state"]) == ((0, 0, 0), "completed")


@pytest.mark.parametrize(("product", "quantity"), [("FU", 1000), ("CU", 100), ("AU", 3000)])
def test_so_does_any_product_with_a_deposit(world, api, product, quantity):
    set_terms(world.exchange, product=product, effective_from=clock.today(), deposit_rate=30)
    declaration, logged = approved(api, product, quantity), register(world, product)
    if "depositor" in logged:
        logged["depositor"] = logged["depositor"].code
    world.go_to("05-27")
    assert world.balance(world.warehouse) == 30 * quantity
    api.do(
        "warehouse",
        declaration,
        "log-arrival",
        quantity=quantity,
        arrived_on=LAST_DAY,
        goods_date="2026-05-20",
        **logged,
    )
    assert money(world) == (30 * quantity, 30 * quantity, 0)


def test_a_forgotten_truck_is_logged_after_the_rest_was_settled(world, api):
    declaration = approved(api)
    warrant(world, api, api.do("warehouse", declaration, "log-arrival", quantity="1500"))
    assert money(world) == (15_000, 0, 15_000)
    with pytest.raises(Refused, match="Reopen it first"):
        api.do("warehouse", declaration, "log-arrival", quantity="500")
    world.go_to("05-28")
    warrant(world, api, api.do("warehouse", declaration, "log-arrival", quantity="500", arrived_on=LAST_DAY))
    assert money(world) == (0, 0, 0)


def test_voiding_after_the_last_day_leaves_time_to_log_again(world, api):
    declaration = approved(api)
    typo = api.do("warehouse", declaration, "log-arrival", quantity="200")
    world.go_to("06-10")
    api.do("warehouse", typo, "void", reason="typo")
    assert "60,000.00 CNY of the deposit will be forfeited" in " ".join(world.notices(world.owner))
    world.go_to("06-11")
    with pytest.raises(Refused, match="stays open through 2026-06-17"):
        api.do("warehouse", declaration, "finish")
    assert money(world) == (60_000, 60_000, 0)
    warrant(
        world, api, api.do("warehouse", declaration, "log-arrival", quantity="2000", arrived_on="2026-05-11")
    )
    assert money(world) == (0, 0, 0)


def test_an_arrival_voided_for_the_forfeit_is_restored_though_the_warehouse_is_silent(world, portal):
    declaration = approved(portal)
    arrival = portal.do("warehouse", declaration, "log-arrival", quantity="2000", last=True)
    world.go_to("05-27")
    portal.do("warehouse", arrival, "void", reason="never came")
    world.go_to("06-04")
    assert money(world) == (60_000, 60_000, 0)
    asked = portal.do("owner", arrival, "restore", reason="示例")
    world.go_to("06-10")
    portal.do("exchange", asked, "uphold", reason="示例")
    warrant(world, portal, arrival)
    assert money(world) == (0, 0, 0)


def test_only_the_exchange_reopens_once_the_days_to_log_are_over(world, portal):
    declaration = approved(portal)
    world.go_to("06-03")
    with pytest.raises(Refused, match="logged by 2026-06-02"):
        portal.do("warehouse", declaration, "log-arrival", quantity="2000", arrived_on=LAST_DAY)
    asked = portal.do("owner", declaration, "reopen", reason="示例")
    assert portal.read("owner", asked)["state"] == "referred"
    portal.do("exchange", asked, "uphold", reason="示例")
    assert money(world) == (60_000, 60_000, 0)
    with pytest.raises(Refused, match="come later make no warrant"):
        portal.do("warehouse", declaration, "log-arrival", quantity="2000")
    world.go_to("06-11")
    portal.do("exchange", declaration, "finish")
    assert money(world) == (60_000, 0, 60_000)
    portal.do("exchange", declaration, "reopen", through="2026-06-12", reason="示例")
    warrant(world, portal, portal.do("warehouse", declaration, "log-arrival", quantity="2000", last=True))
    assert money(world) == (0, 0, 0)


def test_an_approval_given_up_by_accident_is_reopened(world, api):
    declaration = approved(api)
    api.do("member", declaration, "give-up", reason="wrong one")
    api.do("exchange", declaration, "reopen", reason="示例")
    assert (money(world), api.read("owner", declaration)["state"]) == ((60_000, 60_000, 0), "approved")


def test_a_warehouse_gains_nothing_by_closing_the_intake_early(world, api):
    declaration = approved(api)
    warrant(world, api, api.do("warehouse", declaration, "log-arrival", quantity="500"))
    assert "closed the intake at 500 of 2000 t" in " ".join(world.notices(world.owner))
    assert world.balance(world.warehouse) == 45_000
    api.do("member", declaration, "reopen-intake")
    warrant(world, api, api.do("warehouse", declaration, "log-arrival", quantity="1500"))
    assert money(world) == (0, 0, 0)


def test_a_warehouse_that_never_logs_gives_the_forfeit_back(world, portal):
    declaration = approved(portal)
    world.go_to("05-27")
    with pytest.raises(Refused, match="to the 2000 declared"):
        portal.do("owner", declaration, "contest-deposit", delivered="2001", reason="示例")
    asked = portal.do("owner", declaration, "contest-deposit", delivered="1500", reason="示例")
    assert world.balance(world.warehouse) == 60_000
    portal.do("warehouse", asked, "agree")
    assert money(world) == (15_000, 0, 15_000)


def test_what_an_emptied_reserve_cannot_give_back_is_owed(world, api):
    declaration, depot = approved(api), party_of(world.warehouse)
    world.go_to("05-27")
    post(world.exchange, [Transfer((depot, Purse.RESERVE), (depot, Purse.OUTSIDE), 50_000, "Withdrawn")])
    warrant(world, api, api.do("warehouse", declaration, "log-arrival", quantity="2000", arrived_on=LAST_DAY))
    assert money(world) == (50_000, 0, 0)
    assert world.charges(declaration.rpartition("/")[2]) == {"deposit_balance": 50_000}
    assert world.balance(world.member, Purse.RECEIVABLE) == 50_000


@pytest.mark.parametrize("noticed_on", ["05-12", "05-27"])
def test_a_mistyped_quantity_is_corrected_before_or_after_the_forfeit(world, portal, noticed_on):
    declaration = approved(portal, quantity="2000")
    arrival = portal.do("warehouse", declaration, "log-arrival", quantity="200", last=False)
    warrant(world, portal, arrival)
    world.go_to(noticed_on)
    with pytest.raises(Refused, match="already come"):
        portal.do("member", declaration, "correct-quantity", quantity="100", reason="示例")
    asked = portal.do("member", declaration, "correct-quantity", quantity="200", reason="示例")
    portal.do("warehouse", asked, "agree")
    world.go_to("05-28")
    assert money(world) == (0, 0, 0)


def test_an_approval_given_by_mistake_is_revoked_at_no_cost(world, portal):
    declaration = approved(portal)
    portal.do("exchange", declaration, "revoke", reason="示例")
    portal.do("exchange", declaration, "reject", reason="示例")
    assert money(world) == (0, 0, 0)
