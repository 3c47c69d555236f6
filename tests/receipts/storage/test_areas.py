import pytest

from exchange.ledger.models import Charge
from receipts.changes.services import apply_for_change
from receipts.storage.unpaid import storage_unpaid
from tests.support.bills import lines_billed, skip_to, tariff
from tests.support.channels import Refused
from tests.support.warrants import stock
from tests.support.world import as_day
from warehouses.tariffs.areas import set_area


def area(world, slots, where, since="05-11", by=None):
    terms = {"facility": world.depot, "slots": slots, "area": where, "effective_from": as_day(since)}
    return set_area(by or world.warehouse, **terms)


@pytest.fixture
def priced(world):
    for where, rate in (("", "0.5"), ("indoors", "0.6"), ("yard", "0.4")):
        tariff(world, "storage", rate, area=where)


def test_each_warrant_pays_for_where_its_slot_lies(world, portal, priced):
    for slot in ("A-01", "a-91, A-92, A…", "B-01", "A-01, A-91"):
        stock(world, slot=slot)
    for slots, where in (("Ａ-", "indoors"), ("A-9", "yard")):
        portal.do("warehouse", "storage-areas", "new", facility="DEPOT", slots=slots, area=where)
    for told in (world.owner, world.exchange):
        assert (
            world.notices(told)[-1]
            == "From 2026-05-11, storage in A-9* at 示例江湾库 is priced as “Open yard”. "
            "Goods that must be stored indoors cannot go there."
        )
    assert [(row["basis"], row["amount"]) for row in portal.read("owner", "storage/DEPOT")["lines"]] == [
        ("Warrants", "25.00"),
        ("Warrants, indoors", "15.00"),
        ("Warrants, in the yard", "10.00"),
    ]


def test_a_move_or_a_new_area_leaves_earlier_days_as_they_were(world, priced):
    area(world, "", "yard")
    area(world, "A-", "indoors")
    warrants = stock(world, slot="Y-01")
    skip_to(world, "06-10")
    move(world, warrants, "B-01")
    move(world, warrants, "A-01")
    skip_to(world, "06-20")
    area(world, "A-", "yard", "06-21")
    skip_to(world, "07-01")
    assert lines_billed("05-31") == [("yard", "05-11", "05-31", "25")]
    assert lines_billed("06-30") == [
        ("indoors", "06-11", "06-20", "25"),
        ("yard", "06-01", "06-10", "25"),
        ("yard", "06-21", "06-30", "25"),
    ]


def move(world, warrants, slot):
    apply_for_change(world.warehouse, warrants=warrants, slot=slot, reason="示例")


def test_only_the_exchange_reprices_the_past_and_the_next_bill_shows_it(world, api, priced):
    wrong = area(world, "A-", "yard")
    stock(world)
    skip_to(world, "08-10")
    terms = {"facility": "DEPOT", "slots": "A-", "area": "indoors", "effective_from": "2026-05-11"}
    with pytest.raises(Refused, match="only the exchange"):
        api.do("warehouse", "storage-areas", "new", **terms)
    with pytest.raises(Refused, match="only the exchange"):
        api.do("warehouse", wrong, "withdraw", reason="示例")
    with pytest.raises(Refused, match="not one of your choices"):
        api.do(world.stranger("warehouse").user.username, "storage-areas", "new", **terms)
    with pytest.raises(Refused, match="one beginning"):
        api.do("exchange", "storage-areas", "new", **terms | {"slots": "A-，B-"})
    api.do("exchange", "storage-areas", "new", **terms)
    assert "priced as “Indoors”" in world.notices(world.owner)[-1]
    skip_to(world, "09-01")
    assert lines_billed("08-31") == [("indoors", "05-11", "08-31", "25"), ("yard", "05-11", "07-31", "-25")]


def test_areas_change_no_bill_until_a_tariff_names_one(world):
    tariff(world, "storage", "0.5")
    stock(world)
    skip_to(world, "06-02")
    area(world, "", "yard", "05-01", by=world.exchange)
    skip_to(world, "07-01")
    assert lines_billed("06-30") == [("", "06-01", "06-30", "25")]


def test_goods_that_must_be_indoors_are_priced_so_in_any_slot(world):
    area(world, "", "yard")
    tariff(world, "storage", "1.25", "NI", area="indoors")
    warrants = stock(world, "NI")
    assert storage_unpaid(warrants, as_day("05-11")) == warrants
    skip_to(world, "06-01")
    assert lines_billed("05-31") == [("indoors", "05-11", "05-31", "6")]
    assert Charge.objects.get().working.explain()["inputs"] == [
        {"name": "NI (Warrants, indoors), 2026-05-11 to 2026-05-31", "value": "6 × 21 × 1.25"}
    ]
