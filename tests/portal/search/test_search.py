import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.demo.cast import party_of
from portal.search.finding import find
from receipts.transfers.services import offer
from tests.support.channels import Refused, text_of
from tests.support.warrants import stock


def found(api, username, typed):
    return [row["number"] for row in api.read(username, "search", q=typed)["results"]]


def test_a_number_leads_straight_to_its_record(world, pages):
    [warrant] = stock(world, pieces=2)
    transfer = offer(world.owner, warrants=[warrant], buyer=party_of(world.owner2))
    piece = warrant.pieces.first().piece
    full_width = "".join(chr(ord(letter) + 0xFEE0) for letter in warrant.number.lower())
    for typed, record in [
        (f" {full_width} ", warrant),
        (f"cd{warrant.pk}", warrant),
        (transfer.number.lower(), transfer),
        (piece.number, piece),
    ]:
        assert pages.browser("owner").get("/search/", {"q": typed}).url == record.get_absolute_url()


def test_only_what_the_user_may_see_is_found(world, api):
    [warrant] = stock(world, number="OLD-7", pieces=1)
    assert found(api, "member", "old") == ["OLD-7", "OLD-7-1"]
    assert found(api, "bank", "old") == found(api, "bank", "OLD-7") == []
    [row] = api.read("owner", "search", q="old-7")["results"]
    assert api.client("owner").get(row["url"]).json()["number"] == warrant.number


def test_the_start_of_a_number_lists_the_first_few(world, pages):
    stock(world, count=12)
    answer = pages.read("owner", "search", q="cd")
    assert (len(answer["results"]), answer["more"]) == (10, True)
    assert "More" in text_of(pages.browser("owner").get("/search/?q=cd"))
    assert found(pages, "owner", "%") == found(pages, "owner", "") == []


@pytest.mark.parametrize(("typed", "reason"), [("9" * 61, "at most 60"), ("a\0", "Null")])
def test_bad_input_is_refused(pages, typed, reason):
    with pytest.raises(Refused, match=reason):
        found(pages, "owner", typed)
    assert reason in text_of(pages.browser("owner").get("/search/", {"q": typed}))


def test_no_query_reads_a_whole_table(world):
    if connection.vendor != "sqlite":
        pytest.skip("PostgreSQL rightly scans tables this small")
    with CaptureQueriesContext(connection) as queries:
        find(world.exchange, "cd12")
    with connection.cursor() as cursor:
        steps = [row[3] for query in queries for row in cursor.execute(f"EXPLAIN QUERY PLAN {query['sql']}")]
    assert steps
    assert [step for step in steps if step.startswith("SCAN")] == []
