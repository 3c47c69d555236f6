"""Runs the worked examples in cases/. Their expected answers are model-labelled."""

import json
import re
from decimal import Decimal
from pathlib import Path

import pytest

from rulebook.calc import CALCULATORS, calculate
from rulebook.calendar import Calendar
from rulebook.errors import Refusal

FILES = sorted((Path(__file__).parent / "cases").glob("*.jsonl"))
CASES = [
    pytest.param(json.loads(line, parse_float=Decimal), id=f"{path.stem}:{number}")
    for path in FILES
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), start=1)
]


def comparable(value):
    return Decimal(value) if isinstance(value, str) and re.fullmatch(r"-?\d+(\.\d+)?", value) else value


@pytest.mark.parametrize("case", CASES)
def test_case(case):
    if case["expect"] == "error":
        with pytest.raises(Refusal):
            calculate(case["calc"], case["input"], Calendar())
        return
    answer = json.loads(json.dumps(calculate(case["calc"], case["input"], Calendar())))
    expected = {name: comparable(value) for name, value in case["expect"].items()}
    assert {name: comparable(answer[name]) for name in expected} == expected, case["why"]
    assert answer["working"]
    for name, working in answer["working"].items():
        assert name in answer
        assert working["formula"]
        assert working["source"]


def test_every_calculator_has_cases():
    assert {path.stem for path in FILES} == set(CALCULATORS)
