from pathlib import Path

import pytest

from tests.access.survey import Survey
from tests.access.visitors import parties, strangers
from tests.support.full_demo import add_the_rest

MATRIX = Path(__file__).with_name("matrix.txt")


def listed(lines):
    return "".join(f"{route:<47} {who}\n" for route, who in sorted(lines))


@pytest.mark.standalone
def test_every_route_lets_in_those_in_the_matrix_and_nobody_else(demo):
    invitation = add_the_rest()
    survey = Survey(parties(), strangers(), invitation)
    found = set(survey.take().items())
    lines = (line for line in MATRIX.read_text().splitlines() if line.startswith("/"))
    written = {tuple(line.split(maxsplit=1)) for line in lines}
    report = [
        *survey.faults,
        *(
            [f"If these are right, add them to {MATRIX.name}:\n{listed(found - written)}"]
            * bool(found - written)
        ),
        *([f"These lines no longer hold:\n{listed(written - found)}"] * bool(written - found)),
    ]
    if report:
        pytest.fail("\n".join(report), pytrace=False)
