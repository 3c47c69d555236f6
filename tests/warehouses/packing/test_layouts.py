"""Every office layout of a packing list comes to its right result in the pre-check."""

import json
import re
from decimal import Decimal
from pathlib import Path

import pytest

from portal.standalone.precheck import main
from rulebook.catalog import versions
from rulebook.intake.likeness import Likeness
from warehouses.packing.makers import Maker, Makers
from warehouses.packing.reading import read_packing_list

LAYOUTS = Path(__file__).parents[2] / "samples" / "layouts"
FILES = json.loads((LAYOUTS / "expected.json").read_text(encoding="utf-8"))["files"]
HEADER = "捆号,净重(吨)"


@pytest.fixture
def precheck(capsys, tmp_path):
    def run(product, lines, *options):
        (tmp_path / "list.csv").write_text("\n".join(lines), encoding="utf-8")
        assert main([product, str(tmp_path / "list.csv"), "--on", "2026-11-02", "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def said(answer, kind):
    return "\n".join(one["message"] for one in answer[kind])


@pytest.mark.parametrize("name", [name for name, one in FILES.items() if " precheck " in one["command"]])
def test_a_sample_gives_its_right_result(capsys, name):
    arguments = [str(LAYOUTS / name) if word == name else word for word in FILES[name]["command"].split()]
    assert main(arguments[2:]) == 0
    answer, right = json.loads(capsys.readouterr().out), FILES[name]["right"]
    warrants = answer["warrants"]
    found = {
        "pieces": sum(len(one["pieces"]) for one in warrants) + len(answer["left_over"]),
        "weight": f"{sum((Decimal(one['weight']) for one in warrants), Decimal(0)).normalize():f}",
        "brands": [one["brand"] for one in warrants],
        "makers": [one["brand"] or one["producer"] for one in warrants],
        "problem_in_row": next((one["row"] for one in answer["problems"]), None),
        "names": [
            one for one in right.get("names", ()) if one in said(answer, "problems") + said(answer, "notes")
        ],
    }
    wanted = {key: value for key, value in right.items() if key != "or_names"}
    assert {key: found[key] for key in wanted} == wanted
    if Decimal(right.get("weight", 0)):
        assert (answer["problems"], answer["left_over"]) == ([], [])


@pytest.mark.parametrize(
    ("product", "title", "option", "same", "other"),
    [
        ("CU", "商标：ABC", "--brand", "ａｂc", "云岭"),
        ("CU", "生产企业：示例（甲）", "--producer", "示例(甲)", "示例乙"),
        ("CU", "牌号：Cu-CATH-1", "--grade", "cu-cath-1", "Cu-CATH-2"),
        ("CU", "规格：大板", "--size", "大 板", "小板"),
        ("RB", "规格：Φ20×9m", "--size", "20*9000", "Φ20×12m"),
        ("RB", "规格：Φ20×9m", "--size", "Φ20", "Φ22"),
        ("SP", "规格：250kg包", "--size", "0.25t/包", "200kg包"),
        ("CU", "进口日期：2026年10月1日", "--imported-on", "2026-10-01", "2026-10-02"),
        ("CU", "到货日期：2026/11/2", "--on", "2026-11-02", "2026-11-03"),
    ],
)
def test_a_title_is_compared_with_the_form_as_goods_are(precheck, product, title, option, same, other):
    lines = [title, HEADER, "A1,2.5"]
    assert "A1 gives" not in said(precheck(product, lines, option, same), "problems")
    problem = precheck(product, lines, option, other)["problems"][0]
    assert problem["row"] == 1
    assert "A1 gives" in problem["message"]
    assert f"the form says “{other}”" in problem["message"]


def test_a_blank_never_takes_a_later_import_date(precheck):
    lines = [f"{HEADER},进口日期", "A,1,2026-09-01", "B,1,2026-09-01", "C,1,", "D,1,2026-09-01"]
    answer = precheck("SN", lines, "--imported-on", "2026-10-01")
    assert "Row 4: 进口日期 is blank. It may be 2026-09-01, as above it, or 2026-10-01" in said(
        answer, "problems"
    )
    assert "C" in answer["left_over"]
    answer = precheck("SN", lines, "--imported-on", "2026-08-31")
    assert answer["problems"] == []
    assert "“进口日期” is blank in rows 4, which were given the form's value: 2026-08-31" in said(
        answer, "notes"
    )


def test_another_product_is_a_problem_and_free_text_is_not(precheck):
    answer = precheck("SN", [f"{HEADER},品名", "A,1,锡锭", "B,1,一号货", "C,1,电解铜"])
    assert (answer["left_over"], [one["row"] for one in answer["problems"]]) == (["C"], [4])
    assert "品名 (A1) is “电解铜”, which is CU" in said(
        precheck("SN", ["品名：电解铜", HEADER, "A,1"]), "problems"
    )


def test_a_bad_cell_that_is_only_for_checking_spoils_no_piece_and_hides_no_total(precheck):
    answer = precheck("SN", [f"{HEADER},到货日期", "A,1,11.2", "B,1,11.2", "合计,3,"])
    assert (len(answer["warrants"]), [one["row"] for one in answer["problems"]]) == (1, [4])
    assert "到货日期 is “11.2”" in said(answer, "notes")


@pytest.mark.parametrize(
    ("title", "written", "meant"),
    [
        ("", "江北", ("示例江北铜业", "江北")),
        ("", "江北铜业", ("示例江北铜业", "江北")),
        ("", "云岭牌", ("示例云岭铜业", "云岭")),
        ("", "别厂", ("别厂", "别厂")),
        ("商标：云岭", "江北", ("示例江北铜业", "江北")),
        ("商标：云岭", "昆明", ("", "云岭")),
        *(("", place, ("", "")) for place in ("云南", "江西省贵溪市", "智利", "Chile", "中国云南", "国产")),
    ],
)
def test_the_place_of_making_stands_for_the_maker(title, written, meant):
    makers = Makers(Maker("示例云岭铜业", "云岭"), lambda: [Maker("示例江北铜业", "江北")])
    content = f"{title}\n{HEADER},产地\nA,2.5,{written}".encode()
    listed = read_packing_list("list.csv", content, versions("CU")[-1], makers)
    assert [(piece.producer, piece.brand) for piece in listed.pieces] == [meant]
    assert any("产地" in str(note) and written in str(note) for note in listed.notes)


def test_beside_a_producer_the_place_is_named_as_unread(precheck):
    answer = precheck("SN", [f"{HEADER},厂家,产地", "A,1,示例,甲", "B,1,示例,乙"])
    assert [(one["producer"], one["brand"]) for one in answer["warrants"]] == [("示例", "")]
    assert "Columns that were not read: 产地" in said(answer, "notes")


@pytest.mark.parametrize(
    ("header", "cell"), [("宽度", "1.5m"), ("宽度(m)", "1.5"), ("宽度（厘米）", "150"), ("宽度(m)", "1500mm")]
)
def test_a_dimension_is_read_in_the_unit_that_its_cell_or_header_names(header, cell):
    listed = read_packing_list("list", f"{HEADER},{header}\nA,28,{cell}\n".encode(), versions("HC")[-1])
    assert listed.pieces[0].width == 1500


def test_the_commands_text_tells_namesakes_apart(capsys):
    assert main(["CU", str(LAYOUTS / "numbers-restart.xlsx"), "--on", "2026-11-02"]) == 0
    assert {"1 (B1)", "1 (B2)"} <= set(re.findall(r"\d+ \(B\d\)", capsys.readouterr().out))


@pytest.mark.parametrize(
    ("product", "headers", "one", "other"),
    [
        ("RB", "品名", "螺纹钢 HRB400E Φ20×9m", "螺纹钢 HRB400E Φ25×9m"),
        ("RB", "品名规格", "Φ20×9m", "Φ25×9m"),
        ("RB", "規格", "Φ20×9m", "Φ20×9m 盘螺"),
        ("SS", "规格,表面", "2.0*1219,2B", "2.0*1219,BA"),
        ("SS", "规格,是否切边", "2.0*1219,是", "2.0*1219,否"),
        ("SS", "规格", "2.0*1219 切边", "2.0*1219 待切边"),
        ("SS", "规格", "冷轧2.0*1219", "热轧2.0*1219"),
    ],
)
def test_unlike_goods_are_told_apart_wherever_the_list_says_so(product, headers, one, other):
    book, lines = versions(product)[-1], f"{HEADER},{headers}\nA,2.5,{one}\nB,2.5,{one}\nC,2.5,{other}\n"
    first, twin, last = map(
        Likeness(book, "domestic").of, read_packing_list("list", lines.encode(), book).pieces
    )
    assert first == twin != last
