from decimal import Decimal

import pytest

from rulebook.catalog import versions
from rulebook.numbers import to_fen
from rulebook.readings import READINGS
from rulebook.schema import all_for_origin, for_origin


def book(product):
    return versions(product)[-1]


@pytest.mark.parametrize(
    ("product", "quantity", "origin", "limit"),
    [
        ("CU", 25, "domestic", "0.5"),
        ("OP", 80, "imported", "1.2"),
        ("AG", 60, "domestic", "4"),
        ("AU", 3000, "imported", "50"),
        ("BR", 10, "domestic", "0"),
        ("BR", 10, "imported", "0.5"),
        ("RU", 10, "domestic", "0"),
        ("RU", 10, "imported", "0.3"),
    ],
)
def test_over_short_limit(product, quantity, origin, limit):
    assert book(product).over_short_limit(Decimal(quantity), origin) == Decimal(limit)


def test_standard_rubber_bales_have_no_over_short():
    assert book("RU").over_short_limit(Decimal(10), "imported", standard_pieces=True) == 0


@pytest.mark.parametrize(
    ("origin", "tonnes", "allowed"),
    [
        ("domestic", "0.0129", False),
        ("domestic", "0.013", True),
        ("domestic", "0.017", True),
        ("domestic", "0.0175", False),
        ("imported", "0.0175", True),
        ("imported", "0.0261", False),
    ],
)
def test_aluminium_ingot_weights(origin, tonnes, allowed):
    [rule] = (
        rule for rule in all_for_origin(book("AL").goods.piece_weights, origin) if rule.piece == "ingot"
    )
    assert rule.allows(Decimal(tonnes), "t") == allowed


@pytest.mark.parametrize(
    ("product", "labelled", "per", "limit"), [("CU", 25, "warrant", "0.025"), ("AG", 15, "piece", "0.001")]
)
def test_scale_difference(product, labelled, per, limit):
    difference = for_origin(book(product).goods.weighing, "domestic").scale_difference
    assert difference.judged_per == per
    assert difference.limit(Decimal(labelled), book(product).unit) == Decimal(limit)


@pytest.mark.parametrize(("tonnes", "sizes"), [("2400", 1), ("2400.001", 3), ("9600", 3), ("9600.001", 4)])
def test_size_tier(tonnes, sizes):
    assert book("RB").factory.size_mix.tier_for(Decimal(tonnes)).sizes == sizes


def test_a_citation_merges_its_rules_in_order():
    factory = book("SS").factory
    citation = book("SS").cite(factory.lapse, factory.late_fee, factory.lapse)
    assert str(citation) == "SS rulebook of 2025-11-20, art. 37, 38; our reading R8, R9, R11, R12, R15"


@pytest.mark.parametrize(
    ("amount", "rounded"), [("0.125", "0.13"), ("0.1249", "0.12"), ("-0.125", "-0.13"), ("-0.001", "0.00")]
)
def test_to_fen(amount, rounded):
    assert str(to_fen(Decimal(amount))) == rounded


def test_every_reading_can_be_shown():
    followed = [f"R{n}" for n in range(1, 27)]
    assert [name for name, phrase in READINGS.items() if str(phrase)] == followed
