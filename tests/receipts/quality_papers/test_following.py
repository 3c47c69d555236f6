from decimal import Decimal

import pytest

from portal.demo import goods, trucks
from portal.demo.cast import party_of
from receipts.issues.from_warehouse import apply_on_declaration
from receipts.pledges import services as pledges
from receipts.transfers import services as transfers
from tests.receipts.gold.test_gold import apply_for_gold, notice, south_vault
from tests.support.arrivals import approved, sheet
from tests.support.channels import Refused
from tests.support.inspecting import paper
from tests.support.particulars import sell, stated
from tests.support.steps import upload
from tests.support.warrants import stock
from toolkit.documents import Document
from warehouses.declarations.services import approve
from warehouses.intake.checklist import checks_for, sign_checklist
from warehouses.intake.papers import required_papers, upload_documents

CERTIFICATE, REPORT = "Producer's quality certificate", "Inspection report"


def readable(api, user):
    """The names of all the files in the portal that the user can download."""
    client = api.client(user)
    return {
        one.name
        for one in Document.objects.all()
        if client.get(f"/api/v1/documents/{one.pk}/").status_code == 200
    }


def listed(api, user, warrant):
    return [row["paper"] for row in api.read(user, warrant)["quality_papers"]]


@pytest.fixture
def imported(world):
    """Two warrants of one declaration, each from its own truck with its own papers."""
    declaration = goods.declare(world, "CU", Decimal(50))
    approve(world.exchange, declaration)
    usual = {"origin": "imported", "goods_date": world.exchange.day, **goods.register(world, "CU")}
    for truck in "AB":
        rows = (f"{truck}{n},2.5,2.5,{truck}-1,{truck},提单{truck},钢带" for n in range(10))
        file = sheet("捆号,标签重量(吨),复磅重量(吨),货位,规格,提单号,包装", *rows)
        arrival = trucks.log_truck(
            world, declaration, Decimal(25), file=file, commit=True, last=False, **usual
        )
        papers = {item.key: upload(f"{truck} {item.key}.pdf") for item in required_papers(arrival)}
        upload_documents(world.warehouse, arrival, others=[upload(f"{truck} invoice.pdf")], **papers)
        sign_checklist(world.warehouse, arrival, checks=[check.key for check in checks_for(arrival)])
    issue = apply_on_declaration(world.warehouse, declaration).subject
    goods.see_through(world, issue, world.warehouse, world.owner)
    return list(issue.warrants.order_by("size"))


OF_A = {"A quality_certificate.pdf", "A commodity_inspection.pdf"}


def test_a_buyer_gets_the_certificates_of_its_own_goods_and_no_commercial_paper(world, api, pages, imported):
    assert readable(api, "owner2") == set()
    sell(world, imported[:1])
    assert readable(api, "owner2") == OF_A
    assert {"A vat_receipt.pdf", "A invoice.pdf", "码单.csv", *OF_A} <= readable(api, "owner")
    record, page = api.read("owner2", imported[0]), pages.text("owner2", imported[0])
    assert [row["number"] for row in record["packing_list"]] == [f"A{n}" for n in range(10)]
    assert record["packing_list"][0].items() >= {"packaging": "钢带", "label_weight": "2.5"}.items()
    for private in ("提单", "vat_receipt", "B quality", "码单.csv"):
        assert private not in f"{record} {page}"
    url = record["quality_papers"][0]["url"]
    assert api.client("owner2").get(url).status_code == 200
    assert pages.browser("owner2").get(url.removeprefix("/api/v1")).status_code == 200
    assert (
        f'href="{url.removeprefix("/api/v1")}"'
        in pages.browser("owner2").get(f"/warrants/{imported[0]}/").text
    )


def test_they_are_open_while_the_warrant_is_and_no_longer(world, api, imported):
    some, third = imported[:1], world.stranger("owner")
    offer = transfers.offer(world.owner, warrants=some, buyer=party_of(third))
    assert readable(api, "other-owner") == OF_A
    transfers.withdraw(world.owner, offer)
    assert readable(api, "other-owner") == set()

    pledge = pledges.offer(world.owner, warrants=some, bank=party_of(world.bank), reference="示例")
    pledges.accept(world.bank, pledge)
    assert readable(api, "bank") == OF_A
    assert len(api.read("bank", some[0])["packing_list"]) == 10
    pledges.release(world.bank, pledge)
    assert readable(api, "bank") == set()

    broker = world.stranger("member")
    api.do("exchange", "participants/X-OWNER", "edit", member=party_of(broker).code)
    sell(world, some, buyer=third)
    assert readable(api, "other-member") == readable(api, "other-owner") == OF_A
    sell(world, some, seller=third)
    assert readable(api, "other-member") == readable(api, "other-owner") == set()
    assert readable(api, "factory") == readable(api, "inspector") == set()


def test_the_inspectors_report_follows_a_warrant_of_many_trucks(world, api):
    *_others, warrant = trucks.take_in(world, "BR", 4)
    trucks.take_in(world, "BR")
    sell(world, [warrant])
    *_certificate, report = api.read("owner2", warrant)["quality_papers"]
    assert listed(api, "owner2", warrant) == [CERTIFICATE, REPORT]
    assert (report["inspector"], report["result"]) == ("示例检验有限公司", "passed")
    client = api.client("owner2")
    opened = [
        one for one in Document.objects.all() if client.get(f"/api/v1/documents/{one.pk}/").status_code == 200
    ]
    assert len(opened) == 2
    assert api.list("owner2", "inspections") == api.list("owner2", "arrivals") == []


def test_a_tanks_reports_follow_and_its_bill_of_lading_does_not(world, api):
    declaration = approved(world, "FU", 1000)
    world.go_to(declaration.expected_on, day_end=False)
    warrants = goods.make_warrants(world, goods.arrive(world, declaration, Decimal(1000)), 100)
    sell(world, warrants[:1])
    assert REPORT in listed(api, "owner2", warrants[0])
    assert "loading_port_inspection.txt" in readable(api, "owner2")
    assert not readable(api, "owner2") & {"bill_of_lading.txt", "customs_intake_approval.txt"}


def test_a_failed_reinspection_follows_too(world, api):
    tested, other = stock(world, "RU", count=2, certified_on=world.exchange.day)
    api.do("owner", "reinspections", "new", warrants=[tested.number], inspector="I001")
    [inspection] = api.list("inspector", "inspections")
    api.do("inspector", f"inspections/{inspection['number']}", "report", **paper(result="failed"))
    sell(world, [other])
    assert readable(api, "owner2") == set()
    sell(world, [tested])
    assert readable(api, "owner2") == {"report.pdf"}
    assert api.read("owner2", tested)["quality_papers"][0]["result"] == "failed"


def test_only_the_exchange_keeps_a_misfiled_paper_back(world, portal, imported):
    sell(world, imported[:1])
    key = str(Document.objects.get(name="A quality_certificate.pdf").pk)
    asked = portal.do("warehouse", imported[0], "withhold-paper", paper=key, reason="示例")
    assert readable(portal, "owner2") == OF_A
    portal.do("exchange", asked, "uphold", reason="示例")
    assert readable(portal, "owner2") == {"A commodity_inspection.pdf"}
    assert CERTIFICATE not in listed(portal, "owner2", imported[0])
    with pytest.raises(Refused, match="That is what is recorded"):
        portal.do("exchange", imported[0], "withhold-paper", paper=key, reason="示例")
    portal.do("exchange", imported[0], "withhold-paper", paper=key, restore=True, reason="示例")
    assert readable(portal, "owner2") == OF_A


def test_a_keeper_files_a_certificate_for_goods_that_came_with_none(world, portal):
    [covered], [other] = (
        stock(world, "RB", facility=world.mill, holder=who) for who in (world.owner2, world.owner)
    )
    certificate = portal.do(
        "factory", "certificates", "new", warrants=[covered.number], file=upload("own.pdf")
    )
    assert (readable(portal, "owner2"), readable(portal, "owner")) == ({"own.pdf"}, set())
    assert (listed(portal, "owner2", covered), listed(portal, "owner", other)) == ([CERTIFICATE], [])
    assert f"{covered}: The keeper filed a quality certificate" in world.notices(world.owner2)
    with pytest.raises(Refused):
        portal.read("owner2", certificate)
    mixed = [other.number, stock(world, "HC", facility=world.mill)[0].number]
    with pytest.raises(Refused, match="one product"):
        portal.do("factory", "certificates", "new", warrants=mixed, file=upload())


def test_they_follow_the_bars_when_gold_warrants_trade_them(world, api):
    world.publish_price("au2605", "05-08", 800)
    [own] = goods.take_in(world, "AU")
    [theirs] = stock(world, "AU", pieces=3, holder=world.owner2, facility=south_vault(world))
    api.do("warehouse", "certificates", "new", warrants=[theirs.number], file=upload("south.pdf"))
    notice(api, apply_for_gold(api, [own], region="深圳"), vault="S")
    assert readable(api, "owner2") == {"quality_certificate.txt"}
    assert "south.pdf" in readable(api, "owner")
    said, now = stated(api, own), stated(api, own, column="now")
    assert (said["piece_count"], said["place"], now["place"]) == (
        "3",
        "示例江湾库",
        "示例南库; slot or tank A-01",
    )


def test_none_follow_a_warrant_that_was_struck_out(world, api):
    [warrant] = stock(world, pieces=2)
    api.do("warehouse", "certificates", "new", warrants=[warrant.number], file=upload())
    assert readable(api, "owner") == {"report.pdf"}
    api.do("exchange", warrant, "strike-out", reason="示例")
    assert readable(api, "owner") == set()
