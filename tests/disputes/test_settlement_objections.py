import pytest

from disputes.rulings.services import dismiss
from tests.support.channels import Refused
from tests.support.disputes import case_of, deadlines, object_to
from tests.support.efp import approved, completed, delivered, settlement_of
from tests.support.steps import upload
from tests.support.warrants import numbers, standing, stock

WINDOW = "Object to the goods, if you wish"


@pytest.mark.parametrize(
    ("kind", "last_day", "next_day"), [("efp", "06-05", "06-06"), ("delivery", "06-15", "06-16")]
)
def test_a_window_opens_takes_an_objection_and_closes(portal, world, kind, last_day, next_day):
    warrants = stock(world, count=2)
    bought = settlement_of(completed(portal, warrants)) if kind == "efp" else delivered(world, warrants)
    assert deadlines(portal, "owner2", bought) == [(WINDOW, f"2026-{last_day}")]
    world.go_to(last_day, day_end=False)
    case = case_of(object_to(portal, bought, "owner2", warrants=numbers(warrants[:1])))
    assert (case.kind, case.respondent.code) == (kind, "C001")
    assert standing(warrants, "claim") == [("dispute",), ("",)]
    world.go_to(next_day)
    assert deadlines(portal, "owner2", bought) == []
    notices = world.notices(world.owner2)
    assert notices.count(f"No objection came by 2026-{last_day}. The goods count as agreed.") == 1
    assert not [text for text in notices if "missed" in text]
    with pytest.raises(Refused, match="count as agreed"):
        object_to(portal, bought, "owner2")


def test_no_window_for_a_direct_efp(api, world):
    efp = approved(api, stock(world), route="direct")
    api.do("owner", efp, "release")
    assert deadlines(api, "owner2", settlement_of(efp)) == []
    with pytest.raises(Refused, match="settled through the exchange"):
        object_to(api, settlement_of(efp), "owner2")


def test_a_dispute_takes_over_from_a_pledge_or_a_freeze(api, world):
    warrants = stock(world, count=2)
    bought = delivered(world, warrants)
    pledge = api.do("owner2", "pledges", "new", warrants=numbers(warrants[:1]), bank="B001", reference="1")
    api.do("bank", pledge, "accept")
    order = {"authority": "示例法院", "reference": "1", "document": upload(), "ends_on": "2026-05-12"}
    api.do("exchange", "freezes", "new", warrants=numbers(warrants[1:]), **order)
    case = case_of(object_to(api, bought, "owner2"))
    api.do("bank", pledge, "release")
    assert standing(warrants, "claim") == [("dispute",), ("freeze",)]
    world.go_to("05-13")
    assert standing(warrants, "claim_key") == [(case.number,)] * 2
    dismiss(world.exchange, case, reason="示例")
    assert standing(warrants, "claim") == [("",)] * 2
