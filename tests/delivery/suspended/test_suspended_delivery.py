import pytest

from delivery.deliveries.tendering import tender
from exchange.deadlines.models import Deadline
from portal.demo.cast import party_of
from rulebook.errors import Refusal
from tests.delivery.deliveries.test_deliveries import charged, finish, opened, side
from tests.support import efp as efps
from tests.support.channels import Refused
from tests.support.claims import CLAIMS
from tests.support.freezes import states
from tests.support.steps import key_of
from tests.support.supervision import lift_on, suspended
from tests.support.warrants import standing, stock
from tests.support.world import as_day
from warehouses.facilities.services import add_facility

PENALTY_FOR_ONE = 400_000


def elsewhere(world):
    terms = {"code": "OTHER", "name": "示例二库", "region": "上海"}
    return add_facility(world.exchange, operator=party_of(world.warehouse), **terms)


def last_delivery_day(world, delivery, warrants=()):
    world.go_to("05-19", day_end=False)
    finish(world, delivery, warrants)
    return [amount for _payer, _payee, amount in charged()]


def test_a_tender_is_taken_back_and_its_seller_is_not_in_default(world):
    warrants, delivery = stock(world, count=2), opened(world)
    tender(world.owner, side(delivery, "C001"), warrants=warrants)
    suspended(world, "delivery")
    assert standing(warrants) == [("C001", "live", "")] * 2
    with pytest.raises(Refusal, match="Delivery of its warrants is suspended"):
        tender(world.owner, side(delivery, "C001"), warrants=warrants)
    assert last_delivery_day(world, delivery) == []
    statement = side(delivery, "C001")
    assert (statement.state, statement.delivered, statement.defaulted) == ("completed", 0, 0)


def test_only_what_it_held_there_as_the_suspension_began_is_excused(world):
    stock(world)
    delivery = opened(world)
    suspended(world, "delivery")
    suspended(world, "delivery", product="CU")
    stock(world)
    assert last_delivery_day(world, delivery) == [PENALTY_FOR_ONE]


def test_a_seller_must_first_use_its_warrants_elsewhere(world):
    stock(world, count=2)
    stock(world, facility=elsewhere(world))
    delivery = opened(world)
    suspended(world, "delivery")
    assert last_delivery_day(world, delivery) == [PENALTY_FOR_ONE]


@pytest.mark.parametrize("claim", ["transfer", "pledge"])
def test_offering_them_to_somebody_is_no_way_out(world, claim):
    stock(world, count=2)
    spare, delivery = stock(world, facility=elsewhere(world)), opened(world)
    suspended(world, "delivery")
    CLAIMS[claim](world, spare)
    assert last_delivery_day(world, delivery) == [PENALTY_FOR_ONE]


def test_a_seller_that_tenders_them_is_excused_for_the_rest(world):
    stock(world, count=2)
    spare, delivery = stock(world, facility=elsewhere(world)), opened(world)
    suspended(world, "delivery")
    tender(world.owner, side(delivery, "C001"), warrants=spare)
    assert last_delivery_day(world, delivery) == []


@pytest.mark.parametrize(("day", "penalties"), [("05-14", [2 * PENALTY_FOR_ONE]), ("05-15", [])])
def test_a_seller_who_could_still_trade_out_is_not_excused(world, day, penalties):
    stock(world, count=2)
    world.go_to(day, day_end=False)
    suspended(world, "delivery")
    assert last_delivery_day(world, opened(world)) == penalties


def test_nor_is_one_whose_facility_was_free_again_in_time(world):
    stock(world, count=2)
    delivery = opened(world)
    lift_on(world, suspended(world, "delivery"))
    assert "excuses no default now" in world.notices(world.owner)[-1]
    assert last_delivery_day(world, delivery) == [2 * PENALTY_FOR_ONE]


def test_no_step_of_an_efp_is_taken(world, api):
    offered, applied, approved = (efps.offered(api, stock(world)) for _each in range(3))
    api.do("owner2", applied, "join")
    api.do("owner2", approved, "join")
    api.do("exchange", approved, "approve")
    suspended(world, "delivery", product="CU")
    with pytest.raises(Refused, match="is suspended"):
        efps.offered(api, stock(world))
    for step in (("owner2", offered, "join"), ("exchange", applied, "approve"), ("member", approved, "pay")):
        with pytest.raises(Refused, match="is suspended"):
            api.do(*step)
    api.do("owner", approved, "give-up", reason="示例")
    assert api.read("owner2", approved)["state"] == "withdrawn"


def test_an_approved_efp_outlasts_a_suspension(world, api):
    warrants = stock(world)
    efp = efps.approved(api, warrants)
    suspension = suspended(world, "delivery")
    lift_on(world, suspension, "11-02")
    api.do("member", efp, "pay")
    assert (states(suspension), standing(warrants)) == (["lifted"], [("C002", "live", "")])


def test_a_buyer_that_has_paid_gets_its_warrants(world, api):
    warrants = stock(world)
    efp = efps.approved(api, warrants, route="direct")
    suspended(world, "delivery")
    api.do("owner2", efp, "report-payment", reference="示例")
    with pytest.raises(Refused, match="No suspension holds this up"):
        api.do("owner", efp, "give-up", reason="示例")
    api.do("owner", efp, "release")
    assert standing(warrants) == [("C002", "live", "")]


def test_an_approved_efp_gets_back_only_the_days_that_it_lost(world, api):
    efp = efps.approved(api, stock(world))
    listed = Deadline.objects.filter(subject_key=key_of(efp))
    assert listed.get().due == as_day("07-15")
    lift_on(world, suspended(world, "delivery"), "05-12")
    assert listed.get().due == as_day("07-17")
