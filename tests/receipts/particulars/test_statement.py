from decimal import Decimal

import pytest
from django.test import Client

from exchange.participants.services import edit_participant
from portal.demo import goods, trucks
from portal.demo.cast import party_of
from portal.demo.seal_image import seal_image
from portal.demo.stories.tariffs import publish_rates
from receipts.proofs.services import make_link
from receipts.warrants.models import Warrant
from tests.support.channels import text_of
from tests.support.particulars import from_the_factory, gaps, prepare, sell, stated
from tests.support.warrants import stock
from warehouses.facilities.services import edit_facility
from warehouses.keeper_seals.models import KeeperSeal
from warehouses.keeper_seals.services import set_seal
from warehouses.tariffs.areas import set_area
from warehouses.tariffs.services import set_tariff


def insure(api, **terms):
    usual = {"facility": "DEPOT", "insurer": "示例保险", "reference": "示例-1", "amount": "9000000"}
    api.do(
        "exchange", "insurance", "new", **usual | {"starts_on": "2026-01-01", "ends_on": "2026-12-31"} | terms
    )


@pytest.fixture
def copper(world, api):
    prepare(world, api)
    publish_rates(world, ["CU"])
    [warrant] = trucks.take_in(world, "CU")
    api.do("warehouse", "warrants", "complete", warrants=[warrant.number], packaging="钢带捆扎")
    return warrant


def test_a_warrant_states_every_item_on_its_page_its_paper_and_the_api(world, api, pages, copper):
    insure(api)
    series = copper.issue.declaration.number
    numbers = ", ".join(f"{series}-000{n}" for n in range(1, 7))
    expected = {
        "keeper": "示例仓储有限公司",
        "seal": KeeperSeal.in_use_by(world.depot.operator_id).number,
        "depositor_name": "示例甲贸易有限公司",
        "depositor_address": "示例路1号",
        "kind": "Copper (CU); Domestic; made by 示例云岭铜业有限公司; goods date 2026-05-06",
        "quantity": "25 t; actual weight 25.06 t",
        "quality": "Cu-CATH-1; 大板",
        "packaging": "钢带捆扎",
        "piece_count": "10",
        "marks": f"brand 云岭; batches {series}; piece numbers {numbers} and 4 more",
        "loss_standard": "The rulebook makes no allowance for loss; over-short within ±0.5 t; "
        "scale difference within ±0.1%; CU rulebook of 2025-08-08, art. 18",
        "place": f"示例江湾库; 示例港8号; slot or tank {copper.slot}".removesuffix("; slot or tank "),
        "period": "From 2026-05-11 until the goods are taken out, with no fixed end",
        "storage_fee": "0.5 CNY/t a day",
        "insurance": "示例保险, 9,000,000.00 CNY for all goods under the policy, 2026-01-01 to 2026-12-31",
        "issued_by": "warehouse",
        "issued_at": "上海",
        "issued_on": "2026-05-11",
    }
    assert stated(api, copper, "owner") == expected
    assert gaps(api, copper) == stated(api, copper, column="now") == {}
    for text in (pages.text("owner", copper), pages.text("owner", f"warrants/{copper}/print")):
        assert [value for value in expected.values() if value not in text] == []


def test_what_was_true_at_issue_stays_and_what_governs_today_is_added(world, api, pages, copper):
    before = stated(api, copper)
    image = world.depot.warrants.get().as_issued.seal.inline_image
    world.go_to("05-12", day_end=False)
    api.do("owner", "participants/C001", "set-address", address="示例新路2号")
    for party, name in ((party_of(world.owner), "示例新甲公司"), (world.depot.operator, "示例新仓储公司")):
        edit_participant(
            world.exchange, party, name=name, member=party.member, natural_person=False, active=True
        )
    edit_facility(world.exchange, world.depot, name="示例新库", region="浙江", address="示例港9号")
    set_tariff(
        world.exchange, product="CU", kind="storage", rate=Decimal("0.7"), effective_from=copper.issued_on
    )
    set_seal(world.warehouse, image=seal_image(120))
    sell(world, [copper])

    assert stated(api, copper, "owner2") == before
    now = stated(api, copper, "owner2", "now")
    assert now.pop("place").startswith("示例新库; 示例港9号")
    assert now.pop("seal") == "Out of use since 2026-05-12"
    assert now == {"keeper": "示例新仓储公司", "storage_fee": "0.7 CNY/t a day"}
    paper = pages.browser("owner2").get(f"/warrants/{copper}/print/").content.decode()
    assert image in paper
    assert "示例新路2号" not in paper


def test_the_fee_is_that_of_the_warrants_own_area(world, api):
    terms = {"product": "CU", "kind": "storage", "effective_from": world.exchange.day}
    set_tariff(world.exchange, rate=Decimal("0.4"), **terms)
    set_tariff(world.exchange, rate=Decimal("0.8"), area="indoors", **terms)
    [outside] = goods.take_in(world, "CU")
    set_area(
        world.warehouse, facility=world.depot, area="indoors", effective_from=world.exchange.day, slots="CU-"
    )
    [inside] = goods.take_in(world, "CU")
    assert [stated(api, one)["storage_fee"] for one in (outside, inside)] == [
        "0.4 CNY/t a day",
        "0.8 CNY/t a day",
    ]


def test_only_insurance_in_force_for_these_goods_is_stated(world, api):
    [warrant] = stock(world)
    insure(api, products=["AL"], reference="示例-2")
    assert stated(api, warrant)["insurance"] == "No policy in force is on record"
    insure(api, ends_on="2026-05-12")
    assert "2026-01-01 to 2026-05-12" in stated(api, warrant)["insurance"]
    world.go_to("05-13", day_end=False)
    assert stated(api, warrant)["insurance"] == "No policy in force is on record"


def test_a_factory_warrant_has_nothing_to_count(world, portal):
    prepare(world, portal)
    publish_rates(world, ["RB"])
    [number] = from_the_factory(portal, packaging="定尺成捆", marks="示例标牌", issued_at="示例市")
    said = stated(portal, number)
    assert gaps(portal, number) == {}
    assert (said["keeper"], said["quantity"], said["issued_at"]) == (
        "示例工业集团有限公司",
        "300 t",
        "示例市",
    )
    assert (said["piece_count"], said["marks"]) == (
        "Counted when the factory ships",
        "示例标牌; brand 示例牌",
    )
    assert "valid for delivery through" in said["period"]


@pytest.mark.parametrize(
    ("product", "loss"),
    [
        ("FU", "Loss of 0.6‰ each way, paid for by the owner"),
        ("BU", "Loss of 1‰ each way, taken off the weight"),
    ],
)
def test_a_liquid_is_in_bulk_and_has_a_loss(world, api, product, loss):
    [warrant] = stock(world, product, brand="")
    said = stated(api, warrant)
    assert (said["packaging"], said["piece_count"], said["marks"]) == (
        "In bulk",
        *["None: goods in bulk"] * 2,
    )
    assert said["loss_standard"].startswith(f"{loss}; over-short within ±0.3 t")
    assert not gaps(api, warrant).keys() & {"packaging", "piece_count", "marks"}


def test_a_warrant_that_an_earlier_release_stored_reads_the_histories(world, api):
    publish_rates(world, ["CU"])
    [warrant] = goods.take_in(world, "CU")
    Warrant.objects.update(as_issued=None)
    world.go_to("05-12", day_end=False)
    api.do("exchange", "participants/C001", "edit", name="示例新甲公司")
    set_tariff(
        world.exchange, product="CU", kind="storage", rate=Decimal(1), effective_from=world.exchange.day
    )
    said = stated(api, warrant)
    assert (said["depositor_name"], said["issued_by"]) == ("示例甲贸易有限公司", "warehouse")
    assert said["storage_fee"] == "0.5 CNY/t a day"
    assert {"seal", "issued_at", "depositor_address"} <= gaps(api, warrant).keys()
    api.do("owner", "participants/C001", "set-address", address="示例路1号")
    assert stated(api, warrant) == said | {"depositor_address": "示例路1号"}


def test_the_public_page_names_the_keeper_and_no_depositor(world, api, copper):
    insure(api)
    page = Client().get(make_link(world.owner, warrant=copper).path)
    for shown in ("示例仓储有限公司", "Packaging 钢带捆扎", "Piece count 10", "Sealed by the keeper Yes"):
        assert shown in text_of(page)
    for private in ("示例甲", "示例路1号", "data:image", "YJ0", "9,000,000", "CNY", copper.issue.number):
        assert private not in page.content.decode()


def test_the_packing_list_is_an_annex_that_is_asked_for(world, pages, copper):
    last = f"{copper.issue.declaration.number}-0010"
    url = f"/warrants/{copper}/print/"
    assert last not in text_of(pages.browser("owner").get(url))
    assert last in text_of(pages.browser("owner").get(url, {"annex": "1"}))
