import pytest

from exchange.participants.models import User
from tests.support.channels import Pages, Refused
from tests.support.warrants import numbers, stock
from toolkit.web import paging


@pytest.fixture
def warrants(world, monkeypatch):
    monkeypatch.setattr(paging, "COUNTED_AHEAD", 60)
    return numbers(stock(world, count=105))


def test_a_long_list_says_that_its_count_is_capped_and_can_be_read_to_the_end(warrants, api):
    pages = [api.read("owner", "warrants", page=number) for number in (1, 2, 3)]
    assert [(page["count"], page["count_capped"], bool(page["next"])) for page in pages] == [
        (60, True, True),
        (105, False, True),
        (105, False, False),
    ]
    assert [row["key"] for page in pages for row in page["results"]] == warrants[::-1]
    exact = api.read("owner", "warrants", total="exact")
    assert (exact["count"], exact["count_capped"]) == (105, False)
    for page in ("4", "0", "x", "9" * 30):
        with pytest.raises(Refused) as refused:
            api.read("owner", "warrants", page=page)
        assert refused.value.status == 404


@pytest.mark.standalone
def test_the_page_shows_a_capped_count_and_falls_back_to_the_nearest_page(warrants):
    browser = Pages().browser("owner")
    for page, shown in (("x", "1–50 of 60+"), ("999", "101–105 of 105")):
        assert shown in browser.get("/warrants/", {"page": page}).content.decode()


def test_warrants_are_found_by_the_start_of_a_number_or_without_its_zeros(warrants, api):
    wanted = warrants[-1]
    for slug, column in (("warrants", "key"), ("movements", "warrant")):
        for typed in (wanted, wanted.lower(), wanted[2:].lstrip("0")):
            assert [row[column] for row in api.list("owner", slug, q=typed)] == [wanted]
        assert api.list("owner2", slug, q=wanted) == []
    assert len(api.list("owner", "warrants", q="cd0")) == len(warrants)


def test_a_sorted_list_is_counted_and_paged_alike(warrants, api):
    pages = [api.read("owner", "warrants", page=number, sort="number") for number in (1, 2, 3)]
    assert [(page["count"], page["count_capped"]) for page in pages] == [
        (60, True),
        (105, False),
        (105, False),
    ]
    assert [row["key"] for page in pages for row in page["results"]] == warrants
    assert api.read("owner", "warrants", sort="number", total="exact")["count"] == 105
    with pytest.raises(Refused):
        api.read("owner", "warrants", page=4, sort="number")


def test_the_exchange_and_a_party_find_a_case_by_a_name_alike(world, api):
    sold = api.do("owner", "transfers", "new", warrants=numbers(stock(world)), buyer="C002").split("/")[1]
    for user in ("exchange", "owner"):
        assert [
            row["key"] for row in api.list(user, "transfers", q=world.owner2.user.participant.name[1:])
        ] == [sold]
        assert api.list(user, "transfers", q=world.bank.user.participant.name) == []


@pytest.mark.standalone
def test_what_is_drawn_once_is_not_shown_to_the_wrong_request(world):
    portal = Pages()
    owner, staff = portal.browser("owner"), portal.browser("exchange")
    filtered = owner.get("/warrants/", {"q": '"><b>', "state": "spot", "valid_through_from": "x"}).text
    assert 'value="&quot;&gt;&lt;b&gt;"' in filtered
    assert '<option value="spot" selected>' in filtered
    assert "Enter a date as year-month-day" in filtered
    plain = staff.get("/warrants/").text
    assert not any(text in plain for text in ("&lt;b&gt;", '"spot" selected', "Enter a date"))
    assert ('href="/admin/"' in plain, 'href="/admin/"' in filtered) == (True, False)
    User.objects.filter(username="owner").update(language="zh-hans")
    chinese = owner.get("/warrants/").text
    assert not any(text in chinese for text in (">Search<", ">Transfers<"))
    assert all(text in filtered for text in (">Search<", ">Transfers<"))
