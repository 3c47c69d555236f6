from datetime import date

import pytest
from django.db import transaction
from django.db.models.signals import post_save

from exchange.ledger.models import Entry
from portal.dayend.closing import close_days, last_closed_day
from receipts.pickups.models import Pickup, PlanDay
from receipts.warrants.models import Movement
from rulebook.errors import Refusal
from tests.support.steps import confirmed_pickup, declare, factory_warrants, key_of, log_shipment
from toolkit.clock import DAY


def journals():
    money = Entry.objects.values_list("day", "subject_key", "source__code", "target__code", "amount", "memo")
    goods = Movement.objects.values_list(
        "warrant__number", "sequence", "day", "state", "claim", "holder", "text"
    )
    return sorted(map(repr, [*money, *goods]))


def test_after_an_outage_the_journals_are_as_if_it_had_run_each_night(world, api):
    """People keep working through the outage, and enter facts late."""
    late, _absent, failing, unpriced = (confirmed_pickup(api) for _ in range(4))
    factory_warrants(api, "BU", 2)
    world.go_to("05-29")
    api.do("exchange", declare(api), "approve")
    world.go_to("06-01")
    for pickup in (failing, unpriced):
        api.do("owner", pickup, "check-in")
    api.do("owner", failing, "terminate")
    world.go_to("06-12")
    doings = {
        date(2026, 6, 14): lambda: log_shipment(api, late, "06-10"),
        date(2026, 6, 15): lambda: log_shipment(api, failing, "06-15"),
        date(2026, 6, 16): lambda: api.do("owner", unpriced, "terminate"),
        date(2026, 6, 18): lambda: world.publish_price("rb2607", "06-16", 3120),
        date(2026, 6, 19): lambda: world.publish_price("rb2607", "06-16", 3125),
    }

    def play(*, nightly):
        with transaction.atomic():
            for offset in range(9):
                day = date(2026, 6, 12) + offset * DAY
                world.go_to(day, day_end=nightly)
                doings.get(day, list)()
            world.go_to("11-02")
            result = journals()
            transaction.set_rollback(True)
        return result

    before, each_night = journals(), play(nightly=True)
    assert play(nightly=False) == each_night
    new = " ".join(set(each_night) - set(before))
    for sign in (
        "Deposit forfeited",
        "Late fee",
        "lapsed pickup",
        "Compensation",
        "refund, adjusted",
        "spot",
    ):
        assert sign in new


def test_running_it_again_changes_nothing(world, api):
    confirmed_pickup(api)
    world.go_to("06-05")
    before = journals()
    assert (close_days(), journals()) == ([], before)


def test_it_stops_at_the_day_asked_for_and_never_closes_an_unfinished_one(world):
    world.go_to("05-15", day_end=False)
    assert close_days(date(2026, 5, 12)) == [date(2026, 5, 11), date(2026, 5, 12)]
    with pytest.raises(Refusal, match="2026-05-15 has not ended"):
        close_days(date(2026, 5, 15))


def test_one_broken_record_keeps_the_day_open_but_holds_up_no_other(world, api):
    broken, sound = confirmed_pickup(api), confirmed_pickup(api)
    plan = PlanDay.objects.filter(pickup__number=key_of(broken))
    plan.update(quantity=0)
    with pytest.raises(Refusal, match="2026-06-01 could not be closed"):
        world.go_to("06-17")
    assert (last_closed_day(), api.read("owner", sound)["state"]) == (date(2026, 5, 31), "lapsed")
    plan.update(quantity=300)
    close_days()
    assert set(Pickup.objects.values_list("state", flat=True)) == {"lapsed"}


def test_a_set_that_fails_half_way_is_woken_singly_to_the_same_journals(world, api, caplog):
    confirmed_pickup(api)
    last = key_of(confirmed_pickup(api))
    world.go_to("06-16")

    def fail_once(instance, **_signal):
        if instance.number == last:
            post_save.disconnect(fail_once, Pickup)
            raise RuntimeError("after the first of the set has lapsed")

    with transaction.atomic():
        world.go_to("06-17")
        undisturbed = journals()
        transaction.set_rollback(True)
    assert not Pickup.objects.filter(state="lapsed").exists()
    post_save.connect(fail_once, Pickup)
    close_days()
    assert "wake a set of cases singly" in caplog.text
    assert (last_closed_day(), journals()) == (date(2026, 6, 16), undisturbed)
    assert set(Pickup.objects.values_list("state", flat=True)) == {"lapsed"}


def test_a_missed_deadline_is_flagged_once(world, api):
    declare(api)
    world.go_to("05-20")
    assert sum("missed 2026-05-14" in notice for notice in world.notices(world.exchange)) == 1
