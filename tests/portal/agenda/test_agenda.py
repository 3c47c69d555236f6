from datetime import date

import pytest

from exchange.deadlines.models import Deadline
from rulebook.text import Phrase
from tests.support.channels import Refused, text_of
from tests.support.warrants import stock


def events(api, username, month, kind):
    return [row for row in api.read(username, "calendar", month=month)["results"] if row["kind"] == kind]


def test_deadlines_and_expiries_are_counted_for_those_who_may_see_them(world, pages):
    stock(world, count=2, valid_through=date(2026, 6, 30))
    Deadline.objects.bulk_create(
        Deadline(label=Phrase("Pay the bill"), party_id=world.owner.party_id, due=date(2026, 6, day))
        for day in (1, 1, 1, 2)
    )
    deadlines = events(pages, "owner", "2026-06", "deadline")
    assert [(row["day"], row["count"]) for row in deadlines] == [("2026-06-01", 3), ("2026-06-02", 1)]
    [expiry] = events(pages, "owner", "2026-06", "expiry")
    assert (expiry["day"], expiry["count"]) == ("2026-06-30", 2)
    assert "1–2 of 2" in text_of(pages.browser("owner").get(expiry["url"]))
    assert events(pages, "bank", "2026-06", "expiry") == events(pages, "bank", "2026-06", "deadline") == []


def test_holidays_and_contract_days_are_shown(api):
    assert [row["day"] for row in events(api, "bank", "2026-06", "closed")] == ["2026-06-19"]
    copper = [row["day"] for row in events(api, "bank", "2026-06", "delivery") if "cu2606" in row["detail"]]
    assert copper == ["2026-06-16", "2026-06-17"]
    assert events(api, "bank", "2026-06", "last-trading-day")[-1]["detail"] == "fu2607"


@pytest.mark.parametrize(("month", "provisional"), [("2001-01", False), ("", False), ("2098-12", True)])
def test_an_unconfirmed_year_is_marked(pages, month, provisional):
    assert pages.read("owner", "calendar", month=month)["provisional"] is provisional
    assert ("may move" in text_of(pages.browser("owner").get("/calendar/", {"month": month}))) is provisional


@pytest.mark.parametrize("month", ["2026-13", "9999-12", "soon"])
def test_a_bad_month_is_refused(pages, month):
    with pytest.raises(Refused, match="2001 to 2098"):
        pages.read("owner", "calendar", month=month)
    assert "2001 to 2098" in text_of(pages.browser("owner").get("/calendar/", {"month": month}))
