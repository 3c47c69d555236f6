import json
from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rulebook.calc import CALCULATORS, calculate
from rulebook.calendar import Calendar
from rulebook.catalog import product_codes
from rulebook.errors import Refusal

GOOD = {
    "contract": {"contract": "rb2610"},
    "expiry": {"product": "RB", "facility": "warehouse", "origin": "domestic", "dated": "2026-03-01"},
    "deposit": {"product": "BU", "declared": 2000, "delivered": Decimal("1940.5")},
    "notice": {"product": "RB", "pickup_day": "2026-10-12", "site_notice_days": 7},
    "pickup": {
        "product": "RB",
        "plan": {"2026-06-01": 300},
        "arrived_on": "2026-06-01",
        "as_of": "2026-06-30",
    },
    "objection": {"product": "RB", "kind": "factory", "start": "2026-09-24"},
}
BAD_NUMBERS = [
    *(
        "NaN",
        "Infinity",
        "",
        "1,000",
        "1_000",
        "１２",
        "1e9999",
        "1e-9999",
        "1e" + "9" * 30,
        "0.0000001",
        "-1",
    ),
    *(Decimal("NaN"), Decimal("sNaN"), Decimal("1e999999999"), Decimal("1e-999999999")),
    *(True, None, 1.5, [], 10**9 + 1, 10**400),
]
BAD_DAYS = ["2026-02-30", "20260601", "2026-W23-1", "2026-06-01T00:00", "1999-12-31", "2100-01-01", 20260601]


def refusal_of(name, data):
    with pytest.raises(Refusal) as caught:
        calculate(name, data, Calendar())
    return caught.value


def plan_of(days):
    return {str(date(2026, 1, 1) + timedelta(days=n)): 1 for n in range(days)}


@pytest.mark.parametrize(
    ("name", "change", "field"),
    [
        *(("deposit", {"delivered": number}, "delivered") for number in BAD_NUMBERS),
        *(("objection", {"start": day}, "start") for day in BAD_DAYS),
        *(
            ("contract", {"contract": code}, "contract")
            for code in ("rb2613", "rb610", "xx2610", "fu0001", 5)
        ),
        ("deposit", {"declared": 0}, "declared"),
        ("deposit", {"product": "XX"}, "product"),
        ("deposit", {"product": "\ud800"}, "product"),
        ("deposit", {"deliverd": 1}, "deliverd"),
        ("expiry", {"facility": "shed"}, "facility"),
        ("expiry", {"origin": "bonded"}, "origin"),
        ("expiry", {"product": "RU", "origin": None}, "origin"),
        ("expiry", {"dated": None}, "dated"),
        ("expiry", {"dated": "2099-12-31"}, "dated"),
        ("expiry", {"product": "FU"}, "issued"),
        ("expiry", {"facility": "factory"}, "issued"),
        ("notice", {"site_notice_days": "1.5"}, "site_notice_days"),
        ("notice", {"site_notice_days": 367}, "site_notice_days"),
        ("notice", {"pickup_day": "2000-01-01"}, "pickup_day"),
        ("objection", {"kind": "other"}, "kind"),
        ("pickup", {"plan": {}}, "plan"),
        ("pickup", {"plan": {"2026-06-01": 0, "2026-06-02": 1}}, "plan"),
        ("pickup", {"plan": {"June": 1}}, "plan"),
        ("pickup", {"plan": {"2099-12-31": 1}}, "plan"),
        ("pickup", {"plan": plan_of(367)}, "plan"),
        ("pickup", {"shipments": {"2026-06-01": "300.001"}}, "shipments"),
        ("pickup", {"owner_fault_days": "2026-06-01"}, "owner_fault_days"),
        ("pickup", {"terminate": "yes"}, "terminate"),
        ("pickup", {"terminate": True}, "price"),
        ("pickup", {"price": 0}, "price"),
    ],
)
def test_bad_input_is_refused_by_field(name, change, field):
    refusal = refusal_of(name, GOOD[name] | change)
    assert [problem.field for problem in refusal.problems] == [field]
    assert str(refusal).startswith(f"{field}: ")


@pytest.mark.parametrize("data", [None, [], "rb2610", 3])
def test_input_must_be_an_object(data):
    assert "JSON object" in str(refusal_of("contract", data))


def test_every_problem_is_reported_at_once():
    refusal = refusal_of("deposit", {"declared": -1, "colour": "red"})
    assert {problem.field for problem in refusal.problems} == {"product", "declared", "delivered", "colour"}


def test_unknown_calculator_lists_the_known_ones():
    assert "pickup" in str(refusal_of("pick-up", {}))


def test_the_largest_inputs_are_computed_exactly():
    largest = "999999999.999999"
    data = GOOD["pickup"] | {"plan": {"2026-06-01": largest}, "terminate": True, "price": largest}
    assert calculate("pickup", data, Calendar())["termination_refund"] == "1299999999999997400.00"


def test_the_longest_plan_is_accepted():
    assert calculate("pickup", GOOD["pickup"] | {"plan": plan_of(366)}, Calendar())["unshipped"] == "366"


@pytest.mark.parametrize("name", CALCULATORS)
def test_inputs_have_a_json_schema(name):
    inputs = CALCULATORS[name].inputs
    assert set(inputs.model_json_schema()["properties"]) == set(inputs.model_fields)


days = (st.dates(date(1999, 12, 1), date(2000, 2, 1)) | st.dates(date(2098, 6, 1)) | st.dates()).map(str)
words = st.sampled_from([*product_codes(), "factory", "imported", "delivery", "efp", "cu9912", "fu0002"])
scalars = st.none() | st.booleans() | st.integers() | st.decimals() | st.floats() | st.text() | days | words
values = scalars | st.lists(scalars, max_size=3) | st.dictionaries(days | st.text(), scalars, max_size=3)


@settings(max_examples=500, deadline=None)
@given(st.sampled_from(sorted(GOOD)), st.data())
def test_any_input_gets_an_answer_or_a_refusal_with_a_field(name, data):
    fields = st.sampled_from(list(CALCULATORS[name].inputs.model_fields))
    change = data.draw(st.dictionaries(fields, values, max_size=2))
    try:
        json.dumps(calculate(name, GOOD[name] | change, Calendar()))
    except Refusal as refusal:
        problems = refusal.problems
    else:
        problems = []
    assert all(problem.field in CALCULATORS[name].inputs.model_fields for problem in problems)
