"""Each `SharedCounts` stands for one web process. The Redis is the test's own, so that it can be stopped."""

import shutil
import signal
import time

import pytest
from django.test import Client

from portal.security import counts, rates
from tests.faults.servers import Server, eventually, free_port, listens

pytestmark = [
    pytest.mark.standalone,
    pytest.mark.skipif(not shutil.which("redis-server"), reason="needs the program redis-server"),
]


@pytest.fixture
def redis(tmp_path, monkeypatch):
    monkeypatch.setattr(counts, "time", lambda: 600)
    port = free_port()
    server = Server(
        ["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", tmp_path],
        tmp_path / "redis.log",
        ready=lambda: listens(port),
    )
    server.url = f"redis://127.0.0.1:{port}/0"
    server.revive()
    yield server
    server.kill()


def test_processes_share_one_allowance_a_minute(redis, db, settings, monkeypatch):
    settings.PUBLIC_REQUESTS_A_MINUTE = 3
    first, second = counts.SharedCounts(redis.url), counts.SharedCounts(redis.url)

    def ask(process):
        monkeypatch.setattr(rates, "counts", process)
        return Client().get("/login/").status_code

    assert [ask(first), ask(first), ask(second)] == [200, 200, 200]
    eventually(lambda: first.of("address 127.0.0.1") == second.of("address 127.0.0.1") == 3, "the totals")
    assert [ask(second), ask(first)] == [429, 429]
    monkeypatch.setattr(counts, "time", lambda: 660)
    assert [ask(second), ask(first)] == [200, 200]


@pytest.mark.parametrize("fault", [signal.SIGSTOP, signal.SIGKILL], ids=["hanging", "down"])
def test_without_redis_a_process_counts_alone_at_once_and_shares_again_after(
    redis, monkeypatch, caplog, fault
):
    monkeypatch.setattr(counts, "PATIENCE_SECONDS", 0.5)
    first, second = counts.SharedCounts(redis.url), counts.SharedCounts(redis.url)
    redis.signal(fault)
    started = time.monotonic()
    assert [first.add("caller") for _ in range(50)] == list(range(1, 51))
    assert time.monotonic() - started < counts.PATIENCE_SECONDS
    eventually(lambda: "counts requests alone" in caplog.text, "the warning")
    assert first.add("caller") == 51

    redis.kill()
    redis.revive()
    eventually(lambda: first.add("later") and second.of("later"), "the counts to be shared again")
