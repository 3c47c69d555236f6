"""The grades and forms that a rulebook names, as offices spell them."""

from dataclasses import replace

import pytest

from rulebook.catalog import rulebook_for
from rulebook.intake import form_problems, grade_problems, named_grade
from tests.rulebook.intake.test_checks import ON, check, lawful

SPELLINGS = {
    ("AO", "domestic", "AO-1"): "AO-1 | ao1 | ＡＯ－１ | AO 1 | A0-1 | AO_01 | AO—Ⅰ | 氧化铝AO-1级"
    " | GB/T 24487-2022 AO-1 | Grade AO-1 alumina | AO-1,1.5t",
    ("AO", "imported", "AO-2"): "AO-2 | AO2 | AO-II | 冶金级(AO-2)",
    (
        "RU",
        "domestic",
        "SCR WF",
    ): "SCR WF | scrwf | SCR-WF | WF | 全乳胶 | 全乳标准胶(SCR WF) | SCR WF 33.3kg",
    (
        "RU",
        "imported",
        "RSS 3",
    ): "RSS3 | RSS#3 | RSS No.3 | 3号烟胶片 | 三号烟片 | 3#烟片胶 | 烟胶片3号 | 泰国RSS-3",
}
REFUSED = {
    ("AO", "domestic"): "AO-3 | ao3 | A0－3 | AO-G | AO-12 | AO-1.5 | AO-1/AO-3 | AO-1/3 | AO-1/AO-2"
    " | 非AO-1 | not AO-1 | AO-III | 一级品 | YAO-1 | AO",
    ("RU", "domestic"): "SCR 5 | SCR L | SCR10 | RSS3 | 3号烟胶片 | 非全乳胶 | SCR WF/SCR 5",
    ("RU", "imported"): "RSS1 | RSS 4 | 1号烟胶片 | 13号烟胶片 | 烟胶片 | STR20 | SCR WF",
}


@pytest.mark.parametrize(("product", "origin", "name"), SPELLINGS)
def test_a_named_grade_is_known_in_any_spelling(product, origin, name):
    book, written = rulebook_for(product, ON), SPELLINGS[product, origin, name].split(" | ")
    assert {text: named_grade(book, text, origin) for text in written} == dict.fromkeys(written, name)
    assert [text for text in written if grade_problems(book, text, origin)] == []


@pytest.mark.parametrize(("product", "origin"), REFUSED)
def test_any_other_grade_is_refused(product, origin):
    book, written = rulebook_for(product, ON), REFUSED[product, origin].split(" | ")
    assert [text for text in written if not grade_problems(book, text, origin)] == []


@pytest.mark.parametrize(
    ("grade", "size", "is_refused"),
    [("", "吨袋", False), ("", "AO-2 吨袋", False), ("", "AO-3 吨袋", True), ("AO-1", "AO-2 吨袋", True)],
)
def test_the_size_may_give_the_grade_or_contradict_it(grade, size, is_refused):
    assert bool(grade_problems(rulebook_for("AO", ON), grade, elsewhere=size)) == is_refused


def test_spellings_of_one_grade_share_a_warrant_under_the_rulebooks_name():
    pieces = [replace(one, grade=("ao1", "ＡＯ－１")[one.row % 2]) for one in lawful("AO")]
    assert [group.grade for group in check("AO", pieces).groups] == ["AO-1"]


def test_a_product_that_names_no_grade_or_form_takes_any():
    copper = rulebook_for("CU", ON)
    assert (grade_problems(copper, "AO-3"), form_problems(copper, "粉")) == ([], [])


@pytest.mark.parametrize("cell", ["form", "elsewhere"])
def test_nickel_comes_as_whole_plates_or_briquettes(cell):
    nickel = rulebook_for("NI", ON)
    taken = (
        "整板 | 大板 | 电解镍板 | 袋装镍豆 | Full Plate Cathodes | uncut cathodes | 未剪切整板 | 镍豆(非镍板)"
    )
    refused = (
        "镍粉 | 羰基镍粉 25kg桶 | Nickel Powder | 镍珠 | pellets | 镍花 | 小板 | 非整板 | 剪切镍板"
        " | cut cathodes | 4x4 squares | 镍板/镍粉 | 镍铁 | 硫酸镍 | 废镍板"
    )
    assert [text for text in taken.split(" | ") if form_problems(nickel, **{cell: text})] == []
    assert [text for text in refused.split(" | ") if not form_problems(nickel, **{cell: text})] == []


def test_an_unknown_word_is_refused_only_where_it_is_given_as_the_form():
    nickel = rulebook_for("NI", ON)
    assert [problem.field for problem in form_problems(nickel, "海绵")] == ["form"]
    assert form_problems(nickel, elsewhere="1000×1000 托盘") == []
