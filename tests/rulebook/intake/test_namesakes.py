"""Piece numbers that start again in each batch."""

from dataclasses import replace
from pathlib import Path

import pytest

from rulebook.calendar import Calendar
from rulebook.catalog import rulebook_for
from rulebook.intake import Consignment, ListedPiece
from rulebook.intake.list_checks import repeated_numbers
from rulebook.intake.namesakes import Namesakes, names_apart
from tests.rulebook.intake.test_checks import ON, by_hand, check, lawful
from warehouses.packing.precheck import as_json, precheck
from warehouses.packing.reading import read_packing_list

LAYOUTS = Path(__file__).parents[2] / "samples/layouts"
TEN = [str(number) for number in range(1, 11)]


def prechecked(name, content):
    book = rulebook_for("CU", ON)
    return as_json(book, precheck(book, Calendar(), Consignment(ON), read_packing_list(name, content, book)))


def marked(*marks):
    return [ListedPiece(row, "1", producer, batch=batch) for row, (producer, batch) in enumerate(marks, 2)]


def test_two_batches_of_bundles_1_to_10_make_two_warrants():
    answer = prechecked("list.xlsx", (LAYOUTS / "numbers-restart.xlsx").read_bytes())
    assert (len(answer["warrants"]), answer["left_over"], answer["problems"]) == (2, [], [])
    pieces = [pair for one in answer["warrants"] for pair in zip(one["batches"], one["pieces"], strict=True)]
    assert sorted(pieces) == sorted((batch, number) for batch in ("B1", "B2") for number in TEN)


def test_left_over_has_each_namesake_and_a_repeat_once():
    rows = "1,B1,2.5\n1,B2,2.5\n1,B3,heavy\n2,B1,2.5\n2,B1,2.5\n"
    answer = prechecked("list.csv", f"捆号,批号,净重(吨)\n{rows}".encode())
    assert answer["left_over"] == ["1", "1", "1", "2"]
    assert [one["batch"] for one in answer["left_over_pieces"]] == ["B1", "B2", "B3", "B1", "B1"]
    assert [problem["row"] for problem in answer["problems"]] == [4, 5, 6]


@pytest.mark.parametrize(
    ("marks", "repeats"),
    [
        ([("A", "B1"), ("A", "B2"), ("Z", "B1")], {}),
        ([("A", ""), ("Z", "")], {}),
        ([("A", "B1"), ("a", "Ｂ 1"), ("A", "B2")], {2: 3, 3: 2}),
        ([("A", "B1"), ("A", "B2"), ("A", ""), ("Z", "B1")], {2: 4, 3: 4, 4: 2}),
        ([("A", ""), ("", "B1")], {2: 3, 3: 2}),
        ([("", "")] * 3, {2: 3, 3: 2, 4: 2}),
    ],
)
def test_a_blank_batch_or_producer_could_be_any(marks, repeats):
    found = {piece.row: str(problem.message) for piece, problem in repeated_numbers(marked(*marks))}
    assert found == {row: f"Piece 1 is also in row {other}." for row, other in repeats.items()}


def test_namesakes_may_share_a_warrant():
    pieces = [replace(piece, number="1", batch=f"B{piece.row}") for piece in lawful("CU")]
    assert (by_hand("CU", pieces), len(check("CU", pieces).groups)) == ([], 1)


def test_a_name_says_only_what_tells_it_apart():
    other = ListedPiece(9, "2", "A", batch="B1")
    assert names_apart([*marked(("A", "B1"), ("A", "B2")), other]) == ["1 (B1)", "1 (B2)", "2"]
    assert names_apart(marked(("A", "B1"), ("Z", "B1"))) == ["1 (A)", "1 (Z)"]
    assert names_apart(marked(("A", "B1"), ("Z", "B2"))) == ["1 (B1, A)", "1 (B2, Z)"]


def test_a_look_up_does_not_grow_with_the_namesakes():
    namesakes = Namesakes()
    for batch in range(1000):
        namesakes.add("1", "A", str(batch), batch)
    assert (namesakes.find("1", "A", "999"), namesakes.find("1", "", "")) == ([999], [0, 1])
