import pytest

from portal.demo import goods
from tests.support import outbound, yard
from tests.support.arrivals import approved, arrived
from tests.support.channels import Refused
from tests.support.freezes import pledged, states
from tests.support.steps import confirmed_pickup, declare, factory_warrants, key_of, ship, states_of_warrants
from tests.support.supervision import lift_on, suspended
from tests.support.warrants import numbers, standing, stock
from warehouses.declarations.models import Declaration
from warehouses.intake.stocking import commit_list

ALL = ("intake", "issue", "delivery")
FULL_RESERVE = 50_000_000


def refused(channel, *step, match="is suspended at", **inputs):
    with pytest.raises(Refused, match=match):
        channel.do(*step, **inputs)


def last_day(api, declaration):
    return api.read("owner", declaration)["valid_through"]["value"][5:]


def test_those_with_goods_there_are_told_and_anyone_can_look_it_up(world, portal):
    pledged(world, stock(world))
    stock(world, "ZN", holder=world.owner2)
    terms = {"facility": "DEPOT", "product": "CU", "stops": ["issue", "intake"], "reason": "示例原因"}
    path = portal.do("exchange", "suspensions", "new", **terms)
    news = "(CU): Intake of goods; Issue of warrants. Goods can still be taken out. 示例原因"
    everyone = (world.warehouse, world.owner, world.bank, world.owner2)
    assert [news in "".join(world.notices(one)) for one in everyone] == [True, True, True, False]
    assert portal.read("owner2", path)["stopped"] == "Intake of goods; Issue of warrants"
    refused(portal, "exchange", "suspensions", "new", match="already does that", **terms)
    refused(portal, "warehouse", path, "lift", match="Only exchange staff", reason="示例")
    portal.do("exchange", path, "lift", reason="示例")
    assert world.notices(world.bank)[-1].endswith("of 示例江湾库 is lifted.")


def test_the_facility_asks_for_it_to_be_lifted_and_the_exchange_decides(world, api):
    suspension = suspended(world, "intake")
    asked = api.do("warehouse", suspension, "ask-to-lift", reason="示例整改")
    assert states(suspension) == ["active"]
    assert "示例整改" not in str(api.read("owner", suspension))
    api.do("exchange", asked, "uphold", reason="示例")
    assert states(suspension) == ["lifted"]


def test_a_factory_has_no_intake_to_stop(world, api):
    terms = {"facility": "MILL", "stops": ["intake"], "reason": "示例"}
    refused(api, "exchange", "suspensions", "new", match="takes no goods in", **terms)


def test_intake_stops_at_the_desk_and_at_the_gate(world, api):
    waiting, running = declare(api, "CU", "100"), approved(world)
    trucks = [{"vehicle": "示例A00001", "quantity": 30}]
    api.do("owner", running, "announce-trucks", trucks=trucks)
    suspension = suspended(world, "intake", product="CU")
    with pytest.raises(Refused, match="Intake of goods is suspended at 示例江湾库, under ZT"):
        declare(api, "CU", "100")
    declare(api, "ZN", "100")
    refused(api, "exchange", waiting, "approve")
    refused(api, "owner", running, "announce-trucks", trucks=trucks)
    refused(api, "warehouse", running.visits.get(), "come-in")
    refused(api, "warehouse", "trucks", "new", case=running.number, vehicle="示例A00002")
    refused(api, "warehouse", running, "log-arrival", match="intake was suspended", quantity=30)
    lift_on(world, suspension)
    api.do("exchange", waiting, "approve")
    api.do("warehouse", running, "log-arrival", quantity=30)


def test_goods_that_came_before_it_can_be_logged_and_none_can_be_dated_inside_it(world, api):
    declaration, truck = approved(world), {"quantity": 30, "last": False}
    world.go_to("05-12", day_end=False)
    suspension = suspended(world, "intake")
    api.do("warehouse", declaration, "log-arrival", arrived_on="2026-05-11", **truck)
    assert "Goods of 2026-05-11 were logged while intake is suspended" in world.notices(world.exchange)[-1]
    lift_on(world, suspension, "05-14")
    inside = {"arrived_on": "2026-05-13", "match": "intake was suspended"}
    refused(api, "warehouse", declaration, "log-arrival", **inside, **truck)
    api.do("warehouse", declaration, "log-arrival", arrived_on="2026-05-12", **truck)


def test_an_approval_gets_back_the_days_of_overlapping_suspensions(world, api):
    declaration = approved(world)
    assert last_day(api, declaration) == "05-26"
    world.go_to("05-26", day_end=False)
    first, second = suspended(world, "intake"), suspended(world, "intake", product="CU")
    lift_on(world, first, "06-10")
    lift_on(world, second, "08-04")
    assert (states(declaration), last_day(api, declaration)) == (["approved"], "08-05")
    api.do("warehouse", declaration, "log-arrival", quantity=100)


@pytest.mark.parametrize("stop", ALL)
def test_an_owner_who_gives_up_because_of_it_loses_no_deposit(world, api, stop):
    declaration = approved(world, "BU", 2000)
    assert world.balance(world.member) == FULL_RESERVE - 60_000
    suspended(world, stop)
    api.do("member", declaration, "give-up", reason="示例")
    assert (world.balance(world.member), world.balance(world.warehouse)) == (FULL_RESERVE, 0)


@pytest.mark.parametrize(("lifted", "forfeit"), [("05-11", 60_000), ("05-12", 0)])
def test_one_that_is_lifted_on_its_first_day_frees_no_deposit(world, api, lifted, forfeit):
    declaration = approved(world, "BU", 2000)
    lift_on(world, suspended(world, "delivery"), lifted)
    api.do("member", declaration, "give-up", reason="示例")
    assert world.balance(world.warehouse) == forfeit


def test_a_deposit_that_was_already_lost_stays_lost(world):
    declaration = approved(world, "BU", 2000)
    world.go_to("05-27", day_end=False)
    suspended(world, "intake")
    assert Declaration.objects.get(pk=declaration.pk).state == "expired"
    assert world.balance(world.warehouse) == 60_000


def test_issue_stops_at_each_step_and_the_owner_can_free_its_goods(world, api):
    arrival = arrived(world)
    goods.preview(world, arrival, 4)
    commit_list(world.warehouse, arrival)
    goods.clear(world, arrival)
    suspension = suspended(world, "issue")
    refused(api, "warehouse", arrival, "apply-for-warrants")
    refused(api, "warehouse", arrival.declaration, "apply-for-warrants")
    lift_on(world, suspension)
    issue = api.do("warehouse", arrival, "apply-for-warrants")
    refused(api, "owner", issue, "give-up", match="No suspension")
    suspension = suspended(world, "issue")
    refused(api, "exchange", issue, "approve")
    lift_on(world, suspension)
    api.do("exchange", issue, "approve")
    suspended(world, *ALL)
    refused(api, "warehouse", issue, "issue")
    api.do("owner", issue, "give-up")
    removal = yard.remove(api, take="all")
    assert api.read("owner", removal)["count"] == 40


def test_a_factory_issues_nothing_but_still_ships(world, api):
    pickup = confirmed_pickup(api, "AO")
    suspended(world, *ALL, facility=world.mill)
    with pytest.raises(Refused, match="Issue of warrants is suspended"):
        factory_warrants(api, "AO")
    ship(api, world, pickup, "06-01", 900)
    assert states_of_warrants(api, pickup) == ["cancelled"] * 3


def test_goods_leave_a_warehouse_and_warrants_change_hands_whatever_is_stopped(world, api):
    leaving, sold = stock(world, pieces=2), stock(world)
    suspension = suspended(world, *ALL)
    path = outbound.at_the_scale(api, world, leaving)
    api.do("warehouse", "trucks", "new", case=key_of(path), vehicle="示例A00001")
    outbound.load(api, path, outbound.pieces_of(*leaving))
    api.do("owner", "transfers", "new", warrants=numbers(sold), buyer="C002")
    assert standing([*leaving, *sold], "state", "claim") == [("cancelled", ""), ("live", "transfer")]
    assert api.read("owner2", sold[0])["suspensions"] == [suspension.number]


def test_warrants_that_cannot_be_delivered_are_not_taken_as_margin(world, api):
    offered, free = stock(world, count=2)
    lodgement = api.do("owner", "lodgements", "new", warrants=[offered.number])
    suspended(world, "delivery")
    refused(api, "exchange", lodgement, "accept")
    refused(api, "owner", "lodgements", "new", warrants=[free.number])
    assert standing([free], "claim") == [("",)]
