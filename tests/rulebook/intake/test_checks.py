from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.errors import Refusal
from rulebook.intake import Consignment, ListedPiece, check_list, group_problems

ON = date(2026, 11, 2)
IMPORTED = {"origin": "imported", "imported_on": date(2026, 10, 30)}
# One warrant of each product: how many rows, the weight of each, and what else they say.
LAWFUL = {
    "CU": (10, "2.5", {}),
    "AL": (25, "1", {"pieces_per_bundle": 50}),
    "ZN": (25, "1", {"pieces_per_bundle": 40}),
    "PB": (25, "1", {"pieces_per_bundle": 24}),
    "NI": (4, "1.5", {}),
    "SN": (2, "1", {"pieces_per_bundle": 40}),
    "AO": (200, "1.5", {}),
    "AD": (40, "0.75", {"pieces_per_bundle": 125}),
    "RB": (100, "3", {"size": "Φ20×9m"}),
    "WR": (150, "2", {"size": "Φ8"}),
    "HC": (12, "25", {"size": "5.75×1500×C"}),
    "SS": (6, "10", {"size": "2.0*1219*C 切边"}),
    "AU": (3, "1000.2", {"purity": Decimal("0.9999")}),
    "AG": (2, "15.2", {}),
    "BR": (10, "1", {}),
    "RU": (300, "0.0333", {"batch": "A"}),
    "SP": (10, "2", {}),
    "OP": (50, "0.8", {"size": "70g/m²×889mm"}),
}


def rows(number, weight, start=2, **given):
    given = {"measured_weight": Decimal(weight), "produced_on": ago(5)} | given
    return [
        ListedPiece(row, f"P{row}", label_weight=Decimal(weight), **given)
        for row in range(start, start + number)
    ]


def ago(days):
    return ON - timedelta(days=days)


def lawful(product, **last_row):
    count, weight, given = LAWFUL[product]
    *pieces, last = rows(count, weight, **given)
    if "weight" in last_row:
        last_row |= dict.fromkeys(("label_weight", "measured_weight"), Decimal(last_row.pop("weight")))
    return [*pieces, replace(last, **last_row)]


def check(product, pieces, **consignment):
    return check_list(rulebook_for(product, ON), Calendar(), Consignment(ON, **consignment), pieces)


def by_hand(product, pieces, **consignment):
    return group_problems(rulebook_for(product, ON), Calendar(), Consignment(ON, **consignment), pieces)


@pytest.mark.parametrize("product", LAWFUL)
def test_lawful_goods_make_one_warrant(product):
    report = check(product, lawful(product))
    assert (len(report.groups), report.left_over, report.problems) == (1, (), ())
    assert report.groups[0].goods_date == ago(5)
    assert by_hand(product, lawful(product)) == []


@pytest.mark.parametrize("product", ["FU", "BU"])
def test_liquids_have_no_packing_list(product):
    with pytest.raises(Refusal, match="tanks"):
        check(product, rows(1, "10"))


@pytest.mark.parametrize(
    ("product", "change", "words", "article"),
    [
        ("CU", {"weight": "4.001"}, "≤ 4 t", 16),
        ("AL", {"pieces_per_bundle": 57}, "15 ± 2, 20 ± 2, 25 ± 2 kg", 16),
        ("ZN", {"pieces_per_bundle": 33}, "18–30 kg", 16),
        ("PB", {"pieces_per_bundle": 30}, "48 ± 3", 16),
        ("SN", {"pieces_per_bundle": 43}, "25 ± 1.5 kg", 16),
        ("NI", {"weight": "1500"}, "Check the unit", 18),
        ("AO", {"weight": "1.651"}, "1.5 ± 0.15 t", 17),
        ("AO", {"produced_on": ago(61)}, "too old", 26),
        ("AD", {"weight": "0.699"}, "700–1000 kg", 16),
        ("RB", {"size": "20*10000"}, "allows 9, 12 m", 15),
        ("RB", {"produced_on": ago(46)}, "in by 2026-11-01", 24),
        ("RB", {"produced_on": None}, "production date is needed", 24),
        ("WR", {"measured_weight": None}, "must weigh", 18),
        ("HC", {"produced_on": ago(361)}, "would have expired", 25),
        ("AU", {"weight": "999.99"}, "under 1000 g", 18),
        ("AU", {"label_weight": Decimal(1000), "measured_weight": Decimal("999.95")}, "under 1000 g", 18),
        ("AU", {"measured_weight": Decimal("1000.31")}, "± 0.1 g", 18),
        ("AU", {"purity": Decimal("0.9995")}, "at least 99.99%", 16),
        ("AU", {"weight": "3051"}, "3000 ± 50 g", 18),
        ("AU", {"purity": None}, "purity is missing", 33),
        ("AG", {"weight": "16.001"}, "15 ± 1, 30 ± 2 kg", 16),
        ("AG", {"measured_weight": Decimal("15.2011")}, "± 1 g", 19),
        ("BR", {"produced_on": date(2026, 5, 1)}, "too old", 27),
        ("RU", {"weight": "0.035"}, "33.3 kg", 16),
        ("OP", {"size": "60g×889"}, "65, 70, 75, 80", 14),
        ("OP", {"roll_diameter": Decimal(1101)}, "1050 ± 50 mm", 16),
    ],
)
def test_a_bad_piece_is_left_over_with_its_row_and_article(product, change, words, article):
    pieces = lawful(product, **change)
    report = check(product, pieces)
    [problem] = report.problems
    assert words in str(problem)
    assert (problem.row, article in problem.citation.articles) == (pieces[-1].row, True)
    assert pieces[-1].number in [piece.number for piece in report.left_over]


@pytest.mark.parametrize(
    ("product", "change", "field"),
    [
        ("CU", {"brand": "other"}, "brand"),
        ("CU", {"grade": "Cu-CATH-2"}, "quality_class"),
        ("CU", {"measured_weight": Decimal("2.526")}, "measured_weight"),
        ("CU", {"weight": "1.999"}, "pieces"),
        ("AL", {"pieces_per_bundle": 48}, "pieces_per_bundle"),
        ("NI", {"size": "镍豆"}, "form"),
        ("RB", {"size": "Φ20×12m"}, "length"),
        ("RB", {"produced_on": ago(15)}, "produced_on"),
        ("RB", {"slot": "B"}, "slot"),
        ("SS", {"size": "2.0*1219*C 毛边"}, "edge"),
        ("RU", {"batch": "B"}, "batch"),
        ("OP", {"size": "70g×787"}, "width"),
    ],
)
def test_sound_pieces_that_may_not_share_a_warrant(product, change, field):
    pieces = lawful(product, **change)
    assert field in {problem.field for problem in by_hand(product, pieces)}
    assert all(len(group.pieces) < len(pieces) for group in check(product, pieces).groups)


@pytest.mark.parametrize(
    ("product", "change"),
    [
        ("CU", {"weight": "2"}),
        ("CU", {"measured_weight": Decimal("2.525")}),
        ("RB", {"produced_on": ago(14), "size": "20 * 9000"}),
        ("HC", {"size": "5.75*1500*420000", "brand": "other"}),
    ],
)
def test_limits_are_inclusive_and_spellings_do_not_matter(product, change):
    assert check(product, lawful(product, **change)).left_over == ()


def test_every_problem_shows_at_once_and_the_rest_is_grouped():
    bad = [*rows(1, "0", 20), *rows(1, "2.5", 21, produced_on=ago(-1)), *rows(1, "2.5", 22)]
    report = check("CU", [*lawful("CU"), *bad, replace(bad[-1], row=23)])
    assert {problem.row for problem in report.problems} == {20, 21, 22, 23}
    assert (len(report.groups), len(report.left_over)) == (1, 4)


def test_which_weight_counts():
    def weight(product, **change):
        return check(product, lawful(product, **change)).groups[0].weight

    assert weight("CU", measured_weight=Decimal("2.51")) == 25
    assert weight("HC", measured_weight=Decimal("25.1")) == Decimal("300.1")
    assert weight("SP", measured_weight=Decimal(2), air_dry_percent=Decimal(103)) == Decimal("20.06")
    assert weight("AU") == Decimal("2999.7")
    assert weight("RU") == 10


def test_a_forecast_takes_labels_for_the_scale_and_says_so():
    report = check("WR", lawful("WR", measured_weight=None), forecast=True)
    assert (len(report.groups), report.problems) == (1, ())
    assert "measured_weight" in {note.field for note in report.notes}


def test_imports_go_by_their_own_dates_and_weights():
    assert check("SP", lawful("SP"), **IMPORTED).groups[0].goods_date == IMPORTED["imported_on"]
    assert check("SP", lawful("SP"), origin="imported").problems[0].field == "imported_on"
    assert len(check("RU", rows(90, "0.11111"), **IMPORTED).groups) == 1
    assert check("RU", rows(89, "0.11111"), **IMPORTED).groups == ()
    assert check("RU", rows(97, "0.1"), **IMPORTED).groups[0].weight == Decimal("9.7")
    assert check("BR", rows(19, "0.5")).groups == ()
    assert len(check("BR", rows(19, "0.5"), **IMPORTED).groups) == 1


@pytest.mark.parametrize(
    ("product", "weight", "count"), [("RU", "25", None), ("BR", "25", None), ("AO", "750", 500)]
)
def test_a_row_of_many_bags_is_split_among_warrants(product, weight, count):
    report = check(product, rows(1, weight, count=count))
    assert [piece.number for group in report.groups for piece in group.pieces] == ["P2/1", "P2/2"]
    assert [piece.number for piece in report.left_over] == ["P2/3"]
    assert sum(piece.label_weight for piece in report.pieces) == Decimal(weight)


def test_slots_and_inspection_lots_have_limits():
    report = check("BR", rows(3, "10", slot="A"), slot_loads={"A": Decimal(80)})
    assert [(problem.row, problem.citation.articles) for problem in report.problems] == [(4, (26,))]
    report = check("BR", rows(11, "10", lot="L1"))
    assert [(problem.row, problem.citation.articles) for problem in report.problems] == [(12, (24,))]
