import pytest

from tests.support.arrivals import arrived
from tests.support.articles import shows
from tests.support.channels import Refused
from tests.support.inspecting import approved, paper
from tests.support.trucks import report

PENETRATION = {"indicator": "示例针入度", "minimum": "60", "maximum": "80", "measured_in": "0.1mm"}


def limit(portal, product="BU", **terms):
    return portal.do("exchange", "quality-limits", "new", product=product, **PENETRATION | terms)


def asked(world, portal, product="BU", **logged):
    return portal.do("owner", arrived(world, product, 40, **logged), "request-inspection", inspector="I001")


def value(figure, indicator="示例针入度"):
    return {"weight": "40", "values": [{"indicator": indicator, "value": figure}]}


def judged(portal, inspection):
    return [
        (one["indicator"], one["value"], one["within"]) for one in portal.read("owner", inspection)["values"]
    ]


@shows("BU 27", "BR 24", "SP 26", "OP 26")
def test_goods_outside_a_limit_cannot_pass(world, api, product):
    limit(api, product)
    inspection = asked(world, api, product)
    for figure, bound in (("59.9", "≥ 60 0.1mm"), ("80.1", "≤ 80 0.1mm")):
        with pytest.raises(Refused, match=f"values: 示例针入度 is {figure}, and must be {bound}"):
            report(api, inspection, **value(figure))
    report(api, inspection, **value("80"))
    assert judged(api, inspection) == [("示例针入度", "80", True)]


def test_a_failing_report_keeps_its_values_and_passes_only_with_them_corrected(world, portal):
    limit(portal)
    inspection = asked(world, portal)
    rows = [{"indicator": "示例 针入度", "value": "6"}, {"indicator": "示例倾点", "value": "-3"}]
    report(portal, inspection, "failed", weight="40", values=rows)
    assert judged(portal, inspection) == [("示例针入度", "6", False), ("示例倾点", "-3", None)]
    with pytest.raises(Refused, match="must be ≥ 60"):
        portal.do("exchange", inspection, "correct-report", result="passed", reason="示例")
    asked_for = portal.do(
        "inspector", inspection, "correct-report", result="passed", reason="示例", **value("60")
    )
    portal.do("exchange", asked_for, "uphold", reason="示例")
    assert judged(portal, inspection) == [("示例针入度", "60", True), ("示例倾点", "-3", None)]


def test_a_required_value_cannot_be_left_out_mistyped_or_given_twice(world, portal):
    limit(portal, required=True)
    inspection = asked(world, portal)
    for inputs in ({"weight": "40"}, value("70", "示例针人度")):
        with pytest.raises(Refused, match="must state 示例针入度"):
            report(portal, inspection, **inputs)
    with pytest.raises(Refused, match="given twice"):
        report(portal, inspection, weight="40", values=value("70")["values"] * 2)


def test_a_report_is_judged_by_the_limits_of_its_date_and_grade(world, api):
    limit(api)
    limit(api, grade="90号a级", minimum="80", maximum="100")
    limit(api, effective_from="2026-05-12", minimum="", maximum="")
    usual, soft = asked(world, api), asked(world, api, grade="90号A级", slot="T-2")
    world.go_to("05-12", day_end=False)
    with pytest.raises(Refused, match="≤ 80"):
        report(api, usual, reported_on="2026-05-11", **value("90"))
    report(api, usual, **value("90"))
    with pytest.raises(Refused, match="≥ 80"):
        report(api, soft, **value("70"))
    assert judged(api, usual) == [("示例针入度", "90", None)]


@shows("FU 25")
def test_a_precheck_is_held_to_the_limits_of_the_values_it_states(world, api):
    limit(api, "FU", indicator="示例硫含量", minimum="", maximum="3.5", measured_in="%")
    limit(api, "FU", required=True)
    inspection = api.do("owner", approved(api, "FU", "1000"), "request-precheck", inspector="I001")
    results = dict.fromkeys(("density", "viscosity", "sulphur", "water", "flash_point"), "passed")
    with pytest.raises(Refused, match=r"≤ 3\.5 %"):
        api.do(
            "inspector",
            inspection,
            "report-precheck",
            **paper(values=value("3.51", "示例硫含量")["values"], **results),
        )
    api.do(
        "inspector",
        inspection,
        "report-precheck",
        **paper(values=value("3.5", "示例硫含量")["values"], **results),
    )


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"minimum": "81"}, "minimum: The lower limit is above"),
        ({"minimum": "", "maximum": ""}, "maximum: Give a lower limit"),
        ({"effective_from": "2026-05-10"}, "effective_from: .*before today"),
    ],
)
def test_a_limit_that_makes_no_sense_is_refused(world, api, terms, message):
    with pytest.raises(Refused, match=message):
        limit(api, **terms)
