"""A factory's file of trucks says what offices write, and is compared with the form."""

from datetime import date

import pytest
from django.core.files.base import ContentFile

from receipts.pickups.models import Shipment
from receipts.pickups.truck_files import COLUMNS, size_in
from receipts.pickups.truck_lists import read_trucks
from rulebook.catalog import versions
from tests.support.arrivals import sheet
from tests.support.channels import Refused
from tests.support.factories import under_way
from tests.support.pickups import agree, skip_to
from toolkit.files import read_table

MADE = {"goods_date": "2026-06-01"}


@pytest.fixture
def pickup(world):
    agreed = agree(world, "HC", [3])
    skip_to(world, 0)
    return agreed


def dates():
    return list(Shipment.objects.order_by("pk").values_list("goods_date", flat=True))


def test_a_title_gives_the_date_unless_the_form_says_another(portal, pickup):
    lines = ["生产日期：2026年5月30日", "车号,净重", "示例1,30", "示例2,30", "合计 2 车,60"]
    with pytest.raises(Refused, match="A1 gives “生产日期: 2026-05-30”, but the form says “2026-06-01”"):
        portal.do("factory", pickup, "ship-many", file=sheet(*lines), **MADE)
    with pytest.raises(Refused, match=r"3 ?车.*but 2 rows"):
        portal.do("factory", pickup, "ship-many", file=sheet(*lines[:-1], "合计 3 车,60"))
    portal.do("factory", pickup, "ship-many", file=sheet(*lines))
    assert dates() == [date(2026, 5, 30)] * 2


def test_a_partly_filled_column_says_which_value_its_blanks_have(api, pickup):
    def sent(*days, **form):
        rows = (f"示例{n},30,{day}" for n, day in enumerate(days))
        answer = api.post(
            "factory", pickup, "ship-many", {"file": sheet("车号,净重,生产日期", *rows), **form}
        )
        return answer.json().get("error") or " ".join(answer.json()["file_notes"])

    gap = ("2026-05-30", "2026-05-30", "")
    assert "Row 4: 生产日期 is blank. It may be 2026-05-30, as above it, or 2026-06-01" in sent(*gap, **MADE)
    assert "rows 4, which were given the form's value: 2026-05-29" in sent(*gap, goods_date="2026-05-29")
    assert "was used (2026-05-28), and not the form's (2026-06-01)" in sent("2026-05-28", "", **MADE)
    assert [one.day for one in dates()] == [30, 30, 29, 28, 28]


def test_a_strange_weight_must_be_assigned_or_dismissed(portal, pickup):
    def file():
        return sheet("车号,毛重,净重,结算吨位", "示例1,45,30,29.5")

    with pytest.raises(Refused, match="“结算吨位” was not read, but may give a weight"):
        portal.do("factory", pickup, "ship-many", file=file(), **MADE)
    portal.do("factory", pickup, "ship-many", file=file(), columns='{"结算吨位": "quantity"}', **MADE)
    assert float(Shipment.objects.get().quantity) == 29.5


@pytest.mark.parametrize("language", ["en", "zh-hans"])
def test_the_list_of_shipments_is_a_file_of_trucks(api, pickup, language):
    trucks = [{"vehicle": "示例1", "quantity": 30}, {"vehicle": "示例2", "quantity": 31}]
    api.do("factory", pickup, "ship-many", trucks=trucks, **MADE)
    api.do("factory", Shipment.objects.get(vehicle="示例2"), "void", reason="示例")
    answer = api.client("factory").get("/api/v1/shipments/?export=csv", headers={"Accept-Language": language})
    content = b"".join(answer.streaming_content)
    table = read_table("all.csv", content, COLUMNS)
    assert {column.key for column in COLUMNS} - set(table.keys) == {"warrants"}
    assert all(use.is_known for use in table.account.columns)
    [truck] = read_trucks(pickup.book, ContentFile(content, "all.csv")).values()
    assert (truck["vehicle"], truck["quantity"], truck["goods_date"]) == ("示例1", 30, date(2026, 6, 1))


@pytest.mark.parametrize(
    ("product", "written", "size"), [("RB", "Φ20×9m", "20"), ("HC", "5.75*1500", "5.75"), ("RB", "22", "22")]
)
def test_a_mills_size_gives_the_diameter_or_thickness(product, written, size):
    assert str(size_in(written, versions(product)[-1])) == size


def test_a_line_that_only_sums_the_trucks_is_none(api, pickup):
    def send(*lines):
        rows = ("苏A10002,10,", "苏A-10003,11,已发货", *lines)
        api.do("factory", pickup, "ship-many", file=sheet("车号,净重,状态", *rows), **MADE)

    with pytest.raises(Refused, match="add up to 21"):
        send(",22,")
    with pytest.raises(Refused, match="“待装” may or may not"):
        send("苏A10004,9,待装")
    send("承前页,21,", "苏A10004,9,退车")
    assert list(Shipment.objects.order_by("pk").values_list("vehicle", flat=True)) == ["苏A10002", "苏A10003"]


def test_a_remark_that_voids_a_truck_is_not_passed_over(api, pickup):
    with pytest.raises(Refused, match=r"“备注” was not read.*作废"):
        api.do(
            "factory", pickup, "ship-many", file=sheet("车号,净重,备注", "示例1,30,作废", "示例2,30,"), **MADE
        )


@pytest.mark.parametrize(
    "header",
    [
        "净重,定量（g/m²）,宽度（毫米）,卷径（毫米）,筒芯直径（毫米）,卷数或袋数",
        "weight,grammage (g/m²),width (mm),roll diameter (mm),core diameter (mm),rolls or bags",
    ],
    ids=["zh", "en"],
)
def test_paper_is_read_under_the_headers_of_the_portals_own_list(world, api, header):
    pickup = under_way(world, "OP")
    file = ContentFile(f"{header}\n32,70,889,1050,76,40\n".encode(), "trucks.csv")
    api.do("factory", pickup, "ship-many", day="2026-06-08", goods_date="2026-06-01", file=file)
    read = Shipment.objects.values_list("grammage", "width", "roll_diameter", "core_diameter", "pieces")
    assert read.get() == (70, 889, 1050, 76, 40)
