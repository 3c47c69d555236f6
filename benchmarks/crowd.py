"""Fifty owners at once, each reading and now and then selling a warrant to the next, without a pause."""

import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from http.client import HTTPException
from statistics import median, quantiles
from typing import Any

from benchmarks.people import signed_in, username_at
from benchmarks.serving import Answer, Client, Failed
from exchange.participants.access import Role
from exchange.participants.models import Participant
from receipts.warrants.models import State, Warrant

CLIENTS = 50


class TimeIsUp(Exception):
    pass


@dataclass
class Trader:
    code: str
    api: Client
    browser: Client
    reads: list[float] = field(default_factory=list)
    writes: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    stop_at: float = 0

    def _mind_the_time(self) -> None:
        if time.perf_counter() > self.stop_at:
            raise TimeIsUp

    def read(self, client: Client, path: str) -> Answer:
        self._mind_the_time()
        answer = client.get(path)
        self.reads.append(answer.ms)
        return answer

    def write(self, client: Client, path: str, **inputs: Any) -> Answer:
        self._mind_the_time()
        answer = client.post(path, **inputs)
        self.writes.append(answer.ms)
        return answer

    def trade(self, buyer: "Trader", keepers: dict[str, Client]) -> None:
        """Eight reads and four writes."""
        for path in ("/", "/warrants/", "/transfers/"):
            self.read(self.browser, path)
        for path in ("warrants/", "transfers/", "movements/"):
            self.read(self.api, f"/api/v1/{path}")
        held = self.read(self.api, f"/api/v1/warrants/?state=live&holder={self.code}").data["results"]
        warrant = next(row for row in held if not row["claim"])
        self.read(self.browser, f"/warrants/{warrant['key']}/")
        url = self.write(self.api, "/api/v1/transfers/", warrants=warrant["key"], buyer=buyer.code).data[
            "url"
        ]
        self.write(buyer.api, f"{url}accept/")
        self.write(keepers[warrant["facility"]], f"{url}approve/")
        self.write(self.api, f"{url}release/")


def measure(port: int, seconds: float) -> dict[str, Any]:
    live = Warrant.objects.filter(state=State.LIVE)
    owners = Participant.objects.filter(role=Role.OWNER, pk__in=live.values("holder")).order_by("pk")[2:]
    traders = [Trader(owner.code, *signed_in(port, username_at(owner))) for owner in owners[:CLIENTS]]
    theirs = live.filter(holder__code__in=[trader.code for trader in traders])
    facilities = {warrant.facility for warrant in theirs.select_related("facility__operator")}
    keepers = {place.code: signed_in(port, username_at(place.operator))[0] for place in facilities}
    started = time.perf_counter()

    def keep_trading(trader: Trader, buyer: Trader) -> None:
        trader.stop_at = started + seconds
        while True:
            try:
                trader.trade(buyer, keepers)
            except TimeIsUp:
                return
            except (Failed, OSError, HTTPException, StopIteration) as error:
                trader.errors.append(repr(error))

    with ThreadPoolExecutor(CLIENTS) as pool:
        list(pool.map(keep_trading, traders, [*traders[1:], traders[0]]))
    elapsed = time.perf_counter() - started
    times = [ms for trader in traders for ms in (*trader.reads, *trader.writes)]
    errors = [error for trader in traders for error in trader.errors]
    return {
        "clients": len(traders),
        "seconds": round(elapsed, 1),
        "requests": len(times),
        "writes": sum(len(trader.writes) for trader in traders),
        "per_second": round(len(times) / elapsed, 1),
        "median_ms": round(median(times)),
        "p99_ms": round(quantiles(times, n=100)[-1]),
        "errors": len(errors),
        "first_errors": errors[:3],
    }
