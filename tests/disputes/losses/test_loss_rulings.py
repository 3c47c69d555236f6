from decimal import Decimal

import pytest

from portal.demo import goods
from portal.reports.stock_movement import stock_movement
from receipts.pledges.models import Pledge
from rulebook.errors import Refusal
from tests.support import efp as efps
from tests.support import outbound
from tests.support.channels import Refused
from tests.support.claims import CLAIMS
from tests.support.disputes import approve, case_of
from tests.support.freezes import freeze, pledged, states
from tests.support.supervision import awards, reported, ruled
from tests.support.warrants import numbers, standing, stock
from tests.support.world import START

FACTS = ("state", "quantity", "weight", "claim", "held_under")


def secured_for(world, warrants, amount):
    pledge = pledged(world, warrants)
    Pledge.objects.filter(pk=pledge.pk).update(secured=Decimal(amount))
    return pledge


def closing_stock(world, product):
    return stock_movement(world.exchange, since=START, day=START, product=product).rows[0]["closing"]


def test_warrants_go_on_are_restated_or_are_cancelled_once_a_second_person_approves(world, portal):
    sound, nicked, halved, wet, burnt = warrants = stock(world, count=5, pieces=50)
    case = portal.do(
        "warehouse",
        "objections",
        "report-loss",
        warrants=numbers(warrants),
        ground="quantity",
        statement="示例",
    )
    gone = [*outbound.pieces_of(nicked)[:1], *outbound.pieces_of(halved)[:2]]
    outcome = {"destroyed": [burnt.number], "spoiled": [wet.number], "pieces": gone}
    with pytest.raises(Refused, match="also settles the warrants"):
        portal.do("exchange", case, "uphold", reason="示例")
    portal.do("exchange", case, "rule-on-loss", reason="示例", amount="2500000", **outcome)
    assert (standing([burnt], "state"), portal.list("owner", "loss-findings")) == ([("live",)], [])
    with pytest.raises(Refused, match="second person"):
        approve(portal, case, "exchange")
    approve(portal, case)
    assert standing([sound, nicked, halved, wet, burnt], *FACTS) == [
        ("live", 25, 25, "", ""),
        ("live", 25, Decimal("24.5"), "", ""),
        ("spot", 24, 24, "", ""),
        ("spot", 25, 25, "", ""),
        ("cancelled", 25, 25, "", ""),
    ]
    assert awards(case_of(case)) == {"owner": 2_500_000}
    assert len(portal.list("owner", "loss-findings", objection=case_of(case).number)) == 4


def test_what_is_left_can_be_taken_out_with_no_second_payment_for_the_shortage(world, api):
    warrants = stock(world, pieces=5)
    ruled(world, reported(world, warrants), 400_000, pieces=outbound.pieces_of(*warrants)[:1])
    path = outbound.at_the_scale(api, world, warrants)
    outbound.load(api, path, outbound.pieces_of(*warrants))
    assert (outbound.record_of(path).weight, standing(warrants, "state")) == (20, [("cancelled",)])
    assert [one for one in outbound.money(world, path).values() if one[0] == "warehouse"] == []


def test_a_pledge_follows_the_compensation_up_to_its_debt(world, api):
    first, second = stock(world, count=2)
    pledge = secured_for(world, [first, second], 3_000_000)
    cases = [reported(world, [one]) for one in (first, second)]
    ruled(world, cases[0], 2_000_000, destroyed=[first])
    assert (awards(cases[0]), states(pledge)) == ({"bank": 2_000_000}, ["active"])
    ruled(world, cases[1], 2_000_000, destroyed=[second])
    assert (awards(cases[1]), states(pledge)) == ({"bank": 1_000_000, "owner": 1_000_000}, ["released"])
    assert f"Cancelled: the goods are lost: {second}" in world.notices(world.bank)
    assert len(api.list("bank", "loss-findings")) == 2


def test_a_pledge_stays_on_what_is_left(world):
    warrants = stock(world, pieces=5)
    pledged(world, warrants)
    case = reported(world, warrants)
    ruled(world, case, 400_000, pieces=outbound.pieces_of(*warrants)[:1])
    assert (standing(warrants, *FACTS), awards(case)) == ([("spot", 20, 20, "pledge", "")], {"bank": 400_000})


def test_the_exchange_holds_the_share_of_frozen_goods(world):
    free, frozen = stock(world, count=2)
    orders = [freeze(world, [frozen]), freeze(world, [frozen])]
    case = reported(world, [free, frozen])
    ruled(world, case, "100.01", destroyed=[free, frozen])
    assert awards(case) == {"owner": Decimal("50.01"), "exchange": Decimal("50.00")}
    assert (states(*orders), standing([frozen], "state")) == (["lifted", "lifted"], [("cancelled",)])


@pytest.mark.parametrize(
    ("claim", "ending"), [("transfer", "rejected"), ("pledge", "declined"), ("margin", "rejected")]
)
def test_an_offer_of_goods_that_are_gone_is_called_off_and_earns_nothing(world, claim, ending):
    warrants = stock(world)
    offer, case = CLAIMS[claim](world, warrants), reported(world, warrants)
    ruled(world, case, 100, destroyed=warrants)
    assert (states(offer), awards(case)) == ([ending], {"owner": 100})


def test_margin_follows_the_compensation(world, api):
    warrants = stock(world)
    lodgement = CLAIMS["margin"](world, warrants)
    api.do("exchange", lodgement, "accept")
    case = reported(world, warrants)
    ruled(world, case, 100, destroyed=warrants)
    assert (states(lodgement), awards(case)) == (["released"], {"exchange": 100})


def test_a_part_loaded_warrant_is_settled_in_money_and_its_outbound_goes_on(world, api):
    begun, untouched = warrants = stock(world, count=2, pieces=2)
    path = outbound.at_the_scale(api, world, warrants)
    outbound.load(api, path, outbound.pieces_of(begun)[:1])
    case = reported(world, warrants)
    with pytest.raises(Refusal, match="already leaving"):
        ruled(world, case, 100, destroyed=warrants)
    ruled(world, case, 100, destroyed=[untouched])
    outbound.load(api, path, outbound.pieces_of(begun)[1:])
    assert (standing(warrants, "state"), outbound.record_of(path).weight) == ([("cancelled",)] * 2, 25)


def test_a_false_report_can_cost_the_warehouse_and_the_money_is_the_holders(world):
    warrants = stock(world)
    pledged(world, warrants)
    case = reported(world, warrants)
    ruled(world, case, 5000, unfounded=True)
    assert (case.state, awards(case)) == ("dismissed", {"owner": 5000})
    assert standing(warrants, *FACTS) == [("live", 25, 25, "pledge", "")]


def test_a_reopened_ruling_changes_the_money_and_the_bank_keeps_its_place(world, api):
    warrants = stock(world)
    secured_for(world, warrants, 1500)
    case = reported(world, warrants)
    ruled(world, case, 2000, destroyed=warrants)
    api.do("exchange", case, "reopen", reason="示例")
    with pytest.raises(Refused, match="only a ruling ends"):
        api.do("owner", case, "withdraw")
    ruled(world, case, 1000)
    assert awards(case) == {"bank": 1000}


def test_a_ruling_that_cannot_be_true_is_refused(world):
    held, other = stock(world, count=2, pieces=2)
    tank = stock(world, "BU")
    in_pieces, in_a_tank = reported(world, [held]), reported(world, tank)
    for case, outcome, message in (
        (in_pieces, {"destroyed": [other]}, "not held under"),
        (in_pieces, {"pieces": outbound.pieces_of(other)}, "Not among these goods"),
        (in_pieces, {"short": [held], "weight_lost": Decimal(1)}, "Name the pieces"),
        (in_pieces, {"spoiled": [held], "unfounded": True}, "changes no warrant"),
        (in_a_tank, {"short": tank}, "Give both"),
        (in_a_tank, {"short": tank, "weight_lost": Decimal("10.001")}, "hold only 10 t"),
    ):
        with pytest.raises(Refusal, match=message):
            ruled(world, case, **outcome)


def test_what_is_lost_leaves_the_stock_report(world):
    copper, oil = goods.take_in(world, "CU", 2), stock(world, "BU", 3)
    ruled(world, reported(world, copper), 0, destroyed=copper[:1], pieces=outbound.pieces_of(copper[1])[:1])
    ruled(world, reported(world, oil), 0, destroyed=oil[:1], short=oil[1:], weight_lost=Decimal(4))
    assert (closing_stock(world, "CU"), closing_stock(world, "BU")) == (Decimal("22.554"), 16)


def test_a_buyer_that_has_paid_keeps_the_sound_warrants_and_the_seller_is_not_paid_twice(world, api):
    warrants = stock(world, count=2)
    efp = efps.approved(api, warrants, route="direct")
    api.do("owner2", efp, "report-payment", reference="示例")
    case = reported(world, warrants)
    ruled(world, case, 100, destroyed=warrants[:1])
    api.do("owner", efp, "release")
    assert standing(warrants) == [("C001", "cancelled", ""), ("C002", "live", "")]
    assert awards(case) == {"exchange": 100}
