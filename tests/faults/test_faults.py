"""Whatever dies, every acknowledged action is there once. `verify` runs after the last of these."""

import re
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest
from redis import Redis

from tests.faults.servers import PATIENCE_SECONDS, Server, eventually
from tests.support.processes import ROOT
from toolkit.clock import DAY

LOCK_WARRANT = "SELECT 1 FROM receipts_warrant WHERE number = %s FOR UPDATE"
# An action writes its notices after its journal lines, so this stops it with its work half written.
LOCK_NOTICES = "LOCK exchange_notice IN SHARE MODE"
# Foreign keys are checked at the commit, so this stops the commit itself, which then outlives its sender.
LOCK_BUYER = "SELECT 1 FROM exchange_participant WHERE code = 'C002' FOR UPDATE"

ISSUED, OFFERED, SOLD = ("C001", "live", ""), ("C001", "live", "transfer"), ("C002", "live", "")
EXPIRED = ("C001", "spot", "")


def journal(site, warrant):
    return site.rows(
        "SELECT p.code, m.state, m.claim FROM receipts_movement m"
        " JOIN receipts_warrant w ON w.id = m.warrant_id JOIN exchange_participant p ON p.id = m.holder_id"
        " WHERE w.number = %s ORDER BY m.sequence",
        warrant,
    )


def acknowledged(send):
    """As a careful client does: sends the same request again for as long as the portal is unavailable."""
    answer = eventually(lambda: (got := send()).status not in (None, 503) and got, "an answer")
    assert answer.status in (200, 201), answer.text
    return answer.json()


def ready_to_release(site, warrant):
    """Takes a transfer up to its last step, and returns a function that sends that step."""
    offer = partial(site.post, "owner", "/api/v1/transfers/", f"offer-{warrant}")
    url = acknowledged(partial(offer, warrants=[warrant], buyer="C002"))["url"]
    for username, step in (("owner2", "accept"), ("warehouse", "approve")):
        acknowledged(partial(site.post, username, f"{url}{step}/", f"{step}-{warrant}"))
    return partial(site.post, "owner", f"{url}release/", f"release-{warrant}")


def transfer(site):
    warrant = site.free.pop()
    acknowledged(ready_to_release(site, warrant))
    return warrant


def assert_sold_once(site, *warrants):
    for warrant in warrants:
        assert journal(site, warrant) == [ISSUED, OFFERED, SOLD]


def assert_timed_work_goes_on(site):
    """A transfer makes notices, and only a worker, told by beat, gathers them for email."""
    assert_sold_once(site, transfer(site))
    eventually(lambda: not unmailed(site), "the worker to gather the notices")


def unmailed(site):
    return site.rows("SELECT id FROM exchange_notice WHERE NOT gathered")


def test_a_worker_killed_in_mid_day_end_is_made_good_by_the_next(site):
    earlier, later = site.expiring
    with site.holding(LOCK_WARRANT, later[0]) as row:
        site.rows("UPDATE exchange_installation SET opened_on = %s", site.today - 4 * DAY)
        site.wait_until_blocked("worker", row)
        with site.holding(LOCK_NOTICES) as table:
            row.rollback()
            site.wait_until_blocked("worker", table)
            site.worker.kill()
    assert site.health() == {
        "status": "degraded",
        "database": "ok",
        "broker": "ok",
        "last_closed_day": str(site.today - 3 * DAY),
        "day_end": "behind",
    }
    assert [journal(site, earlier[0]), journal(site, later[0])] == [[ISSUED, EXPIRED], [ISSUED]]

    site.worker.revive()
    eventually(lambda: site.health()["last_closed_day"] == str(site.today - DAY), "the days to close")
    assert site.health()["status"] == "ok"
    assert [journal(site, warrant) for warrant in earlier + later] == [[ISSUED, EXPIRED]] * 6
    told = site.rows(
        "SELECT count(*) FROM exchange_notice WHERE subject_key = %s AND text::text LIKE %s"
        " GROUP BY recipient_id",
        later[0],
        "%Expired and turned%",
    )
    assert set(told) == {(1,)}
    assert re.search(r"\[([0-9a-f-]{36})\] \S+ Task portal.tasks.day_end\[\1\]", site.worker.log.read_text())


@pytest.mark.parametrize(
    ("lock", "survives"),
    [(LOCK_NOTICES, [ISSUED, OFFERED]), (LOCK_BUYER, [ISSUED, OFFERED, SOLD])],
    ids=["half written", "committed but not answered"],
)
def test_a_transfer_whose_web_process_is_killed_acts_once_when_sent_again(site, lock, survives):
    warrant = site.free.pop()
    release = ready_to_release(site, warrant)
    with ThreadPoolExecutor() as client, site.holding(lock) as holder:
        first = client.submit(release)
        site.wait_until_blocked("web", holder)
        site.web.kill()
        assert first.result().status is None
    orphans = "SELECT 1 FROM pg_stat_activity WHERE application_name = 'web'"
    eventually(lambda: not site.rows(orphans), "PostgreSQL to notice")
    assert journal(site, warrant) == survives

    site.web.revive()
    assert acknowledged(release) == acknowledged(release)
    assert_sold_once(site, warrant)


def test_postgresql_crashes_under_running_servers(site):
    before, caught = transfer(site), site.free.pop()
    release = ready_to_release(site, caught)
    with ThreadPoolExecutor() as clients:
        during = [clients.submit(lambda: [transfer(site), transfer(site)]) for _ in range(2)]
        with site.holding(LOCK_WARRANT, caught) as holder:
            interrupted = clients.submit(release)
            site.wait_until_blocked("web", holder)
            site.postgres.kill()
            holder.close()
        refusals = [interrupted.result(), release()]
        page = site.request("/", headers={"Cookie": f"sessionid={'a' * 32}", "X-Request-ID": "in-the-outage"})
        health = site.request("/healthz")
        site.postgres.revive()

    assert [(answer.status, answer.headers["Retry-After"]) for answer in (*refusals, page)] == [
        (503, "5")
    ] * 3
    assert all("same Idempotency-Key" in answer.json()["error"] for answer in refusals)
    assert "The database cannot be reached" in page.text
    assert "ERROR [in-the-outage] django.request" in site.web.log.read_text()
    assert (health.status, health.json()["database"], health.json()["broker"]) == (503, "down", "ok")
    acknowledged(release)
    assert_sold_once(site, before, caught, *(warrant for client in during for warrant in client.result()))
    assert_timed_work_goes_on(site)


def test_flushing_redis_loses_nothing(site):
    before = transfer(site)
    with Redis(host="127.0.0.1", port=site.redis_port) as broker:
        eventually(broker.dbsize, "Celery to use Redis")
        broker.flushall()
    assert_timed_work_goes_on(site)
    assert_sold_once(site, before)


def test_people_work_while_redis_is_down_and_timed_work_resumes_after(site):
    site.redis.kill()
    assert_sold_once(site, transfer(site))
    assert site.request("/login/").status == 200
    health = site.request("/healthz")
    assert (health.status, health.json()["status"], health.json()["broker"]) == (200, "degraded", "down")

    site.redis.revive()
    assert_timed_work_goes_on(site)
    assert site.health()["broker"] == "ok"


@pytest.mark.parametrize("name", ["worker", "beat"])
def test_timed_work_does_not_start_on_a_host_with_a_key_of_its_own(site, tmp_path, name):
    environment = site.program.environment | {"CANGDAN_HOME": str(tmp_path)}
    second = Server(getattr(site, name).command, tmp_path / "log", env=environment, cwd=ROOT)
    second.start()
    try:
        assert second.process.wait(PATIENCE_SECONDS) == 1
    finally:
        second.kill()
    assert "Set CANGDAN_SECRET_KEY on every host" in second.log.read_text()


def test_health_answers_when_both_servers_hang(site):
    for server in (site.postgres, site.redis):
        server.signal(signal.SIGSTOP)
    try:
        started = time.monotonic()
        health = site.request("/healthz")
        seconds = time.monotonic() - started
    finally:
        for server in (site.postgres, site.redis):
            server.signal(signal.SIGCONT)
    assert (health.status, health.json()["database"], health.json()["broker"]) == (503, "down", "down")
    assert seconds < 10
    eventually(lambda: site.request("/healthz").status == 200, "health to recover")
