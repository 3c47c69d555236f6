"""What each side finds on its worklist and calendar."""

from datetime import date

import pytest

from disputes.blame.services import contest_blame
from disputes.objections.models import Objection
from disputes.rulings.services import dismiss
from exchange.corrections.models import Correction
from exchange.corrections.services import uphold
from portal.agenda.events import events_of
from receipts.pickups.application import pickups
from receipts.pickups.attendance import check_in, terminate
from receipts.pickups.blame import record_not_our_fault, take_back_excuse
from receipts.pickups.shipping import void
from tests.support.pickups import (
    P,
    agree,
    close_nights,
    last_day_of,
    publish_refund_price,
    rule_for,
    send,
    skip_to,
    tasks,
)
from toolkit.clock import DAY

END = P + 15 * DAY


def test_both_sides_have_a_dated_task_with_the_tonnes_and_the_money(world):
    pickup = agree(world, "RB", [1])
    assert tasks(world.factory, pickup) == {
        "Ship 300 t to the plan. Missing its days costs up to 15,000.00 CNY": P
    }
    skip_to(world, 0)
    world.publish_price("rb2607", P, 3190)
    check_in(world.owner, pickup)
    skip_to(world, 1)
    close_nights(pickup)
    assert tasks(world.factory, pickup) == {
        "Ship 300 t, or the owner can terminate them for about 1,244,100.00 CNY": END
    }
    [(label, due)] = tasks(world.owner, pickup).items()
    assert (due, "300 t are unshipped, and the refund is about 1,244,100.00 CNY" in label) == (END, True)
    for side in (world.owner, world.factory):
        assert any("1,244,100.00" in event.label for event in events_of(side, date(2026, 6, 1))[END])
    terminate(world.owner, pickup)
    assert tasks(world.owner, pickup) == {}


def test_changing_figures_send_no_flood_and_a_choice_not_taken_is_not_missed(world):
    pickup = agree(world, "BU", [1, 1, 1])
    world.go_to(P)
    check_in(world.owner, pickup)
    before = {side: len(world.notices(side)) for side in (world.owner, world.factory)}
    for offset in range(1, 9):
        world.go_to(P + offset * DAY)
    for side, count in before.items():
        told = [text for text in world.notices(side)[count:] if "bill" not in text.lower()]
        assert len(told) <= 5, told
        assert not [text for text in told if "missed" in text]
        assert list(tasks(side, pickup).values()) == [date(2026, 6, 30)]


def follow_the_worklist(world, pickup):
    """The owner does each task, and the exchange finds for it."""
    inputs = {
        "check-in": dict,
        "terminate": dict,
        "confirm-samples": lambda: {"shipments": []},
        "contest-blame": lambda: {"days": [str(P)], "statement": "示例"},
        "contest-attendance": lambda: {"came_on": P, "statement": "示例"},
        "deny-shipments": lambda: {"shipments": list(pickup.shipments.all()), "reason": "示例"},
    }
    for wait in pickups.waits_of(close_nights(pickup)):
        own = wait.party_id == pickup.owner_id and wait.action
        if own and not wait.action.obstacle(world.owner, close_nights(pickup)):
            wait.action(world.owner, pickup, **inputs[wait.action.name]())
    for asked in Correction.objects.filter(state__in=Correction.OPEN):
        uphold(world.exchange, asked, reason="示例")
    for case in Objection.objects.filter(state="filed"):
        rule_for(world, case)


def excuse(world, pickup):
    record_not_our_fault(world.factory, pickup, day=P, reason="示例")


def false_load(offset):
    return lambda world, pickup: send(world, pickup, offset, 10)


def void_it(world, pickup):
    void(world.factory, pickup.shipments.get(), reason="示例")


@pytest.mark.parametrize(
    "entries",
    [
        {7: [excuse]},
        {0: [false_load(0)]},
        {0: [false_load(0), void_it]},
        {7: [excuse, false_load(0)]},
        {7: [false_load(7)]},
    ],
    ids=["excuse", "false load first", "voided load", "excuse and false load", "false load on the last day"],
)
def test_an_owner_who_follows_its_worklist_is_owed_the_full_refund(world, entries):
    pickup = agree(world, "BU", [1])
    for offset in (0, 7, 8, 9, 10):
        skip_to(world, offset)
        for enter in entries.get(offset, ()):
            enter(world, pickup)
        follow_the_worklist(world, pickup)
    publish_refund_price(world, pickup, 1000)
    assert (close_nights(pickup).state, world.charges(pickup)) == (
        "terminated",
        {"termination_refund": 12000},
    )


def test_an_excuse_recorded_again_is_a_task_again(world):
    pickup = agree(world, "RB", [1])
    skip_to(world, 0)
    check_in(world.owner, pickup)
    excuse(world, pickup)
    case = contest_blame(world.owner, pickup, days=[str(P)], statement="示例")
    assert last_day_of(world.owner, pickup, "Contest the blame") is None
    take_back_excuse(world.factory, pickup, day=P, reason="示例")
    dismiss(world.exchange, case, reason="示例")
    skip_to(world, 15)
    excuse(world, pickup)
    assert last_day_of(world.owner, pickup, "Contest the blame") == date(2026, 6, 30)
