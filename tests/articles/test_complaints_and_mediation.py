import pytest

from disputes.complaints.services import complain
from disputes.mediation.services import ask_for_mediation, end_mediation
from portal.demo.cast import party_of
from portal.demo.inspecting import paper
from receipts.warrants import journal
from rulebook.errors import Refusal
from tests.support.articles import shows, shows_each
from tests.support.channels import Refused
from tests.support.disputes import object_to
from tests.support.efp import delivered
from tests.support.outbound import pieces_of
from tests.support.steps import key_of
from tests.support.warrants import standing, stock
from tests.support.world import as_day
from warehouses.inspections.models import Inspection
from warehouses.inspections.reports import enter_report


@shows_each(
    "helpers, no_default, surface_too",
    {
        "AO 24": ({"C002"}, True, False),
        "BR 25": ({"C002", "M001"}, False, False),
        "SS 24": ({"C002", "M001"}, True, True),
    },
)
def test_a_complaint_goes_to_those_who_must_help(world, api, product, helpers, no_default, surface_too):
    goods = stock(world, product, holder=world.member)
    for buyer in (world.owner2, world.owner):
        journal.move(world.exchange, goods, "Sold", None, holder_id=buyer.party_id)
    case = complain(world.owner, goods=goods, ground="packaging", statement="示例")
    assert (case.respondent.code, {one.code for one in case.helpers.all()}) == ("W001", helpers)
    assert "the producer" in str(case.passed_to)
    shown = api.read("owner", case)
    assert ("no default" in str(shown["liability"]), "inspect-coil" in shown["actions"]) == (
        no_default,
        surface_too,
    )
    if surface_too:
        assert complain(world.owner, goods=goods, ground="surface", statement="示例").state == "passed_on"
    else:
        with pytest.raises(Refusal, match="no complaint of this kind"):
            complain(world.owner, goods=goods, ground="surface", statement="示例")


@shows("SS 24")
def test_a_report_holds_for_the_one_coil_inspected(world, portal):
    goods, [other] = stock(world, "SS", pieces=3), stock(world, "SS", pieces=1)
    bought, (first, second, _third) = delivered(world, goods), pieces_of(*goods)
    case = complain(world.owner2, goods=goods, ground="surface", statement="示例：麻点")
    for coil, refusal in ((f"{first} {second}", "Name one coil"), (pieces_of(other)[0], "Not among these")):
        with pytest.raises(Refused, match=refusal):
            portal.do("owner2", case, "inspect-coil", inspector="I001", coil=coil)
    failed, pending = (
        Inspection.objects.get(
            number=key_of(portal.do("owner2", case, "inspect-coil", inspector="I001", coil=coil))
        )
        for coil in (first, second)
    )
    enter_report(world.inspector, failed, result="failed", **paper(failed))
    reports = portal.read("owner", case)["coil_reports"]
    assert [(row["coil"], row["result"]) for row in reports] == [
        (first, "Failed"),
        (second, "Awaiting the report"),
    ]
    assert standing(goods) == [("C002", "live", "")]
    with pytest.raises(Refused, match=rf"coil {first} alone.*art\. 24"):
        object_to(portal, bought, "owner2", report_number=f"示例－{failed.number.lower()}")
    portal.do("owner2", case, "resolve", reason="示例：已换货")
    assert portal.read("inspector", pending)["state"] == "withdrawn"


@shows("FU 40")
def test_mediation_follows_failed_talks_within_10_days(world):
    def ask(arose_on, talks_failed=True):
        terms = {
            "claimant": party_of(world.owner),
            "product": "FU",
            "facility": world.depot,
            "statement": "示例",
        }
        return ask_for_mediation(world.owner, arose_on=as_day(arose_on), talks_failed=talks_failed, **terms)

    with pytest.raises(Refusal, match="was 2026-05-10"):
        ask("04-30")
    with pytest.raises(Refusal, match="talks first"):
        ask("05-01", talks_failed=False)
    case = ask("05-01")
    end_mediation(world.exchange, case, reason="示例")
    case.refresh_from_db()
    assert (case.decider.role, case.state) == ("exchange", "unsettled")
