"""A rule that a packing list gives too little to compute must be signed for."""

from decimal import Decimal

import pytest

from portal.demo import goods
from receipts.issues.from_warehouse import apply_for_warrants
from rulebook.errors import Refusal
from tests.support.arrivals import approved, bundles, missing
from tests.support.articles import shows, shows_each
from tests.support.channels import Refused
from tests.support.lists import Intake
from tests.support.trucks import truck
from warehouses.cutting.many_trucks import checks_on
from warehouses.intake.checklist import checks_for, sign_checklist, unsigned
from warehouses.intake.stocking import commit_list

SEEN = ["strapping", "bundles_sound", "marking"]
UNWEIGHED = {"scale": None, "ingots": None}
INGOTS = "alike_pieces_per_bundle ingot_weight scale_difference"


@shows_each(
    "logged, cells, keys",
    {
        "CU 16 18": (
            {"size": "", "grade": ""},
            UNWEIGHED,
            "alike_quality_class alike_shape scale_difference",
        ),
        **{f"{code} 16 18": ({}, UNWEIGHED, INGOTS) for code in ("AL", "ZN", "PB", "SN", "AD")},
        "AL 16 18 imported": ({"origin": "imported"}, UNWEIGHED, INGOTS.replace("ingot", "imported_ingot")),
        "NI 16 18": ({"size": ""}, UNWEIGHED, "named_form alike_shape scale_difference"),
        "AO 15 19": ({"grade": ""}, UNWEIGHED, "named_grade scale_difference"),
        "RB 15 16": ({"size": "Φ20"}, {}, "alike_length lawful_length"),
        "WR 16 18": ({"size": ""}, {"label": None}, "alike_diameter scale_difference"),
        "HC 16 19": ({"size": ""}, {"label": None}, "alike_width alike_thickness scale_difference"),
        "SS 16 19": ({"size": "2.0×1219"}, UNWEIGHED, "alike_edge scale_difference"),
        "AG 16": ({"size": ""}, {}, "alike_shape"),
        "BR 16": ({}, {"count": 250}, "bag_weight"),
        "RU 20": ({}, {"batch": None}, "alike_batch"),
        "OP 16 18": (
            {},
            dict.fromkeys(("roll", "core", "count")),
            "lawful_roll_diameter lawful_core_diameter piece_count",
        ),
    },
)
def test_what_the_list_does_not_show_is_signed_for(world, product, logged, cells, keys):
    intake = Intake(world, product, **logged)
    arrival = intake.enter([row | cells for row in intake.rows()]).arrival
    commit_list(world.warehouse, arrival)
    assert arrival.by_hand == keys.split()
    others = [check.key for check in checks_for(arrival) if check.key not in keys.split()]
    with pytest.raises(Refusal) as refusal:
        sign_checklist(world.warehouse, arrival, checks=others)
    assert len(refusal.value.problems) == len(keys.split())
    goods.clear(world, arrival)
    assert apply_for_warrants(world.warehouse, arrival).count == 1


@shows_each(
    "light, heavy",
    {
        "CU 16": ("2", "3"),
        "AL 16": ("1", "1.5"),
        "ZN 16": ("1", "1.5"),
        "PB 16": ("1", "1.5"),
        "NI 16": ("1", "1.5"),
        "SN 16": ("1", "1.5"),
    },
)
def test_very_uneven_bundles_are_signed_for(world, product, light, heavy):
    intake = Intake(world, product)
    for more, is_uneven in (("0", False), ("0.001", True)):
        intake.enter(
            [intake.row(light, ingots=None), intake.row(Decimal(heavy) + Decimal(more), ingots=None)]
        )
        assert ("similar_weights" in [check.key for check in unsigned(intake.arrival)]) == is_uneven


@shows("AD 16")
def test_alloy_bundles_can_be_signed_for_as_similar_before_their_list(world):
    assert "similar_weights" in [check.key for check in checks_for(Intake(world, "AD").arrival)]


@shows("NI 16")
def test_bags_of_briquettes_may_weigh_anything(world):
    intake = Intake(world, "NI", size="镍豆")
    assert intake.enter([intake.row("1"), intake.row("5")]).arrival.by_hand == []


@shows("CU 16")
def test_uneven_bundles_are_noticed_across_trucks(world, api):
    declaration, described = approved(world), goods.register(world, "CU")
    truck(api, declaration, bundles(2, "2"), **described)
    truck(api, declaration, bundles(2, "2.9", "C"), **described)
    assert "similar_weights" not in [check.key for check in checks_on(declaration)]
    truck(api, declaration, bundles(2, "3.1", "D"), **described)
    keys = [check.key for check in checks_on(declaration)]
    with pytest.raises(Refused, match="of similar weight"):
        api.do("warehouse", declaration, "sign-checklist", checks=[*SEEN, "scale_difference"])
    api.do("warehouse", declaration, "sign-checklist", checks=keys)
    assert checks_on(declaration) == []


@shows("AL 16 18")
def test_a_list_that_comes_after_the_signature_needs_only_what_is_new(world, portal):
    intake = Intake(world, "AL")
    portal.do("warehouse", intake.arrival, "sign-checklist", checks=[*SEEN, "scale_difference"])
    arrival = intake.enter([row | UNWEIGHED for row in intake.rows()]).arrival
    due = portal.read("owner", arrival)["to_sign"]
    assert due == ["alike_pieces_per_bundle", "ingot_weight"]
    assert "Not signed for: Each ingot weighs 15 ± 2, 20 ± 2, 25 ± 2 kg." in missing(portal, arrival)
    portal.do("warehouse", arrival, "sign-checklist", checks=due)
    assert len(portal.read("owner", arrival)["checklist"]) == 6


def test_signing_with_the_keys_on_offer_works_in_any_order(world, api):
    early, late = Intake(world, "AL"), Intake(world, "AL")
    offered = [check.key for check in checks_for(early.arrival)]
    api.do("warehouse", early.arrival, "sign-checklist", checks=offered)
    assert unsigned(early.enter([row | UNWEIGHED for row in early.rows()]).arrival) == []

    api.do("warehouse", late.enter(late.rows()).arrival, "sign-checklist", checks=offered)
    late.arrival.refresh_from_db()
    assert late.arrival.signed == SEEN
