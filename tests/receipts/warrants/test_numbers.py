from receipts.warrants.numbers import as_ranges
from tests.support.warrants import numbers, stock


def test_runs_of_numbers_become_ranges():
    assert as_ranges(["A10", "A08", "A09", "A12", "B13", "X"]) == "A08~A10 A12 B13 X"


def test_a_run_of_warrants_is_one_range(world):
    first, _, last = numbers(warrants := stock(world, "RB", 3, pieces=2))
    assert as_ranges(numbers(warrants)) == f"{first}~{last}"
