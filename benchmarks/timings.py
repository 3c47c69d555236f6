"""Lists, pages and actions, one request at a time. Each yields its name and its medians in milliseconds."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import median
from urllib.parse import urlencode

from benchmarks.people import signed_in
from benchmarks.serving import THREADS, WORKERS, Client
from receipts.warrants.models import State, Warrant
from receipts.warrants.numbers import as_ranges

Timing = tuple[str, dict[str, float]]
ROLES = ("exchange", "member", "owner", "warehouse", "factory", "bank")
QUERIES = (
    "",
    "state=live",
    "state=live&product={product}",
    "claim=pledge",
    "q={start}",
    "sort=number",
    "sort=valid_through",
    "state=live&sort=-quantity",
    "sort=holder",
    "page=5",
)
TRANSFER_QUERIES = ("", "state=offered", "product={product}", "sort=buyer", "q=C0004")
REPEATS, WARM_UP = 7, 2
ROUNDS = {1: 15, 100: 9, 1000: 3}


def _median(client: Client, path: str) -> float:
    return round(median([client.get(path).ms for _ in range(WARM_UP + REPEATS)][WARM_UP:]), 1)


def measure(port: int, bare: Client) -> Iterator[Timing]:
    people = {name: signed_in(port, name) for name in (*ROLES, "owner2")}
    api, browser = people["owner"]
    for _ in range(3 * WORKERS * THREADS):
        api.get("/api/v1/warrants/")
        browser.get("/warrants/")
        bare.get("/page/?numbers=CD0000001")
    for role in ROLES:
        yield from _reads(role, *people[role], bare)
    yield from _transfers({name: clients[0] for name, clients in people.items()}, bare)


def _reads(role: str, api: Client, browser: Client, bare: Client) -> Iterator[Timing]:
    sample = api.get("/api/v1/warrants/").data["results"][-1]
    # Each role asks for something that it has.
    own = {"product": sample["product"], "start": sample["key"][:5]}
    for pattern in QUERIES:
        query = pattern.format(**own)
        numbers = [row["key"] for row in api.get(f"/api/v1/warrants/?{query}").data["results"]]
        same = urlencode({"numbers": " ".join(numbers)})
        for kind, client, root, view in (
            ("API list", api, "/api/v1", "json"),
            ("Page list", browser, "", "page"),
        ):
            figures = {"ms": _median(client, f"{root}/warrants/?{query}"), "rows": len(numbers)}
            yield f"{kind}|{role}|{pattern}", figures | {"baseline": _median(bare, f"/{view}/?{same}")}
    for pattern in TRANSFER_QUERIES:
        yield (
            f"Transfers by API|{role}|{pattern}",
            {"ms": _median(api, f"/api/v1/transfers/?{pattern.format(**own)}")},
        )
    pages = {
        "Journal": "/movements/",
        "Warrant": f"/warrants/{sample['key']}/",
        "Home": "/",
        "Search": "/search/?q=CD00",
    }
    for kind, path in pages.items():
        yield f"{kind}|{role}|", {"ms": _median(browser, path)}


def _transfers(api: dict[str, Client], bare: Client) -> Iterator[Timing]:
    """The warrants go back and forth between two owners."""
    live = Warrant.objects.filter(holder__code="C001", state=State.LIVE, claim="").order_by("pk")
    unused = list(live.values_list("number", flat=True))
    for count, rounds in ROUNDS.items():
        numbers, unused = unused[:count], unused[count:]
        took = defaultdict(list)
        sides = [(api["owner"], "C001"), (api["owner2"], "C002")]
        for _ in range(WARM_UP + rounds):
            (seller, _code), (buyer, code) = sides
            offer = seller.post("/api/v1/transfers/", warrants=as_ranges(numbers), buyer=code)
            took["offer"].append(offer.ms)
            for step, client in (("accept", buyer), ("approve", api["warehouse"]), ("release", seller)):
                took[step].append(client.post(f"{offer.data['url']}{step}/").ms)
            took["baseline"].append(bare.post("/step/", numbers=numbers).ms)
            sides.reverse()
        medians = {step: round(median(times[WARM_UP:]), 1) for step, times in took.items()}
        baseline = medians.pop("baseline")
        for step, ms in medians.items():
            yield f"Transfer of {count}|{step}|", {"ms": ms, "baseline": baseline}
