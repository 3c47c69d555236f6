"""After a void, a recall or a reopening, a silent warehouse does not get the deposit."""

import pytest

from exchange.deadlines.models import Deadline
from tests.support.channels import Refused
from tests.support.steps import declare, key_of, make_ready


@pytest.fixture
def path(api):
    declaration = declare(api, "BU", "2000")
    api.do("exchange", declaration, "approve")
    return declaration


def waited_for(path):
    return {task.party.role for task in Deadline.objects.filter(subject_key=key_of(path))}


def test_the_exchange_logs_for_a_warehouse_that_is_silent_after_a_reopening(world, api, path):
    world.go_to("06-10")
    api.do("exchange", path, "reopen", reason="示例")
    world.go_to("07-01")
    assert world.balance(world.warehouse) == 0
    assert waited_for(path) == {"warehouse", "owner", "exchange"}
    api.do("exchange", path, "log-arrival", quantity=2000, arrived_on="2026-05-26")
    assert "owner" not in waited_for(path)


@pytest.mark.parametrize(("voided_on", "ended_by"), [("05-12", "member"), ("06-10", "exchange")])
def test_recalling_and_voiding_gains_nothing_until_somebody_else_says_so(
    world, api, path, voided_on, ended_by
):
    arrival = api.do("warehouse", path, "log-arrival", quantity=2000)
    issue = api.do("warehouse", make_ready(world, arrival), "apply-for-warrants")
    api.do("exchange", issue, "approve")
    api.do("warehouse", issue, "issue")
    world.go_to(voided_on)
    api.do("warehouse", issue, "recall", reason="示例")
    api.do("warehouse", arrival, "void", reason="示例")
    before = world.balance(world.warehouse)
    world.go_to("07-01")
    with pytest.raises(Refused, match="only the member or the exchange"):
        api.do("warehouse", path, "finish")
    assert world.balance(world.warehouse) == before
    assert waited_for(path) == {"warehouse", "owner", "exchange"}
    api.do(ended_by, path, "finish")
    assert world.balance(world.warehouse) == before + 60000
