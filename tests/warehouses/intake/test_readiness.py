"""Everything besides the packing list that goods need before they make warrants."""

from decimal import Decimal

import pytest

from exchange.participants.models import Participant
from portal.demo import goods
from portal.demo.stories.tariffs import publish_rates
from tests.support.arrivals import approved, arrived, bundles, listed, missing, sheet
from tests.support.channels import Refused
from tests.support.steps import see_issue_through, upload
from warehouses.brands.models import Brand
from warehouses.intake.checklist import checks_for
from warehouses.intake.papers import required_papers
from warehouses.intake.stocking import commit_list


def stocked(world, product, count):
    arrival = arrived(world, product, goods.weight_of(product, count))
    goods.preview(world, arrival, count)
    commit_list(world.warehouse, arrival)
    return arrival


def test_the_application_names_everything_missing_at_once(world, portal):
    arrival = arrived(world, "BR")
    with pytest.raises(
        Refused, match=r"(?s)no packing list.*Not uploaded.*Not signed.*inspector's passing report"
    ):
        portal.do("warehouse", arrival, "apply-for-warrants")


def test_the_page_says_what_is_next(world, pages):
    arrival = arrived(world)
    assert "Next: Enter the packing list" in pages.text("warehouse", arrival)
    pages.do("warehouse", arrival, "packing-list", file=bundles(10, slot=""))
    assert "Next: Give the proposed warrants their slots" in pages.text("warehouse", arrival)
    pages.do("warehouse", arrival, "assign-slots", slot="A-1")
    pages.do("warehouse", arrival, "commit-list")
    goods.clear(world, arrival)
    assert "Next: Apply for warrants" in pages.text("warehouse", arrival)


def test_documents_follow_the_customs_status(world, api):
    domestic, imported, bonded = (
        {item.key for item in required_papers(arrived(world, **status))}
        for status in ({}, {"origin": "imported"}, {"origin": "imported", "bonded": True})
    )
    assert domestic == {"quality_certificate"}
    assert imported - bonded == {"duty_receipt", "vat_receipt"}
    arrival = arrived(world, origin="imported")
    api.do("warehouse", arrival, "upload-documents", duty_receipt=upload())
    assert "import VAT" in missing(api, arrival)
    assert "import duty" not in missing(api, arrival)


def test_the_checklist_is_signed_whole(world, portal):
    arrival = arrived(world, "PB")
    keys = [check.key for check in checks_for(arrival) if check.key != "indoors"]
    with pytest.raises(Refused, match=r"checks: .*stored indoors.*art\. 22"):
        portal.do("warehouse", arrival, "sign-checklist", checks=keys)


def test_a_brand_suspended_after_the_application_stops_the_issue(world, api):
    arrival = stocked(world, "CU", 1)
    goods.clear(world, arrival)
    issue = api.do("warehouse", arrival, "apply-for-warrants")
    api.do(
        "exchange", Brand.objects.get(product="CU", name=arrival.brand), "set-standing", standing="suspended"
    )
    with pytest.raises(Refused, match="Suspended"):
        api.do("exchange", issue, "approve")


def test_each_steel_warrant_gets_a_stack_that_is_free(world, api):
    goods.take_in(world, "HC")
    arrival = arrived(world, "HC", 600)
    coils = sheet("卷号,实重(吨),货位", *(f"C{n},25,HC-01" for n in range(24)))
    api.do("warehouse", arrival, "packing-list", file=coils)
    with pytest.raises(Refused, match=r"(?s)several share HC-01.*already in HC-01.*art\. 26"):
        api.do("warehouse", arrival, "commit-list")
    api.do("warehouse", arrival, "assign-slots", slot="HC-01")
    api.do("warehouse", arrival, "commit-list")
    assert [group["slot"] for group in listed(api, arrival, "proposed-warrants")] == ["HC-02", "HC-03"]


def test_a_slot_is_judged_with_what_it_already_holds(world, api):
    goods.take_in(world, "BR", 9)
    arrival = arrived(world, "BR", 20)
    api.do("warehouse", arrival, "packing-list", file=bundles(4, "5", slot="BR-01"))
    with pytest.raises(Refused, match="Slot BR-01 holds 90 t and would get 20 more"):
        api.do("warehouse", arrival, "commit-list")
    api.do("warehouse", arrival, "assign-slots", slot="BR-01")
    assert [group["slot"] for group in listed(api, arrival, "proposed-warrants")] == ["BR-01", "BR-02"]


def test_a_failed_lot_is_taken_out_and_the_other_makes_warrants(world, portal):
    arrival = stocked(world, "RU", 12)
    portal.do("warehouse", arrival, "inspect-lots")
    for inspection in portal.list("inspector", "inspections"):
        result = {"100": "passed", "20": "failed"}[
            portal.read("inspector", f"inspections/{inspection['key']}")["quantity"]
        ]
        portal.do(
            "inspector",
            f"inspections/{inspection['key']}",
            "report",
            report_number="1",
            result=result,
            file=upload(),
        )
    portal.do("warehouse", arrival, "sign-checklist", checks=[check.key for check in checks_for(arrival)])
    world.go_to("05-12")
    with pytest.raises(Refused, match="have not passed"):
        portal.do("warehouse", arrival, "apply-for-warrants")

    portal.do("warehouse", arrival, "take-out", lot="2", reason="failed")
    issue = portal.do("warehouse", arrival, "apply-for-warrants")
    assert len(see_issue_through(portal, issue, "warehouse")) == 10
    assert {str(warrant.certified_on) for warrant in world.depot.warrants.all()} == {"2026-05-11"}
    assert portal.read("owner", arrival.declaration)["arrived"] == "100"
    assert arrival.pieces.filter(in_stock=True).count() == 20


def test_gold_needs_its_producers_depositor_and_an_owner_who_is_a_company(world, api):
    declaration = approved(world, "AU", 3000)
    with pytest.raises(Refused, match=r"depositor: .*art\. 28"):
        api.do("warehouse", declaration, "log-arrival", quantity="3000")
    api.do("exchange", "depositors", "new", code="D2", name="示例", id_ending="1234", company="示例他厂")
    logged = goods.register(world, "AU") | {"depositor": "D2"}
    arrival = api.do("warehouse", declaration, "log-arrival", quantity="3000", **logged)
    api.do(
        "warehouse",
        arrival,
        "packing-list",
        typed=[{"number": "1", "label_weight": "3010", "measured_weight": "3010", "purity": "99.96"}],
    )
    [problem] = listed(api, arrival, "list-problems", kind="piece")
    assert "cannot bring the bars" in problem["message"]
    Participant.objects.filter(code="C001").update(natural_person=True)
    assert "natural person" in missing(api, arrival)


def test_a_vault_sees_depositors_while_it_expects_bars_and_afterwards_those_who_came(world, api):
    def seen():
        return sorted(depositor["code"] for depositor in api.list("warehouse", "depositors"))

    for code in ("D2", "D3"):
        api.do("exchange", "depositors", "new", code=code, name="示例", id_ending="1234", company="示例他厂")
    api.do("exchange", "depositors/D3", "strike-off", reason="示例")
    approved(world, "CU", 25)
    assert seen() == []
    declaration, logged = approved(world, "AU", 3000), goods.register(world, "AU")
    assert seen() == ["D2", goods.DEPOSITOR]
    api.do("warehouse", declaration, "log-arrival", quantity="3000", **logged | {"depositor": "D2"})
    assert seen() == ["D2"]


def test_gold_goes_by_fine_weight_and_is_settled_at_the_price_before_acceptance(world, api):
    arrival = stocked(world, "AU", 1)
    goods.clear(world, arrival)
    issue = api.do("warehouse", arrival, "apply-for-warrants")
    world.go_to("05-14")
    see_issue_through(api, issue, "warehouse")
    assert world.depot.warrants.get().weight == Decimal("3012.4") * Decimal("0.9996")
    [settlement] = api.list("owner", "over-shorts")
    assert api.read("owner", f"over-shorts/{settlement['key']}")["price_day"] == "2026-05-13"


def test_acceptance_charges_handling_and_settles_over_short(world, api):
    publish_rates(world, ["CU"])
    world.publish_price("cu2605", "05-08", 80000)
    [warrant] = goods.take_in(world, "CU")
    assert world.charges(warrant.issue.arrival) == {"inbound_fee": Decimal("25.06") * 18}
    [settlement] = api.list("owner", "over-shorts")
    assert world.charges(settlement["key"]) == {"over_short": Decimal("0.06") * 80000}


def test_a_tank_is_corrected_within_the_approval(world, portal):
    arrival = arrived(world, "BU", 100)
    with pytest.raises(Refused, match=r"quantity: .*room for 103 t"):
        portal.do("warehouse", arrival, "correct", quantity="104")
    portal.do("warehouse", arrival, "correct", quantity="101")
    assert portal.read("owner", arrival.declaration)["arrived"] == "101"
    assert portal.read("owner", arrival)["brand"] == "东海岸"
