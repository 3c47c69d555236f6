"""What one figure or word says against the rest is not passed over."""

import pytest

from portal.demo import goods
from receipts.warrants.models import Warrant
from tests.articles.test_certified_weight import bales, certify, pulp
from tests.support.arrivals import approved, missing, sheet
from tests.support.articles import shows
from tests.support.channels import Refused
from tests.support.lists import Intake
from tests.support.trucks import cut, truck
from tests.support.warrants import numbers, stock
from toolkit import clock
from warehouses.pieces.models import Piece


@shows("RU 16")
def test_standard_bales_make_no_warrant_on_a_light_ticket(world, api):
    declaration = approved(world, "RU", 10)
    listed = sheet("捆号,批号,标签重量(吨),包数", "R1,A,5,150", "R2,A,5,150")
    logged = {"goods_date": clock.today(), "slot": "R-1", "last": True, **goods.register(world, "RU")}
    truck(api, declaration, listed, ticket="1", gross="24", tare="15", **logged)
    arrival = declaration.arrivals.get()
    assert "Count the bales again" in str(missing(api, arrival))
    api.do("warehouse", arrival, "correct-truck", gross="25", reason="示例")
    assert "Count the bales again" not in str(missing(api, arrival))


@shows("AL 16")
@pytest.mark.parametrize(
    ("size", "why"), [("40kg锭", "40 kg"), ("T型锭 600kg", "600 kg"), ("铝棒", "not ingots")]
)
def test_a_size_rules_out_what_the_count_of_ingots_would_pass(world, size, why):
    intake = Intake(world, "AL", size=size)
    intake.enter(intake.rows())
    assert why in str(intake.problems[0])


@shows("OP 18")
def test_a_row_too_heavy_for_one_roll_gives_the_warrant_no_count(world, api):
    intake = Intake(world, "OP")
    intake.enter(intake.rows(count=None))
    api.do("warehouse", intake.arrival, "commit-list")
    intake.arrival.refresh_from_db()
    goods.clear(world, intake.arrival)
    cut(api, intake.arrival)
    assert api.read("owner", Warrant.objects.get())["piece_count"] is None


@shows("SP 26")
def test_a_slipped_point_is_not_booked_and_a_change_shows_the_weight_that_counts(world, api):
    declaration = pulp(world, api, bales(range(10)), quantity=20)
    inspection = certify(api, declaration, "1.92")
    assert "certifies 1.92 t, but the books say" in str(missing(api, declaration))
    api.do("exchange", inspection, "correct-report", weight="19.2", reason="示例")
    cut(api, declaration)
    change = api.do("warehouse", Piece.objects.first(), "correct", weight="3", reason="示例")
    assert api.read("exchange", change)["counted_weight"] == "1.92"


@shows("NI 22")
def test_a_move_to_a_slot_that_is_not_described_is_told(world, api):
    warrants = stock(world, "NI", pieces=2)

    def move(slot):
        api.do("warehouse", "changes", "new", warrants=numbers(warrants), slot=slot, reason="示例")
        return [f"moved to {slot}," in " ".join(world.notices(one)) for one in (world.owner, world.exchange)]

    assert move("B-1") == [True, False]
    for slots, area in (("A-", "indoors"), ("Y-", "yard")):
        api.do("warehouse", "storage-areas", "new", facility="DEPOT", slots=slots, area=area)
    assert (move("A-2"), move("YB-9")) == ([False, False], [True, True])
    for slot in ("Y01", "Y -01", "A-01/Y-01"):
        with pytest.raises(Refused, match="open yard"):
            move(slot)


def test_a_refused_signature_names_the_keys_to_send(world, api):
    intake = Intake(world, "AL")
    intake.enter([row | {"scale": None} for row in intake.rows()])
    api.do("warehouse", intake.arrival, "commit-list")
    with pytest.raises(Refused, match="include “scale_difference” in the checks"):
        api.do(
            "warehouse", intake.arrival, "sign-checklist", checks=["strapping", "bundles_sound", "marking"]
        )
