from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.demo.outbound import COLLECTOR, take_out
from portal.demo.stories.tariffs import publish_rates
from receipts.outbound.application import check_collector
from receipts.outbound.models import Outbound
from receipts.warrants import journal
from receipts.warrants.models import Claim
from rulebook.catalog import product_codes
from tests.support.channels import Refused
from tests.support.outbound import ID, apply, at_the_scale, money, new_password, record_of
from tests.support.steps import upload
from tests.support.warrants import numbers, standing, stock
from toolkit.actions.action import FailedChallenge
from toolkit.actions.idempotency import IdempotencyKey
from toolkit.timeline import Event
from warehouses.over_short.models import OverShort
from warehouses.pieces.models import Piece


def test_copper_leaves_and_both_sides_sign(world, portal, pages):
    publish_rates(world, ["CU"])
    world.publish_price("cu2605", "05-08", 80000)
    warrants = stock(world, "CU", 2, pieces=2, weight="24.9")
    path = at_the_scale(portal, world, warrants)
    assert pages.browser("owner").get(f"/{path}/confirmation/").status_code == 404
    portal.do("warehouse", path, "release", weight="49.81", vehicles="<b>沪A</b>")

    assert standing(warrants) == [("C001", "cancelled", "")] * 2
    assert not Piece.objects.filter(in_stock=True).exists()
    assert money(world, path) == {
        "over_short": ("warehouse", "owner", "16000.00"),
        "outbound_fee": ("owner", "warehouse", "750.00"),
    }
    assert "Not yet countersigned" in pages.text("owner", f"{path}/confirmation")
    portal.do("owner", path, "countersign", remarks="示例备注")
    paper = pages.text("warehouse", f"{path}/confirmation")
    assert "Owner's copy" in paper
    assert "Warehouse's copy" in paper
    assert ID not in paper
    assert [paper.count(text) for text in (warrants[1].number, "示例备注", "16,000.00", "<b>沪A")] == [2] * 4
    assert f'href="/{path}/confirmation/"' in pages.browser("owner").get(f"/{path}/").content.decode()
    assert pages.browser("owner2").get(f"/{path}/confirmation/").status_code == 404


def test_every_product_can_be_taken_out(world):
    for product in product_codes():
        warrants = stock(world, product)
        assert take_out(world, warrants, world.owner).state == "completed"
        assert standing(warrants, "state") == [("cancelled",)]


def test_wrong_tries_are_kept_and_lock_until_the_owner_resets(world, portal):
    path = apply(portal, stock(world))
    portal.do("warehouse", path, "approve")
    password = new_password(world, path)
    for left in (4, 3, 2, 1):
        wrong = {"password": "wrong"} if left % 2 else {"collector_id": "123456"}
        with pytest.raises(Refused, match=f"Tries left: {left}"):
            portal.do(
                "warehouse", path, "check-collector", **{"password": password, "collector_id": ID} | wrong
            )
    with pytest.raises(FailedChallenge, match="Locked"):
        check_collector(world.warehouse, record_of(path), password="wrong", collector_id=ID)
    with pytest.raises(Refused, match="Locked after 5"):
        portal.do("warehouse", path, "check-collector", password=password, collector_id=ID)
    assert "Locked after 5" in " ".join(world.notices(world.owner))
    assert "Password and ID checked" not in [line["text"] for line in portal.read("owner", path)["timeline"]]
    with pytest.raises(Refused):
        portal.do("warehouse", path, "reset-password")

    fresh = new_password(world, path)
    with pytest.raises(Refused, match="Tries left: 4"):
        portal.do("warehouse", path, "check-collector", password=password, collector_id=ID)
    portal.do("warehouse", path, "check-collector", password=fresh.lower().replace("-", " "), collector_id=ID)
    assert record_of(path).state == "verified"


def test_secrets_are_stored_nowhere_and_a_repeat_costs_no_try(world, api):
    inputs = {"warrants": numbers(stock(world)), **COLLECTOR}
    first, again = (
        api.post("owner", "outbounds", "new", inputs, idempotency_key="a").json() for _ in range(2)
    )
    assert "secret" not in again
    path, password = f"outbounds/{first['key']}", first["secret"]
    api.do("warehouse", path, "approve")
    for _ in range(2):
        wrong = {"password": "wrong-guess", "collector_id": ID}
        answer = api.post("warehouse", path, "check-collector", wrong, idempotency_key="b")
        assert answer.status_code == 400
        assert "Tries left: 4" in answer.json()["error"]
    right = {"password": password, "collector_id": ID}
    assert api.post("warehouse", path, "check-collector", right, idempotency_key="c").status_code == 200
    with connection.cursor() as cursor:
        for model in (Outbound, Outbound.history.model, Event, IdempotencyKey):
            cursor.execute(f"SELECT * FROM {model._meta.db_table}")
            stored = str(cursor.fetchall())
            assert first["key"] in stored
            assert not any(
                secret in stored for secret in (password, password.replace("-", ""), ID, "wrong-guess")
            )


def test_an_agent_or_a_shipment_needs_its_details_and_a_change_ends_the_password(world, portal):
    warrants = stock(world)
    with pytest.raises(Refused, match="agent: Name an agent"):
        apply(portal, warrants, method="agent")
    with pytest.raises(Refused, match="ship_to: Give a consignee"):
        apply(portal, warrants, method="shipment")
    path = apply(portal, warrants, user="member", method="shipment", ship_to="示例路1号")
    portal.do("warehouse", path, "approve")
    password = new_password(world, path)
    portal.do(
        "owner", path, "change-collector", method="agent", agent="示例物流", ship_to="", collector_id=ID
    )
    assert portal.read("warehouse", path)["agent"] == "示例物流"
    with pytest.raises(Refused, match="Tries left"):
        portal.do("warehouse", path, "check-collector", password=password, collector_id=ID)


def test_spot_goods_leave_unless_pledged_or_frozen(world, api):
    free, pledged, frozen = stock(world, "RB", 3, valid_through=date(2026, 5, 11))
    for warrant, claim in ((pledged, Claim.PLEDGE), (frozen, Claim.FREEZE)):
        journal.move(world.exchange, [warrant], "Held", None, **journal.claimed(claim, world.depot))
    world.go_to("05-13", day_end=False)
    for warrant in (pledged, frozen):
        with pytest.raises(Refused, match="already under a claim"):
            apply(api, [warrant])
    assert take_out(world, [free], world.owner).state == "completed"
    journal.move(world.exchange, [pledged, frozen], "Freed", None, **journal.UNCLAIMED)


def test_withdrawal_and_refusal_free_the_warrants(world, portal):
    warrants = stock(world)
    portal.do("owner", apply(portal, warrants), "withdraw")
    portal.do("warehouse", apply(portal, warrants), "refuse", reason="示例理由")
    assert standing(warrants) == [("C001", "live", "")]
    path = at_the_scale(portal, world, warrants)
    with pytest.raises(Refused, match="not possible"):
        portal.do("owner", path, "withdraw")
    with pytest.raises(Refused, match="Apply for a pickup"):
        apply(portal, stock(world, "RB", facility=world.mill))


def test_scale_difference_is_judged_for_each_warrant(world, portal):
    one, other = stock(world, "CU", 2, pieces=2)
    path = at_the_scale(portal, world, [one, other])

    def weights(first):
        figures = {one.number: first, f"{other.number}-1": "12.5", f"{other.number}-2": "12.525"}
        return [{"number": number, "weight": weight} for number, weight in figures.items()]

    with pytest.raises(Refused, match="Give the scale weight"):
        portal.do("warehouse", path, "release")
    with pytest.raises(Refused, match="that of each piece"):
        portal.do("warehouse", path, "release", weights=weights("25")[:2])
    with pytest.raises(Refused, match=r"24.97 t and the books 25\. .* at most 0.025.*art. 18"):
        portal.do("warehouse", path, "release", weights=weights("24.97"))
    with pytest.raises(Refused, match="over-short limit"):
        portal.do("warehouse", path, "release", weights=weights("24.4"), scale_agreed=True)
    assert Piece.objects.filter(in_stock=True).count() == 4
    portal.do("warehouse", path, "release", weights=weights("24.97"), scale_agreed=True)
    assert portal.read("owner", path)["weight"] == "49.97"


def test_fuel_oil_goes_by_the_inspectors_report(world, portal):
    world.publish_price("fu2606", "05-11", 3000)
    path = apply(portal, stock(world, "FU", 50))
    with pytest.raises(Refused, match=r"At least 1000 t.*art. 33"):
        portal.do("warehouse", path, "approve")
    portal.do("warehouse", path, "approve", small_lot_agreed=True)
    inspection = portal.do("owner", path, "request-inspection")
    world.go_to("05-12")
    portal.do("warehouse", path, "check-collector", password=new_password(world, path), collector_id=ID)
    with pytest.raises(Refused, match="waits for its report"):
        portal.do("warehouse", path, "release", weight=500, temperature=40)
    world.go_to("05-14")
    report = {"report_number": "R1", "result": "passed", "weight": 502, "temperature": 40, "file": upload()}
    portal.do("inspector", inspection, "report", **report)
    with pytest.raises(Refused, match="certifies 502"):
        portal.do("warehouse", path, "release", weight=500)
    portal.do("warehouse", path, "release", handed_over_on="2026-05-12")

    shown = portal.read("owner", path)
    assert (shown["inspected"], shown["handed_over_on"], shown["reported_on"]) == (
        True,
        "2026-05-12",
        "2026-05-14",
    )
    assert money(world, path) == {
        "over_short": ("owner", "warehouse", "6000.00"),
        "loss": ("owner", "warehouse", "900.00"),
    }
    assert OverShort.objects.get().due.value == date(2026, 5, 19)


def test_bitumen_leaves_hot_and_within_the_limit(world, portal):
    world.publish_price("bu2605", "05-08", 3500)
    path = at_the_scale(portal, world, stock(world, "BU", 10))
    with pytest.raises(Refused, match="130 to 160"):
        portal.do("warehouse", path, "release", weight=100, temperature=129)
    with pytest.raises(Refused, match="over-short limit"):
        portal.do("warehouse", path, "release", weight="103.001", temperature=140)
    portal.do("warehouse", path, "release", weight=100, temperature=140)
    assert portal.read("owner", path)["inspected"] is False
    assert money(world, path) == {"over_short": ("owner", "warehouse", "350.00")}


def test_a_thousand_warrants_take_about_the_queries_of_one(world):
    def queries(count):
        warrants = stock(world, "CU", count, pieces=1)
        with CaptureQueriesContext(connection) as run:
            take_out(world, warrants, world.owner)
        return len(run)

    # SQLite splits a bulk insert by its limit on parameters.
    assert queries(1000) <= queries(1) + 45
