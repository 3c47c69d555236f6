"""Goods that come by the truck, and the warrants cut from them on the declaration."""

from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.demo import goods, trucks
from portal.demo.stories.tariffs import publish_rates
from receipts.warrants.models import Warrant
from tests.support.arrivals import approved, bundles, sheet
from tests.support.channels import Refused
from tests.support.outbound import at_the_scale
from tests.support.steps import key_of, see_issue_through, upload
from tests.support.trucks import (
    SAMPLE_DAY,
    clear,
    copper,
    cut,
    dealt,
    register_the_samples_brands,
    truck,
)
from toolkit import clock
from warehouses.declarations.capacity import free_capacity
from warehouses.intake.services import log_arrival
from warehouses.pieces.models import Piece


def main_button(pages, declaration):
    page = pages.browser("warehouse").get(declaration.get_absolute_url()).content.decode()
    assert page.count("button primary") <= 1
    return page.partition('class="button primary main"')[2].partition(">")[2].partition("<")[0]


def test_three_trucks_of_copper_make_four_warrants(world, portal):
    world.go_to(SAMPLE_DAY, day_end=False)
    register_the_samples_brands(world)
    declaration = approved(world, "CU", 100)
    for turn, file in enumerate(dealt("copper.csv", 13, 13, 14)):
        truck(portal, declaration, file, vehicle=f"示a·0000{turn}", last=turn == 2)
    bench = portal.read("owner", declaration)
    assert (bench["trucks"], bench["warrants_possible"]) == (3, 4)
    assert [one["vehicle"] for one in portal.list("owner", "arrivals")] == [
        "示A00002",
        "示A00001",
        "示A00000",
    ]
    clear(portal, declaration)
    warrants = cut(portal, declaration)
    assert len(warrants) == 4
    assert sum(Decimal(one["weight"]) for one in warrants) == Decimal(bench["arrived"])
    assert portal.read("owner", declaration)["state"] == "completed"
    assert {one["state"] for one in portal.list("owner", "arrivals")} == {"warranted"}


def test_rebar_on_23_trucks_over_three_days_makes_two_warrants_and_leaves_the_rest_in_stock(world, api):
    world.go_to(SAMPLE_DAY, day_end=False)
    register_the_samples_brands(world)
    declaration = approved(world, "RB", 600)
    for turn, file in enumerate(dealt("rebar.csv", 13)):
        world.go_to(SAMPLE_DAY + turn // 8 * clock.DAY, day_end=False)
        arrival = truck(api, declaration, file, last=turn == 22)
        if api.read("warehouse", arrival)["listing"] == "preview":
            api.do("warehouse", arrival, "commit-list", keep_undeliverable=True)
    clear(api, declaration)
    warrants = cut(api, declaration, slot="R-07")
    assert [(one["weight"], one["slot"], one["goods_date"]) for one in warrants] == [
        ("298.8", "R-07", "2026-10-01"),
        ("298.8", "R-08", "2026-10-20"),
    ]
    done = api.read("owner", declaration)
    assert done["state"] == "completed"
    assert [(row["standing"], row["size"], row["pieces"]) for row in done["loose"]] == [
        ("Loose", "Φ25×12m", 30),
        ("Undeliverable", "Φ20×9m", 20),
    ]
    assert len(api.list("owner", "pieces", standing="loose")) == 30
    assert api.list("owner2", "pieces") == []

    warrant = Warrant.objects.get(number=warrants[0]["number"])
    outbound = at_the_scale(api, world, [warrant])
    bundles_under = [one["number"] for one in api.list("warehouse", "pieces", warrant=warrant.number)]
    for turn in range(10):
        world.go_to(SAMPLE_DAY + (3 + turn // 5) * clock.DAY, day_end=False)
        assert api.read("owner", warrant)["state"] == "live"
        api.do("warehouse", outbound, "load", vehicle=f"示B{turn}", pieces=bundles_under[turn::10])
    assert (api.read("owner", warrant)["state"], api.read("owner", outbound)["weight"]) == (
        "cancelled",
        "298.8",
    )


def test_the_workbench_has_one_main_button_for_each_stage(world, pages):
    declaration = approved(world, "CU", 50)
    assert main_button(pages, declaration) == "Log an arrival"
    first = copper(world, pages, declaration, 13, "A", commit=False, vehicle="示A1")
    assert main_button(pages, declaration) == "示A1: Check the packing list, and commit it"
    pages.do("warehouse", first, "commit-list")
    assert main_button(pages, declaration) == "Log an arrival"
    copper(world, pages, declaration, 7, "B")
    assert main_button(pages, declaration) == "Upload documents"
    pages.do("owner", declaration, "upload-documents", quality_certificate=upload())
    assert main_button(pages, declaration) == "Sign the checklist"
    clear(pages, declaration)
    assert main_button(pages, declaration) == "Apply for warrants"
    issue = pages.do("warehouse", declaration, "apply-for-warrants")
    assert main_button(pages, declaration) == ""
    pages.do("exchange", issue, "approve")
    assert main_button(pages, declaration) == "Issue the warrants"
    pages.do("warehouse", issue, "issue")
    pages.do("owner", issue, "accept")
    assert main_button(pages, declaration) == "Close the intake"


def test_the_last_truck_is_ticked_on_the_page_only_once_the_total_is_reached(world, pages, api):
    declaration = approved(world, "CU", 50)

    def blank():
        return pages.browser("warehouse").get(f"{declaration.get_absolute_url()}log-arrival/").context["form"]

    assert blank()["last"].value() is False
    copper(world, api, declaration, 20, "A", slot="A-9", goods_date=clock.today())
    assert [blank()[name].value() for name in ("last", "commit", "slot", "goods_date")] == [
        True,
        True,
        "A-9",
        None,
    ]
    other = approved(world, "CU", 50)
    api.do("warehouse", other, "log-arrival", quantity="1")
    assert api.read("owner", other)["state"] == "received"
    api.do("warehouse", other, "reopen-intake")
    copper(world, api, other, 10, "B")
    assert api.read("owner", other)["trucks"] == 2


def test_warrants_are_cut_more_than_once_and_never_beyond_the_approval(world, api):
    declaration = approved(world, "CU", 50)
    room = free_capacity(world.depot, "CU", clock.today()).value
    copper(world, api, declaration, 13, "A")
    clear(api, declaration)
    assert len(cut(api, declaration)) == 1
    assert free_capacity(world.depot, "CU", clock.today()).value == room
    with pytest.raises(Refused, match="too few"):
        api.do("warehouse", declaration, "apply-for-warrants")
    second = copper(world, api, declaration, 17, "B")
    with pytest.raises(Refused, match=f"^{key_of(second)}: Not signed"):
        api.do("warehouse", declaration, "apply-for-warrants")
    with pytest.raises(Refused, match=r"room for 0\.5 t more"):
        copper(world, api, declaration, 1, "C")
    clear(api, declaration)
    assert len(cut(api, declaration)) == 1
    with pytest.raises(Refused, match="no room for more warrants"):
        api.do("warehouse", declaration, "apply-for-warrants")


def test_an_early_application_leaves_enough_for_the_last_warrant(world, api):
    declaration = approved(world, "RB", 600)
    for load in trucks.loads_of("RB", 130):
        trucks.truck_in(world, declaration, load)
    clear(api, declaration)
    assert [one["weight"] for one in cut(api, declaration)] == ["298.8"]


@pytest.mark.parametrize(("days", "joins"), [(20, True), (86, False)])
def test_leftovers_join_a_later_declaration_while_they_are_young_enough(world, api, days, joins):
    first = approved(world, "RB", 300)
    made = first.opened_on - 5 * clock.DAY
    trucks.truck_in(world, first, range(1, 14), last=True)
    clear(api, first)
    world.go_to(clock.today() + 16 * clock.DAY)
    world.go_to(first.opened_on + days * clock.DAY, day_end=False)
    assert [api.read("owner", one)["state"] for one in (first, first.arrivals.get())] == [
        "completed",
        "stocked",
    ]
    second = approved(world, "RB", 300)
    trucks.truck_in(world, second, range(1, 108), produced_on=made + 9 * clock.DAY if joins else None)
    clear(api, second)
    with pytest.raises(Refused, match="too few"):
        api.do("warehouse", second, "apply-for-warrants", leftovers=False)
    assert api.read("owner", second)["warrants_possible"] == joins
    if joins:
        assert [one["goods_date"] for one in cut(api, second)] == [str(made)]


def test_another_owners_leftovers_are_never_taken_in(world, api):
    theirs = goods.declare(world, "CU", Decimal(25), owner=world.owner2)
    api.do("exchange", theirs, "approve")
    copper(world, api, theirs, 5, "A", last=True)
    clear(api, theirs)
    api.do("member", theirs, "finish")
    ours = approved(world, "CU", 25)
    copper(world, api, ours, 5, "B")
    assert api.read("owner", ours)["warrants_possible"] == 0


def test_an_approval_cannot_be_given_up_once_a_truck_is_in_whatever_it_weighs(world, api):
    declaration = approved(world, "CU", 25)
    truck(api, declaration, bundles(3), producer="无名", brand="无名")
    assert api.read("owner", declaration)["arrived"] == "0"
    with pytest.raises(Refused, match="Goods have come"):
        api.do("member", declaration, "give-up", reason="示例")


def test_only_the_member_can_forgo_warrants(world, api):
    declaration = approved(world, "CU", 25)
    copper(world, api, declaration, 5, "A")
    copper(world, api, declaration, 5, "B", last=True)
    with pytest.raises(Refused, match="Only the member"):
        api.do("warehouse", declaration, "finish")
    world.go_to("06-15")
    assert api.read("owner", declaration)["state"] == "received"


@pytest.mark.parametrize("ending", ["reject", "withdraw", "decline"])
def test_an_issue_that_is_given_up_leaves_its_pieces_loose(world, api, ending):
    declaration = approved(world, "CU", 25)
    first = copper(world, api, declaration, 6, "A")
    copper(world, api, declaration, 4, "B", last=True)
    clear(api, declaration)
    issue = api.do("warehouse", declaration, "apply-for-warrants")
    for action in ("void", "take-out"):
        with pytest.raises(Refused, match="not possible"):
            api.do("warehouse", first, action, reason="示例")
    if ending == "decline":
        api.do("exchange", issue, "approve")
        api.do("warehouse", issue, "issue")
    user = {"reject": "exchange", "withdraw": "warehouse", "decline": "owner"}[ending]
    api.do(user, issue, ending, **{} if ending == "withdraw" else {"reason": "示例"})
    assert {(one.standing, one.claim_key) for one in Piece.objects.all()} == {("loose", "")}
    assert api.read("owner", first)["state"] == "logged"
    assert len(cut(api, declaration)) == 1


def test_a_bundle_off_the_scale_is_judged_with_its_warrant_and_not_with_its_truck(world, api):
    declaration, header = approved(world, "CU", 25), "捆号,标签重量(吨),复磅重量(吨)"
    for rows in (["X,2.5,2.51"], [f"B{n},2.5,2.5" for n in range(9)]):
        truck(api, declaration, sheet(header, *rows), **goods.register(world, "CU"))
    assert api.read("owner", declaration)["warrants_possible"] == 1


def test_rows_of_bags_are_divided_to_make_up_a_warrant(world, api):
    declaration = approved(world, "AO", 315)
    for turn in range(10):
        bags = sheet("批号,捆号,标签重量(吨),复磅重量(吨),袋数", f"1,T{turn},31.5,31.5,21")
        truck(api, declaration, bags, goods_date=clock.today(), **goods.register(world, "AO"))
    clear(api, declaration)
    [warrant] = cut(api, declaration)
    assert warrant["weight"] == "300"
    split = Piece.objects.filter(number__startswith="T9").order_by("number")
    assert [(one.number, one.count, one.weight, one.standing) for one in split] == [
        ("T9", 10, 15, "loose"),
        ("T9/1", 11, Decimal("16.5"), "warranted"),
    ]


def test_handling_and_over_short_are_charged_once_on_the_warrants_weight(world, api):
    publish_rates(world, ["CU"])
    world.publish_price("cu2605", "05-08", 80000)
    declaration = approved(world, "CU", 25)
    for series, count in (("A", 7), ("B", 6)):
        truck(api, declaration, bundles(count, "2.51", series), mode="", **goods.register(world, "CU"))
    clear(api, declaration)
    issue = api.do("warehouse", declaration, "apply-for-warrants")
    see_issue_through(api, issue, "warehouse")
    assert world.charges(key_of(issue)) == {"inbound_fee": Decimal("25.1") * 18}
    [settlement] = api.list("owner", "over-shorts")
    assert world.charges(settlement["key"]) == {"over_short": Decimal("0.1") * 80000}


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({"gross": "47"}, "tare: Give both"),
        ({"gross": "15", "tare": "47"}, "gross: .*swapped"),
        ({"ticket": "p-1", "quantity": "5"}, "ticket: .*already logged, with DH"),
        ({"vehicle": "示A1"}, "quantity: Give the quantity"),
        ({"mode": "camel", "quantity": "5"}, "mode: "),
    ],
)
def test_a_bad_ticket_names_its_field(world, api, inputs, message):
    declaration = approved(world)
    first = api.do("warehouse", declaration, "log-arrival", ticket="P-1", gross="47.5", tare="15", last=False)
    assert api.read("owner", first)["quantity"] == "32.5"
    with pytest.raises(Refused, match=message):
        api.do("warehouse", declaration, "log-arrival", **inputs)


def test_a_ticket_that_disagrees_with_the_list_is_shown_until_it_is_corrected(world, portal):
    declaration = approved(world)
    arrival = copper(world, portal, declaration, 12, "A", gross="47.5", tare="15")
    [warning] = portal.read("owner", declaration)["warnings"]
    assert "shows 32.5 t, but its list comes to 30 t" in warning["problem"]
    portal.do("warehouse", arrival, "correct-truck", tare="17.4", reason="示例")
    assert portal.read("owner", declaration)["warnings"] == []


def test_the_approver_sees_a_ticket_that_disagrees(world, pages):
    declaration = approved(world, "CU", 25)
    copper(world, pages, declaration, 10, "A", gross="30", tare="15")
    clear(pages, declaration)
    issue = pages.do("warehouse", declaration, "apply-for-warrants")
    assert "shows 15 t, but its list comes to 25 t" in pages.text("exchange", f"{issue}/approve")


@pytest.mark.parametrize("again", ["000101", "101", "0101"])
def test_a_truck_that_is_sent_again_leaves_no_arrival_even_if_its_zeros_are_lost(world, api, again):
    declaration, logged = approved(world), goods.register(world, "CU")
    truck(api, declaration, sheet("捆号,批号,标签重量(吨)", "000101,7,2.5"), **logged)
    with pytest.raises(Refused, match="logged before"):
        truck(api, declaration, sheet("捆号,批号,标签重量(吨)", f"{again},7,2.5"), **logged)
    truck(api, declaration, sheet("捆号,批号,标签重量(吨)", "101,7,2.4"), **logged)
    assert (declaration.arrivals.count(), Piece.objects.count()) == (2, 2)


def test_a_piece_that_is_listed_twice_cannot_be_kept(world, api):
    declaration = approved(world)
    listed = sheet("捆号,标签重量(吨)", "A,2.5", "HEAVY,4.2", "B,2.5", "B,2.4")
    arrival = truck(api, declaration, listed, **goods.register(world, "CU"))
    with pytest.raises(Refused, match="cannot be kept: B, B"):
        api.do("warehouse", arrival, "commit-list", keep_undeliverable=True)
    api.do("warehouse", arrival, "commit-list", keep_undeliverable=True, leave_out=True, slot="Y-1")
    assert sorted(Piece.objects.values_list("number", "standing", "slot")) == [
        ("A", "loose", "Y-1"),
        ("HEAVY", "undeliverable", "Y-1"),
    ]
    assert api.read("owner", declaration)["arrived"] == "2.5"


def test_one_more_truck_takes_no_more_queries_than_the_first(world):
    declaration, logged = approved(world, "CU", 13_000), goods.register(world, "CU")

    def queries(count, series):
        with CaptureQueriesContext(connection) as made:
            listed = {"file": bundles(count, series=series), "commit": True, "last": False}
            log_arrival(world.warehouse, declaration, arrived_on=clock.today(), **listed, **logged)
        return len(made)

    first = queries(13, "A")
    queries(5000, "B")
    assert queries(13, "C") <= first
    assert Piece.objects.filter(standing="loose").count() == 5026
