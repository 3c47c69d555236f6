"""How often each caller has called this minute. No request ever waits for another server to find out."""

import logging
from collections import Counter
from math import ceil
from threading import Event, Lock, Thread
from time import sleep, time

from redis import Redis, RedisError

log = logging.getLogger(__name__)

MINUTE = 60
SECONDS_BETWEEN_REPORTS = 0.1
PATIENCE_SECONDS = 2


class MinuteCounts:
    """This process's own. All start again on the minute, so no more than a minute's callers are ever held."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._start(0)

    def _start(self, minute: int) -> None:
        self._minute = minute
        self._own: Counter[str] = Counter()

    def _count(self, caller: str, number: int) -> int:
        self._own[caller] += number
        return self._own[caller]

    def add(self, caller: str, number: int = 1) -> int:
        with self._lock:
            if (minute := int(time() // MINUTE)) != self._minute:
                self._start(minute)
            return self._count(caller, number)

    def of(self, caller: str) -> int:
        return self.add(caller, 0)

    def seconds_left(self) -> int:
        return ceil(MINUTE - time() % MINUTE)


class SharedCounts(MinuteCounts):
    """Adds the other processes' counts, as last heard. A thread trades them through Redis."""

    def __init__(self, url: str) -> None:
        super().__init__()
        self._redis = Redis.from_url(
            url, socket_connect_timeout=PATIENCE_SECONDS, socket_timeout=PATIENCE_SECONDS
        )
        self._has_news = Event()
        self._reporter: Thread | None = None

    def _start(self, minute: int) -> None:
        super()._start(minute)
        self._unreported: Counter[str] = Counter()
        self._reported: Counter[str] = Counter()
        self._others: Counter[str] = Counter()

    def _count(self, caller: str, number: int) -> int:
        self._unreported[caller] += number
        self._has_news.set()
        # Started by the first request, because a thread does not survive the server's fork.
        if not (self._reporter and self._reporter.is_alive()):
            self._reporter = Thread(target=self._keep_reporting, name="rates", daemon=True)
            self._reporter.start()
        return super()._count(caller, number) + self._others[caller]

    def _keep_reporting(self) -> None:
        was_down = False
        while self._has_news.wait():
            try:
                self._report()
            except RedisError as error:
                if not was_down:
                    log.warning("This process counts requests alone until Redis answers: %r", error)
                was_down = True
            else:
                was_down = False
            sleep(PATIENCE_SECONDS if was_down else SECONDS_BETWEEN_REPORTS)

    def _report(self) -> None:
        """A report that fails is not sent again: it may have arrived, and would then count twice."""
        with self._lock:
            self._has_news.clear()
            minute, news, self._unreported = self._minute, self._unreported, Counter()
        key, batch = f"cangdan:rates:{minute}", self._redis.pipeline()
        for caller, number in news.items():
            batch.hincrby(key, caller, number)
        batch.expire(key, 2 * MINUTE)
        *totals, _expires = batch.execute()
        with self._lock:
            if minute == self._minute:
                self._reported.update(news)
                for caller, total in zip(news, totals, strict=True):
                    # A total falls only if Redis has lost its data.
                    self._others[caller] = max(self._others[caller], total - self._reported[caller])
