import pytest

from delivery.deliveries.tendering import tender
from exchange.deadlines.models import Deadline
from receipts.moving_in.exporting import warrant_rows
from tests.delivery.deliveries.test_deliveries import opened, side
from tests.support import efp as efps
from tests.support import outbound
from tests.support.channels import Refused
from tests.support.claims import CLAIMS
from tests.support.freezes import freeze, order, pledged, states, unfreeze
from tests.support.steps import key_of, upload
from tests.support.supervision import ordered, reported
from tests.support.warrants import numbers, standing, stock

HELD = "reported damaged or lost, and held"
TERMS = {"ground": "quality", "statement": "示例：屋顶漏雨。"}


def refused(channel, *step, match=HELD, **inputs):
    with pytest.raises(Refused, match=match):
        channel.do(*step, **inputs)


def test_each_holder_and_bank_is_told_and_reads_only_its_own(world, portal):
    free, pawned, others = *stock(world, count=2), *stock(world, holder=world.owner2)
    pledged(world, [pawned])
    named = numbers([free, pawned, others])
    portal.do("warehouse", "objections", "report-loss", warrants=named, evidence=[upload()], **TERMS)
    seen = {user: portal.list(user, "objections", kind="loss") for user in ("owner", "bank", "owner2")}
    assert [len(cases) for cases in seen.values()] == [2, 1, 1]
    assert others.number not in str(
        [portal.read("owner", f"objections/{one['key']}") for one in seen["owner"]]
    )
    assert world.notices(world.bank)[-1].endswith(f"Held until the ruling: {pawned}")
    assert world.notices(world.owner2)[-1].endswith(f"Held until the ruling: {others}")
    assert standing(named, "claim") == [("dispute",), ("pledge",), ("dispute",)]
    assert portal.read("bank", pawned)["held_under"] == seen["bank"][0]["key"]


def test_a_sale_stands_still_and_goes_on_when_the_report_is_dismissed(world, api):
    warrants = stock(world)
    transfer = CLAIMS["transfer"](world, warrants)
    api.do("owner2", transfer, "accept")
    api.do("warehouse", transfer, "approve")
    case = reported(world, warrants)
    assert "are damaged or lost" in world.notices(world.owner2)[-1]
    assert not Deadline.objects.filter(subject_key=transfer.key).exists()
    refused(api, "owner", transfer, "release")
    api.do("exchange", case, "dismiss", reason="示例")
    assert Deadline.objects.filter(subject_key=transfer.key).exists()
    api.do("owner", transfer, "release")
    assert standing(warrants) == [("C002", "live", "")]


def test_no_claim_moves_title_or_goods_and_ending_one_frees_nothing(world, api):
    pawned, lodged, frozen, in_efp, leaving = ([one] for one in stock(world, count=5, pieces=1))
    pledge, lodgement, court = pledged(world, pawned), CLAIMS["margin"](world, lodged), freeze(world, frozen)
    api.do("exchange", lodgement, "accept")
    api.do("bank", pledge, "enforce", reason="示例", document=upload())
    efp, path = efps.approved(api, in_efp), outbound.at_the_scale(api, world, leaving)
    everything = [*pawned, *lodged, *frozen, *in_efp, *leaving]
    reported(world, everything)
    refused(api, "exchange", pledge, "approve-enforcement")
    refused(api, "exchange", lodgement, "dispose", recipient="C002", reason="示例")
    refused(api, "exchange", court, "execute", recipient="C002", **order())
    refused(api, "member", efp, "pay")
    refused(api, "warehouse", path, "load", vehicle="示例A00001", pieces=outbound.pieces_of(*leaving))
    api.do("exchange", lodgement, "release")
    unfreeze(world, court)
    assert standing([*lodged, *frozen], "claim") == [("dispute",)] * 2
    refused(api, "owner", "transfers", "new", warrants=numbers(frozen), buyer="C002")


def test_a_court_can_still_freeze_a_held_warrant(world, api):
    warrants = stock(world)
    case = reported(world, warrants)
    freeze(world, warrants)
    api.do("exchange", case, "dismiss", reason="示例")
    assert standing(warrants, "claim", "held_under") == [("freeze", "")]


def test_the_registers_export_does_not_pass_a_held_pledge_off_as_sound(world):
    held, sound = warrants = stock(world, count=2)
    pledged(world, warrants)
    case = reported(world, [held])
    assert {row["number"]: row["open_case"] for row in warrant_rows()} == {
        held.number: case.number,
        sound.number: None,
    }


def test_a_tendered_warrant_is_taken_back(world):
    warrants, delivery = stock(world, count=2), opened(world)
    tender(world.owner, side(delivery, "C001"), warrants=warrants)
    reported(world, warrants[:1])
    assert (standing(warrants, "claim"), side(delivery, "C001").tendered) == (
        [("dispute",), ("delivery",)],
        1,
    )


def test_a_denied_report_lapses_and_cannot_simply_be_made_again(world, api):
    warrants = stock(world)
    transfer, case = CLAIMS["transfer"](world, warrants), reported(world, warrants)
    refused(api, "owner", case, "withdraw", match="only a ruling ends")
    api.do("owner", case, "deny-loss", reason="示例")
    world.go_to("05-25", day_end=False)
    refused(api, "owner2", transfer, "accept")
    world.go_to("05-26", day_end=False)
    api.do("owner2", transfer, "accept")
    assert states(case) == ["dismissed"]
    again = {"warrants": numbers(warrants), "match": "to be reopened", **TERMS}
    refused(api, "warehouse", "objections", "report-loss", **again)
    asked = api.do("warehouse", case, "reopen", reason="示例")
    assert standing(warrants, "held_under") == [("",)]
    api.do("exchange", asked, "uphold", reason="示例")
    assert standing(warrants, "held_under") == [(case.number,)]


def test_a_hold_that_the_exchange_confirms_lasts_until_the_ruling(world, portal):
    warrants = stock(world)
    case = reported(world, warrants)
    portal.do("owner", case, "deny-loss", reason="示例")
    portal.do("exchange", case, "confirm-hold", reason="示例")
    world.go_to("06-26", day_end=False)
    refused(portal, "owner", "transfers", "new", warrants=numbers(warrants), buyer="C002")


def test_a_holder_raises_it_over_a_silent_warehouse_and_may_think_again_until_it_answers(world, portal):
    first, second = stock(world, count=2)
    cases = [
        portal.do("owner", "objections", "claim-loss", warrants=[one.number], **TERMS)
        for one in (first, second)
    ]
    assert "To do by 2026-05-18: Answer the other side" in world.notices(world.warehouse)
    portal.do("owner", cases[0], "withdraw")
    portal.do("warehouse", cases[1], "answer", statement="示例：属实。")
    refused(portal, "owner", cases[1], "withdraw", match="only a ruling ends")
    assert standing([first, second], "held_under") == [("",), (key_of(cases[1]),)]


def test_the_exchange_raises_it_from_a_count(world, portal):
    whole, short = stock(world, count=2, pieces=2)
    rows = "\n".join(outbound.pieces_of(whole, short)[:3])
    count = portal.do("warehouse", ordered(world), "count", pasted=rows)
    case = portal.do("exchange", count, "report-loss", statement="示例：盘点短少。")
    assert standing([whole, short], "held_under") == [("",), (key_of(case),)]
    refused(portal, "exchange", count, "report-loss", match="nothing missing", statement="示例")


def test_reports_that_make_no_sense_are_refused(world, api):
    [copper], [zinc], [debt] = stock(world), stock(world, "ZN"), stock(world, "AO", facility=world.mill)
    pledged(world, [copper])
    for user, action, named, message in (
        ("warehouse", "report-loss", [copper, zinc], "one product"),
        ("exchange", "report-loss", [debt], "debt of goods"),
        ("factory", "report-loss", [debt], "Only warehouse staff"),
        ("bank", "claim-loss", [copper], "Only the holder"),
    ):
        refused(api, user, "objections", action, match=message, warrants=numbers(named), **TERMS)
    reported(world, [zinc])
    refused(api, "owner", "objections", "claim-loss", warrants=[zinc.number], **TERMS)
