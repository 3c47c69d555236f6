import pytest

from receipts.reinspection.certificates import is_stale
from tests.support.channels import Refused
from tests.support.inspecting import paper
from tests.support.steps import key_of
from tests.support.warrants import numbers, stock
from tests.support.world import START, as_day


def request(portal, warrants, user="owner"):
    case = portal.do(user, "reinspections", "new", warrants=numbers(warrants), inspector="I001")
    return case, "inspections/" + portal.list("inspector", "inspections", subject_key=key_of(case))[0][
        "number"
    ]


def test_a_pass_gives_ninety_more_days_and_a_failure_ends_them(world, portal):
    (warrant,) = stock(world, "RU", certified_on=as_day("02-10"))
    assert [is_stale(warrant, as_day(day)) for day in ("05-11", "05-12")] == [False, True]
    case, inspection = request(portal, [warrant])
    portal.do("inspector", inspection, "report", **paper(result="passed"))
    warrant.refresh_from_db()
    assert [is_stale(warrant, as_day(day)) for day in ("08-09", "08-10")] == [False, True]
    assert portal.read("owner", case)["state"] == "passed"

    portal.do("inspector", request(portal, [warrant])[1], "report", **paper(result="failed"))
    warrant.refresh_from_db()
    assert (is_stale(warrant, START), warrant.state, warrant.sequence) == (True, "live", 3)
    assert portal.read("owner", warrant)["needs_reinspection"] is True


def test_what_cannot_be_reinspected(world, api):
    rubber, copper = stock(world, "RU", 11, certified_on=START), stock(world, "CU")
    assert not is_stale(copper[0], START)
    _, inspection = request(api, rubber[:1])
    for warrants, message in [
        (rubber, r"100 t.*art\. 17"),
        (copper, "need no"),
        (rubber[:2], "already being"),
    ]:
        with pytest.raises(Refused, match=message):
            request(api, warrants)
    with pytest.raises(Refused, match="Not found"):
        request(api, rubber[1:], "owner2")
    api.do("owner", inspection, "withdraw", reason="示例")
    assert api.read("owner", request(api, rubber[:10])[0])["quantity"] == "100"


def test_the_holder_is_warned_once_ahead_and_once_at_the_end(world):
    stock(world, "RU", 2, certified_on=as_day("02-26"))

    def warnings():
        return [text[:26] for text in world.notices(world.owner) if "certificate" in text]

    world.go_to("05-12")
    assert warnings() == []
    world.go_to("05-30")
    assert warnings() == ["The certificate runs out a", "The certificate ran out on"]
