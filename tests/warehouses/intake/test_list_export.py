"""The export of a list's pieces is a packing list that gives the same result."""

from dataclasses import replace

import pytest
from django.core.files.base import ContentFile

from portal.demo import goods
from rulebook.catalog import product_codes, versions
from rulebook.intake import has_pieces
from tests.support.arrivals import arrived, sheet
from toolkit import clock
from warehouses.declarations.services import approve
from warehouses.intake.listing import enter_packing_list
from warehouses.intake.models import Finding
from warehouses.intake.preview import as_piece

IN_PIECES = [code for code in product_codes() if has_pieces(versions(code)[-1])]
WAYS = [(format, language) for format in ("csv", "xlsx") for language in ("en", "zh-hans")]
EVERY_CELL = {
    "捆号": "007",
    "生产企业": "=示例",
    "商标": "合计",
    "牌号": "Q1",
    "规格": "Φ20",
    "批号": "0012",
    "货位": "3-1",
    "品级": "优",
    "块形": "方",
    "形态": "板",
    "包装规格": "袋",
    "边部": "切边",
    "提单号": "BL1",
    "检验批": "L1",
    "生产日期": "2026-04-02",
    "进口日期": "2026-04-03",
    "标签重量(kg)": "1003.5",
    "复磅重量(kg)": "1004",
    "包数": "4",
    "块数": "40",
    "成色": "999.9",
    "风干率": "90.5%",
    **dict.fromkeys(("公称直径", "长度", "宽度", "厚度", "定量", "卷径", "筒芯"), "12.5"),
}


def result_of(arrival):
    rows = arrival.rows.order_by("row", "pk")
    return (
        [
            (replace(as_piece(row), row=0), row.weight, row.position, row.faulty, set(row.unread))
            for row in rows
        ],
        list(arrival.groups.order_by("position").values_list("weight", "piece_count", "goods_date", "size")),
        arrival.findings.exclude(kind=Finding.Kind.NOTE).count(),
    )


def assert_imports_again(world, api, arrival, ways):
    before = result_of(arrival)
    for format, language in ways:
        query = {"arrival": arrival.key, "export": format}
        answer = api.client("owner").get(
            "/api/v1/listed-pieces/", query, headers={"Accept-Language": language}
        )
        content = b"".join(answer.streaming_content)
        assert format == "xlsx" or ("标签重量" in content.decode()) == (language != "en")
        enter_packing_list(world.warehouse, arrival, file=ContentFile(content, f"again.{format}"))
        assert result_of(arrival) == before, (arrival.product, format, language)
        assert not arrival.findings.filter(kind=Finding.Kind.NOTE, of_file=True).exists()


def test_every_product_comes_back_the_same(world, api):
    for product in IN_PIECES:
        declaration = goods.declare(world, product, goods.weight_of(product, 1))
        approve(world.exchange, declaration)
        world.go_to(max(declaration.first_day, clock.today()))
        arrival = goods.arrive(world, declaration, declaration.quantity)
        enter_packing_list(world.warehouse, arrival, file=goods.packing_list(product, 1, "S"))
        enter_packing_list(
            world.warehouse,
            arrival,
            file=sheet(",".join(EVERY_CELL), ",".join(EVERY_CELL.values())),
            add=True,
        )
        assert arrival.groups.count() == 1
        # Reading a workbook starts a process, so only two products get one.
        assert_imports_again(
            world, api, arrival, WAYS[:2] + {"AU": WAYS[2:3], "SP": WAYS[3:]}.get(product, [])
        )


@pytest.mark.parametrize(
    ("product", "rows"),
    [("BR", ["P,25,", "Q,4.9O,", "R,5,1.2E+17"]), ("CU", ["A,2.5,", "A,2.5,", "B,,", ",2.5,"])],
)
def test_split_unread_and_faulty_rows_come_back_the_same(world, api, product, rows):
    arrival = arrived(world, product, 30, slot="A-1")
    enter_packing_list(world.warehouse, arrival, file=sheet("捆号,净重(吨),批号", *rows))
    assert_imports_again(world, api, arrival, WAYS[:2])
