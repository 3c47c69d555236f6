import pytest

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
