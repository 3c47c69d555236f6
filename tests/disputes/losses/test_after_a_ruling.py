from decimal import Decimal

import pytest
from django.test import Client

from delivery.deliveries.tendering import tender
from exchange.deadlines.models import Deadline
from exchange.ledger.models import Charge
from portal.demo import goods
from portal.demo.stories.tariffs import publish_rates
from receipts.storage.models import StorageLine
from rulebook.errors import Refusal
from tests.delivery.deliveries.test_deliveries import opened, side
from tests.receipts.gold.test_gold import apply_for_gold, notice, south_vault
from tests.support import efp as efps
from tests.support import outbound
from tests.support.channels import Refused, text_of
from tests.support.claims import CLAIMS
from tests.support.freezes import freeze, pledged, states
from tests.support.particulars import stated
from tests.support.steps import upload
from tests.support.supervision import awards, reported, ruled, suspended
from tests.support.warrants import numbers, standing, stock
from tests.support.world import as_day


@pytest.mark.parametrize("harm", ["spoiled", "pieces"])
def test_damaged_gold_is_not_put_under_a_strangers_warrant(world, api, harm):
    world.publish_price("au2605", "05-08", 800)
    own = stock(world, "AU", pieces=3)
    stock(world, "AU", pieces=3, holder=world.owner2, facility=south_vault(world))
    ruled(
        world, reported(world, own), 1, **{harm: own if harm == "spoiled" else outbound.pieces_of(*own)[:1]}
    )
    with pytest.raises(Refused, match="outside the pool"):
        notice(api, apply_for_gold(api, own, region="深圳"), vault="S")


def test_a_short_warrant_states_the_rulebooks_own_limit(world, api):
    [silver] = goods.take_in(world, "AG", 1)
    ruled(world, reported(world, [silver]), 1, pieces=outbound.pieces_of(silver)[:1])
    assert "±2 kg for each 30 kg" in stated(api, silver)["loss_standard"]


@pytest.mark.parametrize("sale", ["efp", "transfer"])
def test_a_buyer_that_has_paid_gets_what_is_left(world, api, sale):
    warrants = stock(world, pieces=10)
    if sale == "efp":
        path = efps.approved(api, warrants, route="direct")
        api.do("owner2", path, "report-payment", reference="示例")
    else:
        path = CLAIMS["transfer"](world, warrants)
        api.do("owner2", path, "accept")
        api.do("warehouse", path, "approve")
        api.do("owner2", path, "say-paid", paid_on="2026-05-11", document=upload())
    case = reported(world, warrants)
    ruled(world, case, 200_000, pieces=outbound.pieces_of(*warrants)[:1])
    api.do("owner", path, "release")
    assert standing(warrants, "holder__code", "state", "quantity") == [("C002", "spot", Decimal("22.5"))]
    assert awards(case) == {"exchange": 200_000}


def test_a_second_loss_can_be_reported_after_an_upheld_one(world):
    warrants = stock(world)
    ruled(world, reported(world, warrants), 100)
    second = reported(world, warrants)
    assert standing(warrants, "held_under") == [(second.number,)]


def test_a_report_that_took_back_a_tender_ends_only_with_a_ruling(world, api):
    warrants = stock(world, count=2)
    tender(world.owner, side(opened(world), "C001"), warrants=warrants)
    case = reported(world, warrants)
    api.do("owner", case, "deny-loss", reason="示例")
    world.go_to("06-26", day_end=False)
    with pytest.raises(Refused, match="took back a tender"):
        api.do("exchange", case, "dismiss", reason="示例")
    ruled(world, case, 800_000, unfounded=True)
    assert awards(case) == {"owner": 800_000}


def test_a_warrant_wrongly_found_spoiled_is_deliverable_again(world, api):
    first, second = warrants = stock(world, count=2, valid_through=as_day("12-31"))
    case = reported(world, warrants)
    ruled(world, case, 100, spoiled=warrants)
    api.do("exchange", case, "reopen", reason="示例")
    ruled(world, case, 50, sound=[first])
    facts, as_before = ("state", "valid_through", "damage"), ("live", as_day("12-31"), "")
    assert standing([first, second], *facts) == [as_before, ("spot", as_day("05-10"), "spoiled")]
    api.do("exchange", case, "reopen", reason="示例")
    ruled(world, case, unfounded=True)
    assert (standing(warrants, *facts), awards(case)) == ([as_before] * 2, {})


def test_the_exchange_says_whom_it_paid_what_it_held(world, portal):
    warrants = stock(world)
    pledged(world, warrants)
    freeze(world, warrants)
    case = reported(world, warrants)
    ruled(world, case, 100, destroyed=warrants)
    assert any("100.00 CNY of the compensation follows" in one for one in world.notices(world.bank))
    [key] = [one["key"] for one in portal.list("bank", "held-awards")]
    held, task = f"held-awards/{key}", Deadline.objects.filter(subject_key=key)
    terms = {"paid_to": "示例法院", "amount": "100", "reason": "示例"}
    with pytest.raises(Refused, match="of it in hand"):
        portal.do("exchange", held, "pay-on", **terms)
    portal.do("exchange", Charge.objects.get(kind="award"), "record-payment", amount="100")
    portal.do("exchange", held, "pay-on", **terms)
    assert (task.exists(), portal.list("owner2", "held-awards")) == (False, [])
    assert "to 示例法院" in world.notices(world.bank)[-1]
    portal.do("exchange", held, "take-back", amount="40", reason="示例")
    assert task.exists()


def test_a_hold_on_one_warrant_does_not_stall_enforcement_on_the_rest(world, api):
    warrants = stock(world, count=2)
    pledge = pledged(world, warrants)
    api.do("bank", pledge, "enforce", reason="示例", document=upload())
    case = reported(world, warrants[:1])
    api.do("exchange", pledge, "approve-enforcement")
    assert [claim for (claim,) in standing(warrants, "claim")] == ["pledge", ""]
    api.do("exchange", case, "dismiss", reason="示例")
    assert Deadline.objects.filter(subject_key=pledge.key).exists()
    api.do("exchange", pledge, "approve-enforcement")
    assert states(pledge) == ["enforced"]


def test_storage_on_what_is_gone_ends_with_the_report(world):
    publish_rates(world, ["CU"])
    burnt, short = warrants = stock(world, count=2)
    case = reported(world, warrants)
    world.go_to("06-02")
    ruled(world, case, 1, destroyed=[burnt], short=[short], weight_lost=Decimal(5))
    world.go_to("07-01")
    tonne_days = sum(one.quantity * ((one.last - one.first).days + 1) for one in StorageLine.objects.all())
    assert tonne_days == 50 + 20 * 50


def test_the_exchange_is_warned_of_other_warrants_on_the_same_tank(world, api):
    fouled, [other] = stock(world, "BU"), stock(world, "BU", holder=world.owner2)
    api.do(
        "warehouse", "objections", "report-loss", warrants=numbers(fouled), ground="quality", statement="示例"
    )
    assert world.notices(world.exchange)[-1].endswith(f"same tank are not held: {other}")


def test_a_bank_that_has_released_gains_nothing_by_a_reopening(world, api):
    warrants = stock(world)
    pledge, case = pledged(world, warrants), reported(world, warrants)
    ruled(world, case, 500, spoiled=warrants)
    api.do("bank", pledge, "release")
    api.do("exchange", case, "reopen", reason="示例")
    ruled(world, case, 900)
    assert awards(case) == {"bank": 500, "owner": 400}


def test_the_amount_must_be_given_and_the_reviewer_sees_it(world, api, pages):
    [warrant] = stock(world)
    case = reported(world, [warrant])
    with pytest.raises(Refusal, match="or enter 0"):
        ruled(world, case, destroyed=[warrant])
    api.do("exchange", case, "rule-on-loss", reason="示例", amount="1234567", destroyed=[warrant.number])
    form = text_of(pages.browser("exchange2").get(f"/objections/{case.number}/approve/"))
    assert "1,234,567" in form
    assert f"{warrant} Cancelled" in form


def test_a_lender_reads_of_a_suspension_a_hold_and_damage(world, api):
    [warrant] = stock(world)
    link = api.read("owner", api.do("owner", "verification-links", "new", warrant=warrant.number))["link"]
    suspended(world, "delivery")
    case = reported(world, [warrant])
    assert "Held for damage or loss Delivery from its facility is suspended" in text_of(Client().get(link))
    ruled(world, case, 0, spoiled=[warrant])
    page = text_of(Client().get(link))
    assert "Damaged, and not fit for delivery" in page
    assert "2026-05-10" not in page
