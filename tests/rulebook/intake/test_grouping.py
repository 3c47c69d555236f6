"""Lists with a planted grouping, and small ones whose best grouping is found by trying all."""

from datetime import date, timedelta
from decimal import Decimal
from functools import cache
from itertools import combinations
from random import Random

import pytest

from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.grouping import Item, Limits, group_items
from rulebook.intake import Consignment, ListedPiece, check_list, group_problems

ARRIVAL = Consignment(date(2026, 11, 2))


def planted(seed, warrants, totals, pieces, *, gap=0, span=0, days=0, size=""):
    """Weights are kilograms. Each planted warrant is within 0.1% on the scale, and within its span."""
    random, rows = Random(seed), []
    while warrants:
        total, weights = random.randint(*totals), []
        while total - sum(weights) > pieces[1]:
            weights.append(random.randint(*pieces))
        weights.append(total - sum(weights))
        gaps = [random.randint(-gap, gap) for _ in weights]
        if weights[-1] >= pieces[0] and abs(sum(gaps)) <= total // 1000:
            age = random.randint(0, days)
            rows += [(*row, age + random.randint(0, span)) for row in zip(weights, gaps, strict=True)]
            warrants -= 1
    random.shuffle(rows)
    return [
        ListedPiece(
            row,
            f"{row:06}",
            size=size,
            label_weight=Decimal(weight) / 1000,
            measured_weight=Decimal(weight + difference) / 1000,
            produced_on=ARRIVAL.arrived_on - timedelta(days=age),
        )
        for row, (weight, difference, age) in enumerate(rows, 2)
    ]


def check(product, pieces):
    return check_list(rulebook_for(product, ARRIVAL.arrived_on), Calendar(), ARRIVAL, pieces)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("product", "warrants", "totals", "pieces", "options"),
    [
        ("CU", 60, (24520, 24700), (2000, 3000), {"gap": 1}),
        ("CU", 60, (24520, 24700), (2400, 2750), {}),
        ("CU", 60, (24520, 24700), (1000, 4000), {"gap": 25}),
        ("CU", 60, (25480, 25500), (2450, 2650), {}),
        ("NI", 60, (5825, 5870), (1000, 2000), {}),
        ("SN", 60, (1942, 1950), (400, 1600), {}),
        ("SS", 60, (57050, 57500), (8000, 22000), {}),
        ("HC", 30, (285100, 287000), (18000, 30000), {}),
        ("RB", 10, (291100, 293000), (2000, 3000), {"span": 9, "days": 30, "size": "Φ20×9m"}),
        ("OP", 20, (39410, 39500), (600, 1100), {"span": 14, "days": 70, "size": "70g×889"}),
    ],
)
def test_a_planted_grouping_is_found(seed, product, warrants, totals, pieces, options):
    listed = planted(seed, warrants, totals, pieces, **options)
    report = check(product, listed)
    book = rulebook_for(product, ARRIVAL.arrived_on)
    assert len(report.groups) >= 0.98 * warrants
    assert report.pieces == listed
    assert not [group for group in report.groups if group_problems(book, Calendar(), ARRIVAL, group.pieces)]


def test_the_order_of_the_rows_changes_nothing():
    listed = planted(1, 12, (24520, 24700), (2400, 2750))[:-3]
    assert check("CU", listed).groups == check("CU", listed[::-1]).groups


def best_by_trying_all(weights, lowest, highest):
    @cache
    def best(rest):
        if not rest:
            return 0, 0
        first, *others = rest
        found = [best(tuple(others))]
        for size in range(4):
            for mates in combinations(others, size):
                weight = sum(weights[key] for key in (first, *mates))
                if lowest <= weight <= highest:
                    count, total = best(tuple(key for key in others if key not in mates))
                    found.append((count + 1, total + weight))
        return max(found)

    return best(tuple(range(len(weights))))


@pytest.mark.parametrize("seed", range(40))
def test_small_lists_get_the_most_warrants_then_the_least_left_over(seed):
    random = Random(seed)
    weights = [random.randint(1300, 2600) for _ in range(random.randint(4, 12))]
    items = [Item(key, weight, 0, 0, 0) for key, weight in enumerate(weights)]
    groups = group_items(items, Limits(5820, 6180), 100 * len(items))
    found = len(groups), sum(item.weight for group in groups for item in group)
    assert found == best_by_trying_all(weights, 5820, 6180)
