"""A proposal holds only for the facts that it was made on."""

from decimal import Decimal

import pytest

from receipts.agreements.consent import consent
from receipts.agreements.filed import file_agreement
from receipts.agreements.new_plan import propose_plan
from receipts.pickups.attendance import terminate
from receipts.pickups.models import Pickup
from receipts.pickups.shipping import void
from rulebook.errors import Refusal
from tests.receipts.pickups.test_termination import attended, contest, excuse
from tests.support.channels import text_of
from tests.support.pickups import P, publish_refund_price, rule_for, send, skip_to
from tests.support.steps import upload
from toolkit.clock import DAY
from toolkit.web.resources import action_url


def propose(actor, pickup, **filed):
    if filed:
        return file_agreement(actor, pickup, terms="示例", document=upload(), **filed)
    return propose_plan(actor, pickup, plan=[{"day": P + 24 * DAY, "quantity": Decimal(300)}], terms="示例")


def both_heard(world, words):
    return all(any(words in text for text in world.notices(side)) for side in (world.owner, world.factory))


@pytest.mark.parametrize("filed", [{}, {"ending": "return"}, {"termination_refund": Decimal(1)}])
def test_lodging_sets_the_owners_earlier_proposal_aside(world, filed):
    pickup = attended(world, "RB", [1])
    old = propose(world.owner, pickup, **filed)
    skip_to(world, 15)
    terminate(world.owner, pickup)
    with pytest.raises(Refusal, match="Lapsed"):
        consent(world.factory, old)
    assert both_heard(world, "overtaken by the owner's termination")
    skip_to(world, 16)
    publish_refund_price(world, pickup, 3190)
    assert world.charges(pickup) == {"termination_refund": 1244100}


def test_a_proposal_that_an_earlier_version_left_open_is_refused(world):
    pickup = attended(world, "RB", [1])
    old = propose(world.owner, pickup)
    skip_to(world, 1)
    Pickup.objects.update(termination_lodged_on=P + DAY)
    with pytest.raises(Refusal, match="lodged termination since"):
        consent(world.factory, old)


@pytest.mark.parametrize("filed", [{}, {"ending": "return"}])
def test_an_owner_who_gives_up_its_termination_is_warned_and_both_are_told(world, pages, filed):
    pickup = attended(world, "RB", [1])
    offered = propose(world.factory, pickup, **filed)
    terminate(world.owner, pickup)
    assert "gives way to this" in text_of(pages.browser("owner").get(action_url(consent, offered)))
    consent(world.owner, offered)
    assert both_heard(world, f"The termination lodged on {P}")


def test_a_change_of_blame_or_of_the_loads_overtakes_a_proposal(world):
    pickup = attended(world, "RB", [1])
    cases = []
    for change in (
        lambda: excuse(world, pickup),
        lambda: rule_for(world, contest(world.owner, pickup)),
        lambda: send(world, pickup, 0, 100),
        lambda: void(world.factory, pickup.shipments.get(), reason="示例"),
    ):
        cases.append(propose(world.owner, pickup, ending="cancel"))
        change()
    assert list(pickup.agreements.values_list("state", flat=True)) == ["lapsed"] * len(cases)
