"""What one piece must be: its brand, grade, form, weight and size."""

from decimal import Decimal

import pytest

from portal.demo import goods
from receipts.changes.services import apply_for_change
from receipts.issues.from_warehouse import apply_on_declaration
from rulebook.errors import Refusal
from tests.support.articles import shows, shows_each
from tests.support.lists import Intake
from tests.support.warrants import stock
from warehouses.intake.stocking import commit_list


def verdicts(lawful, unlawful):
    return [False] * len(lawful.split()) + [True] * len(unlawful.split())


@shows_each(
    "origin, ingots, lawful, unlawful",
    {
        "AL 16": ("domestic", 40, "13 17 18 22 23 27", "12.99 17.01 17.99 22.01 22.99 27.01 40"),
        "AL 16 imported": ("imported", 40, "12 17.5 26", "11.99 26.01"),
        "ZN 16": ("domestic", 40, "18 30", "17.99 30.01"),
        "ZN 16 imported": ("imported", 40, "10 40", ""),
        "PB 16": ("domestic", 25, "23 25 40 44 45 51", "22.99 25.01 39.99 44.01 44.99 51.01"),
        "PB 16 imported": ("imported", 25, "30 60", ""),
        "SN 16": ("domestic", 40, "23.5 26.5", "23.49 26.51"),
        "SN 16 imported": ("imported", 40, "20 30", ""),
        "AD 16": ("domestic", 142, "5 7", "4.99 7.01"),
    },
)
def test_the_kilograms_of_an_ingot(world, product, origin, ingots, lawful, unlawful):
    intake = Intake(world, product, origin)
    rows = [intake.row(Decimal(kg) * ingots / 1000, ingots=ingots) for kg in f"{lawful} {unlawful}".split()]
    assert intake.faulty(rows) == verdicts(lawful, unlawful)
    assert intake.cited == ({16} if unlawful else set())


@shows("AL 16")
def test_uncounted_ingots_are_ruled_out_by_their_size(world):
    intake = Intake(world, "AL")
    lawful, unlawful = "20kg锭 20±2kg锭 18-22kg锭 1000kg/捆", "40kg锭 40公斤/块 锭重:40KG 700kg大锭"
    rows = [intake.row("1", ingots=None, size=size) for size in f"{lawful} {unlawful}".split()]
    assert intake.faulty(rows) == verdicts(lawful, unlawful)


@shows_each(
    "lawful, unlawful, article",
    {
        "CU 16": ("4", "4.001", 16),
        "AL 16": ("2", "2.001", 16),
        "AD 16": ("0.7 1", "0.699 1.001", 16),
        "AO 17": ("1.35 1.65", "1.349 1.651", 17),
        "AG 16": ("14 16 28 32", "13.999 16.001 27.999 32.001", 16),
        "RU 16": ("0.0333", "0.0332 0.0334 0.035", 16),
    },
)
def test_the_weight_of_a_bundle_bag_bar_or_bale(world, product, lawful, unlawful, article):
    intake = Intake(world, product)
    rows = [intake.row(weight, ingots=None, count=None) for weight in f"{lawful} {unlawful}".split()]
    assert intake.faulty(rows) == verdicts(lawful, unlawful)
    assert intake.cited == {article}


@shows_each(
    "cell, lawful, unlawful, article",
    {
        "RB 15": ("size", "Φ20×9m Φ20×12m", "Φ20×8m Φ20×10m Φ20×13m", 15),
        "OP 14": ("size", "65g×889 70g×889 75g×889 80g×889", "60g×889 66g×889 71g×889 76g×889 81g×889", 14),
        "OP 16 roll": ("roll", "1000 1100", "999 1101", 16),
        "OP 16 core": ("core", "75.5 76.5", "75.4 76.6", 16),
        "AO 15": ("grade", "AO-1 AO-2 ao1 Ａ０－２", "AO-3 AO3 AO-G 一级", 15),
        "AO 15 in the size": ("size", "AO-1吨袋", "AO-3吨袋 AO-2吨袋", 15),
        "AO 15 in the name": ("name", "氧化铝 氧化铝AO-1", "氧化铝AO-3", 15),
        "RU 16": ("grade", "SCRWF 全乳胶", "SCR5 RSS3", 16),
        "NI 16": ("form", "整板 镍豆", "镍粉 镍珠 小板 非整板", 16),
        "NI 16 in the size": ("size", "整板 袋装镍豆", "镍粉 powder 剪切板", 16),
        "NI 16 in the name": ("name", "电解镍 镍板", "镍粉", 16),
    },
)
def test_the_sizes_grades_and_forms_that_a_text_names(world, product, cell, lawful, unlawful, article):
    intake = Intake(world, product)
    rows = [intake.rows()[0] | {cell: value} for value in f"{lawful} {unlawful}".split()]
    assert intake.faulty([row | {"slot": f"S{place}"} for place, row in enumerate(rows)]) == verdicts(
        lawful, unlawful
    )
    assert article in intake.cited


@shows_each("described", {"AO 15": {"grade": "AO-3"}, "NI 16": {"size": "镍粉"}})
def test_goods_already_in_stock_are_held_to_the_grades_and_forms(world, product, described):
    intake = Intake(world, product)
    commit_list(world.warehouse, intake.enter(intake.rows()).arrival)
    goods.clear(world, intake.arrival)
    for row in intake.arrival.rows.all():
        row.cells |= described
        row.save()
    with pytest.raises(Refusal, match=r"makes? no warrant\. The"):
        apply_on_declaration(world.warehouse, intake.arrival.declaration)


@shows_each(
    "cell, unlawful, lawful, recorded",
    {
        "AO 15": ("grade", "AO-3", "ao2", "AO-2"),
        "NI 16": ("size", "镍粉", "镍豆", "镍豆"),
        "RB 15": ("size", "Φ20×10m", "Φ20×12m", "Φ20×12m"),
    },
)
def test_a_warrant_cannot_be_changed_into_unlawful_goods(world, product, cell, unlawful, lawful, recorded):
    terms = {"warrants": stock(world, product), "reason": "示例"}
    with pytest.raises(Refusal) as refusal:
        apply_for_change(world.warehouse, **terms, **{cell: unlawful})
    assert [problem.field for problem in refusal.value.problems] == [cell]
    assert getattr(apply_for_change(world.warehouse, **terms, **{cell: lawful}), cell) == recorded


@shows_each(
    "standings",
    {
        **{
            f"{code} 15": "registered"
            for code in ["CU", "AL", "ZN", "PB", "SN", "AD", "RB", "WR", "HC", "AG", "RU"]
        },
        **{f"{code} 15": "registered recognised" for code in ("NI", "AO", "SS")},
        "SP 15": "recognised",
        "BR 15": "certified",
        "OP 15": "certified",
    },
)
def test_only_a_listed_brand_makes_warrants(world, product, standings):
    intake = Intake(world, product)
    for standing in ("registered", "recognised", "certified"):
        if standing in standings:
            intake.list_brand(standing, name=standing)
        else:
            with pytest.raises(Refusal, match=r"art\. 15"):
                intake.list_brand(standing, name=standing)
    rows = [intake.rows()[0] | {"brand": name} for name in (*standings.split(), "杂牌")]
    assert intake.faulty(rows) == verdicts(standings, "杂牌")
    assert intake.cited == {15}


@shows("RU 15 16")
def test_imported_rubber_needs_no_listed_brand_but_is_no_3_smoked_sheet(world):
    intake = Intake(world, "RU", "imported", producer="示例海外胶园", brand="杂牌", grade="RSS3")
    assert intake.warrant(intake.rows()) == 10
    assert intake.faulty(intake.halves(grade="RSS1")) == [False, True]
