"""Sizes as mills write them: like goods are alike, unlike goods never are, and a doubt is named."""

from dataclasses import replace
from decimal import Decimal
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.catalog import rulebook_for
from rulebook.intake import ListedPiece
from rulebook.intake.likeness import Likeness
from tests.rulebook.intake.test_checks import ON, by_hand, check, lawful

GRADES = {"SS": "06Cr19Ni10", "HC": "Q235B", "RB": "HRB400E", "WR": "HPB300", "AD": "383Y.3"}
# By product, its kinds of goods, each in the ways that it is written.
KINDS = {
    "SS": [
        "2.0*1219*C | 2×1219 | 1219*2.0 | ２．０＊１２１９＊Ｃ | 2.0x1219xC"
        " | 2.0 X 1,219 X C | 2.0/1219 | 2.0-1219"
        " | 2.0mm*1219mm | 2.0mmx1.219m | 0.2cm×121.9cm | 2 millimetre x 1219 millimetres | 2.0㎜×1219㎜"
        " | 304/2B 2.0*1219*C | 2.0*1219*C 304/2B | 304 2B 2.0*1219 | 3042B 2.0*1219 | SUS304-2B 2.0*1219"
        " | S30408 2.0*1219 | 06Cr19Ni10 2.0*1219 | 304*2.0*1219 | 304/2.0/1219 | 304不锈钢冷轧卷2.0*1219"
        " | GB/T 3280-2015 2.0*1219 | JIS G4305 SUS304 2.0*1219 | ASTM A240/A240M 2.0*1219 | 2.0*1219C"
        " | 厚2.0宽1219 | 2.0厚1219宽 | 宽度:1219 厚度:2.0 | T2.0xW1219 | 2.0T*1219W | 2.0(T)*1219(W)"
        " | 2.0±0.1*1219 | 2.0(+0.1/-0.05)*1219(+5) | 2.0*1219*520m | 2.0*1219 cut to length",
        "304/2B 2.0*1500*C | 2.0*1500",
        "304/2B 1.5*1219*C | 1.50*1219",
        "2.0*304 | 304 2.0*304mm",
        "304/BA 2.0*1219 | 2.0*1219 BA",
        "304/No.1 2.0*1219 | NO.1 2.0*1219 | 2.0*1219 no1",
        "2.0*1219 切边 | 切边2.0*1219 | 2.0*1219*C(切邊) | 不锈钢切边 2.0*1219 | 2.0*1219 EC | 2.0*1219 cut"
        " | 2.0*1219 slit edge | 2.0*1219 Trimmed | 2.0*1219 edge trimmed | 2.0*1219 已切边 | 2.0*1219 S/E"
        " | 2 millimetre*1219 cut edge",
        "2.0*1219 毛边 | 2.0*1219 不切边 | 2.0*1219未切边 | 2.0*1219 非切边"
        " | 2.0*1219 无切边 | 2.0*1219 不 切边"
        " | 2.0*1219 未经切边 | 2.0*1219 未切 | 2.0*1219 切边:否"
        " | 2.0*1219 轧边 | 2.0*1219 原边 | 2.0*1219 自然边"
        " | 2.0*1219 uncut | 2.0*1219 untrimmed | 2.0*1219 non-slit | 2.0*1219 not cut | 2.0*1219 EM"
        " | 2.0*1219 mill | 2.0*1219 Mill Edge | 2.0*1219 mill edge, cut to length | 2.0*1219 毛边(不切边)",
    ],
    "HC": [
        "5.75×1500×C | Q235B 5.75*1500 | Q235B5.75*1500"
        " | 1500*5.75 Q235B | 5.75*1500*420000 | 热轧卷板5.75*1.5m"
        " | GB/T 3274-2017 Q235B 5.75*1500 | 5.75*1500 EM",
        "Q235B 5.75*1250 | 5.75*1,250",
        "Q235B 7.75*1500",
    ],
    "RB": [
        "Φ20×9m | 20*9 | 9*20 | 9m×Φ20 | φ20mm*9000mm | 20*9,000 | 20*900cm | Ф20-9米 | ￠20/9M | D20 L=9m"
        " | HRB400E Φ20×9m | HRB400EΦ20×9m | HRB400E-20-9m | 20*9m GB/T 1499.2-2024 | 螺纹钢 20 9米定尺"
        " | 直径20 长度9",
        "Φ20×12m | 12*20 | 20*12000",
        "Φ12×9m | 12*9 | 9*12",
        "Φ10-12m | 12m*10",
        "Φ12 | 12 | 12mm",
        "Φ12 九米",
    ],
    "WR": ["Φ8 | 8 | 8.0mm | HPB300 Φ8 | 高线8 GB/T1499.1-2024", "HPB300 Φ10", "6.5 | Φ6.5"],
    "OP": [
        "70g×889 | 889*70 | 70g/m²×889mm | 889mm 70gsm"
        " | 70克/平方米 88.9cm | 70g/㎡*0.889m | 70gx889 | 定量70 幅宽889"
        " | 70±3g/m2 889 | 70g*889*Φ1050 | 70g 889 卷径1050±50mm 筒芯76 | 70g*889*12000m",
        "70g×1,092 | 1092/70",
        "80g×889",
    ],
    "NI": ["镍豆 | Nickel Briquettes | 袋装镍豆", "非镍豆", "non-briquette", "整板", "非整板"],
    "CU": ["1000*1000 大板 | 大板(1,000×1,000mm) | 大板 1m x 1m", "大板", "非大板", "小板"],
    "AD": ["6kg锭 | 383Y.3 6KG/锭 | 6公斤锭", "ADC12 6kg锭", "6.5kg锭"],
    "AO": ["1.5t袋 | 1500kg/袋 | 袋装 1.50吨", "15t袋", "1 500kg袋", "≤1.5t袋"],
}


def likeness_of(product):
    return Likeness(rulebook_for(product, ON), "domestic")


def piece(product, size, **cells):
    return ListedPiece(2, "1", size=size, **{"grade": GRADES.get(product, "")} | cells)


@pytest.mark.parametrize("product", KINDS)
def test_each_way_of_writing_a_size_is_like_its_own_kind_and_no_other(product):
    likeness, kinds = likeness_of(product), []
    for ways in (kind.split(" | ") for kind in KINDS[product]):
        pieces = [piece(product, size) for size in ways]
        kinds.append(likeness.of(pieces[0]))
        assert [one.size for one in pieces if likeness.of(one) != kinds[-1] or likeness.doubts(one)] == []
    assert [one for one, other in combinations(kinds, 2) if one == other] == []


@pytest.mark.parametrize(
    "grade",
    [
        "304",
        "304L",
        "316L",
        "SUS304",
        "S30408",
        "06Cr19Ni10",
        "022Cr17Ni12Mo2",
        "430",
        "Q235B",
        "SS400",
        "SPHC",
        "S355JR",
        "ADC12",
        "383Y.3",
    ],
)
@pytest.mark.parametrize("form", ["{} 2.0*1219*C", "2.0*1219*C {}", "{}/2B 1219x2.0", "2.0*1219({})"])
def test_a_grade_in_the_size_hides_no_figure_and_stands_in_for_its_column(grade, form):
    likeness = likeness_of("SS")
    read = likeness.of(piece("SS", form.format(grade), grade=""))
    assert (read["thickness"], read["width"], read["grade"]) == (2, 1219, grade.lower())
    assert read == likeness.of(piece("SS", "2*1219", grade=grade))
    assert read == likeness.of(piece("SS", form.format(grade), grade=grade))


def test_a_rows_own_grade_is_known_however_odd():
    likeness = likeness_of("HC")
    assert likeness.of(piece("HC", "45# 5.75*1500", grade="45#")) == likeness.of(
        piece("HC", "5.75*1500", grade="45#")
    )


@pytest.mark.parametrize(
    ("product", "cells", "words"),
    [
        ("SS", {"size": "2.0*1219*2438"}, "width 1219 mm, or as thickness 2 mm and width 2438 mm"),
        ("SS", {"size": "2.0*1219*6000 切边"}, "not understood: 6000"),
        ("SS", {"size": "2,0*1219 切边"}, "not understood: 0"),
        ("SS", {"size": "2.0-2.5*1219 切边"}, "not understood: 2.0-2.5"),
        ("SS", {"size": "≥2.0*1219 切边"}, "not understood: ≥"),
        ("SS", {"size": '2.0*48" 切边'}, 'not understood: 48"'),
        ("SS", {"size": "2.0*1219 切边/毛边"}, "cut edge, or as mill edge"),
        ("SS", {"size": "2.0*1219 单边切边"}, "not understood: 单边"),
        ("SS", {"size": "2.0*1219 无毛边"}, "not understood: 无"),
        ("SS", {"size": "2.0*1219 圆边"}, "not understood: 圆边"),
        ("SS", {"size": "2.0*1219 executed"}, "not understood: executed"),
        ("SS", {"size": "2.0*1219 不切边", "edge": "切边"}, "says mill edge, but the row says cut edge"),
        ("SS", {"size": "316L 2.0*1219 切边"}, "says 316L, but the row says 06Cr19Ni10"),
        ("HC", {"size": "5.75*1250", "width": Decimal(1500)}, "1250 mm, but the row says width 1500 mm"),
        ("HC", {"size": "5.75*1.5"}, "width 1.5 mm, or as thickness 1.5 mm and width 5.75 mm"),
        ("RB", {"size": "10*12"}, "diameter 10 mm and length 12 m, or as diameter 12 mm and length 10 m"),
        ("RB", {"size": "Φ20×9~12m"}, "not understood: 9~12m"),
        ("RB", {"size": "Φ20×9m 非定尺"}, "not understood: 非"),
        ("WR", {"size": "Φ8/10"}, "not understood: 10"),
        ("OP", {"size": "70g 889*1194"}, "width 889 mm, or as grammage 70 g/m² and width 1194 mm"),
        ("NI", {"size": "镍板/镍豆"}, "plates, or as briquettes"),
        ("NI", {"size": "镍豆", "form": "镍板"}, "plates, or as briquettes"),
        ("NI", {"size": "", "form": "厚板"}, "not understood: 厚板"),
    ],
)
def test_a_doubtful_size_is_named_once_and_keeps_to_its_own_text(product, cells, words):
    mixed = [replace(one, grade=GRADES.get(product, "")) for one in lawful(product, **cells)]
    report = check(product, mixed)
    assert (report.problems, report.left_over[-1]) == ((), mixed[-1])
    assert "size" in {problem.field for problem in by_hand(product, mixed)}

    report = check(product, [replace(one, **cells) for one in mixed])
    [note] = [note for note in report.notes if "written the same way" in str(note)]
    assert words in str(note)
    assert cells["size"] in str(note)
    assert (len(report.groups), note.row) == (1, 2)


def test_a_column_settles_which_reading_is_meant():
    likeness = likeness_of("RB")
    settled = piece("RB", "12*10", length=Decimal(12000))
    assert (likeness.of(settled), likeness.doubts(settled)) == (likeness.of(piece("RB", "Φ10×12m")), ())


@pytest.mark.parametrize(
    ("column", "edge"),
    [
        ("不切边", "mill"),
        ("Uncut", "mill"),
        ("毛", "mill"),
        ("EC", "cut"),
        ("切", "cut"),
        ("单切边", "单切边"),
    ],
)
def test_the_edge_column_is_read_as_the_size_is(column, edge):
    assert likeness_of("SS").value(piece("SS", "2.0*1219", edge=column), "edge") == edge


@pytest.mark.parametrize(
    ("cells", "form"),
    [
        ({"size": "非镍豆"}, "plate"),
        ({"size": "镍板(不是镍豆)"}, "plate"),
        ({"size": "", "form": "not briquettes"}, "plate"),
        ({"size": "镍豆(非镍板)"}, "briquette"),
        ({"size": "2t袋", "form": "镍豆"}, "briquette"),
    ],
)
def test_nickels_form_heeds_a_negation(cells, form):
    likeness, one = likeness_of("NI"), piece("NI", **cells)
    assert (likeness.of(one)["form"], likeness.doubts(one)) == (form, ())


@pytest.mark.parametrize(
    ("product", "size", "words"),
    [
        ("RB", "HRB400E 10m*20", "length is 10 m"),
        ("RB", "20*16", "length is 16 m"),
        ("RB", "12*10", "length is 10 m"),
        ("OP", "889mm 60gsm", "grammage is 60"),
        ("OP", "70g×889 卷径1.2m", "roll diameter is 1200 mm"),
    ],
)
def test_the_rulebooks_limits_apply_to_what_the_size_says(product, size, words):
    [problem] = check(product, lawful(product, size=size)).problems
    assert words in str(problem)


PARTS = [
    "304",
    "2B",
    "/",
    "*",
    "x",
    "-",
    "~",
    "±",
    "(",
    ")",
    ",",
    ".",
    "0",
    "2.0",
    "9",
    "12",
    "1219",
    "mm",
    "m",
    "g",
    "Φ",
    "宽",
    "L",
    "不",
    "切边",
    "cut",
    "No.1",
    "Q235B",
    "GB/T",
    "镍豆",
    "９",
    "²",
]


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from([*PARTS, " "]) | st.text(max_size=2), max_size=12).map("".join))
def test_whatever_else_a_size_says_two_widths_are_never_alike(other):
    for product in ("SS", "HC", "OP", "CU"):
        likeness, first = likeness_of(product), "70g" if product == "OP" else "2.0"
        narrow, wide = (piece(product, f"{other} {first}*{width}mm; {other}") for width in (1219, 1500))
        assert likeness.of(narrow) != likeness.of(wide)
        assert all(map(str, likeness.doubts(narrow)))
