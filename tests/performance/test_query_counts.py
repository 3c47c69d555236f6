"""Whole requests, from the token or session to the answer. The savepoint stands for BEGIN and COMMIT."""

from contextlib import contextmanager

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portal.demo.stories.tariffs import publish_rates
from receipts.warrants.numbers import as_ranges
from tests.support.channels import Pages
from tests.support.warrants import numbers, standing, stock


@contextmanager
def at_most(limit):
    with CaptureQueriesContext(connection) as queries:
        yield
    statements = [query["sql"][:170] for query in queries]
    assert len(statements) <= limit, "\n".join(statements)


@pytest.mark.standalone
def test_a_list_of_fifty_takes_eight_queries_for_every_role(world):
    stock(world, "RB", 51, facility=world.mill)
    stock(world, "CU", 51, holder=world.bank)
    portal = Pages()
    for user in ("exchange", "member", "owner", "warehouse", "factory", "bank"):
        client, browser = portal.client(user), portal.browser(user)
        for path in ("/warrants/?state=live&sort=holder", "/movements/"):
            with at_most(8):
                assert len(client.get(f"/api/v1{path}").json()["results"]) == 50
            with at_most(8):
                assert len(browser.get(path).context["table"].rows) == 50


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite splits large inserts")
@pytest.mark.parametrize("count", [100, 1000])
def test_each_step_of_a_transfer_takes_few_queries(world, api, count):
    publish_rates(world, ["CU"])
    warrants = stock(world, count=count)
    steps = (("owner2", "accept"), ("warehouse", "approve"), ("owner", "release"))
    # The first dealing between two parties also opens their accounts.
    first = api.do("owner", "transfers", "new", warrants=numbers(stock(world)), buyer="C002")
    for user, step in steps:
        api.do(user, first, step)

    def send(user, path, **inputs):
        client = api.client(user)
        with at_most(30):
            response = client.post(
                path, inputs, content_type="application/json", headers={"Idempotency-Key": path}
            )
        assert response.status_code in (200, 201), response.text
        return response.json()

    url = send("owner", "/api/v1/transfers/", warrants=as_ranges(numbers(warrants)), buyer="C002")["url"]
    for user, step in steps:
        send(user, f"{url}{step}/")
    assert set(standing(warrants)) == {("C002", "live", "")}
