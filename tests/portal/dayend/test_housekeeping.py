from django.contrib.sessions.models import Session

from portal.dayend.closing import close_days
from tests.support.world import START
from toolkit.actions.idempotency import IdempotencyKey
from toolkit.clock import DAY


def run_a_night(world, *, on_day, night):
    """Housekeeping goes by the clock, so any one night will do."""
    world.go_to(START + on_day * DAY, day_end=False)
    assert close_days(START + night * DAY)


def test_an_idempotency_key_is_honoured_for_180_days_and_then_purged(world, api):
    def send(key):
        return api.post("owner", "tokens", "new", {"name": "erp"}, **{"Idempotency-Key": key}).json()["key"]

    first = send("first")
    run_a_night(world, on_day=179, night=0)
    assert send("first") == first
    send("second")
    run_a_night(world, on_day=181, night=1)
    assert [kept.key for kept in IdempotencyKey.objects.all()] == ["second"]
    run_a_night(world, on_day=360, night=2)
    assert not IdempotencyKey.objects.exists()


def test_only_expired_sessions_are_purged(world, pages):
    pages.browser("owner")
    world.go_to(START + 15 * DAY, day_end=False)
    recent = pages.browser("bank").session.session_key
    run_a_night(world, on_day=16, night=0)
    assert [session.pk for session in Session.objects.all()] == [recent]
