"""Chapter 4, as the contract desk answers it. The figures are the texts', written out here."""

from decimal import Decimal

from tests.support.articles import shows_each
from tests.support.steps import upload

# Where the tracked amendment prints two figures (R16).
UNCONFIRMED = {"AO": [True] * 4, "RU": [True, True, True, False]}


def calc(api, name, **inputs):
    answer = api.post("owner", "calc", name, inputs)
    assert answer.status_code == 200, answer.json()
    return answer.json()


@shows_each(
    "percent",
    {
        "CU 27 28": 5,
        "AL 27 28": 5,
        "ZN 25 26": 5,
        "PB 25 26": 5,
        "NI 25 26": 5,
        "SN 25 26": 5,
        "AO 43 44": 5,
        "AD 30 31": 5,
        "RB 44 45": 5,
        "WR 44 45": 7,
        "HC 46 47": 4,
        "SS 46 47": 5,
        "AU 42 43": 4,
        "AG 27 28": 4,
        "FU 45 46": 8,
        "BU 49 50": 4,
        "BR 45 46": 7,
        "RU 27 28": 5,
        "SP 42 43": 4,
        "OP 43 44": 5,
    },
)
def test_margin_steps_up_towards_delivery(api, product, percent):
    # The last day of one rate, then the first of the next.
    days = ("06-30", "07-01", "07-31", "08-03", "08-12", "08-13")
    if product == "FU":
        days = ("06-11", "06-12", "07-13", "07-14", "07-28", "07-29")
    rates = [calc(api, "margin", contract=f"{product}2608", on=f"2026-{day}")["rate"] for day in days]
    assert [Decimal(rate) * 100 for rate in rates] == [percent, 10, 10, 15, 15, 20]


@shows_each(
    "percent, tick",
    {
        "CU 5 29": (3, "10"),
        "AL 5 29": (3, "5"),
        "ZN 5 27": (4, "5"),
        "PB 5 27": (4, "5"),
        "NI 5 27": (4, "10"),
        "SN 5 27": (4, "10"),
        "AO 5 45": (4, "1"),
        "AD 5 32": (3, "5"),
        "RB 5 46": (3, "1"),
        "WR 5 46": (5, "1"),
        "HC 5 48": (3, "1"),
        "SS 5 48": (4, "5"),
        "AU 5 44": (3, "0.02"),
        "AG 5 29": (3, "1"),
        "FU 5 47": (5, "1"),
        "BU 5 51": (3, "1"),
        "BR 5 47": (5, "5"),
        "RU 5 29": (3, "5"),
        "SP 5 44": (3, "2"),
        "OP 5 45": (4, "2"),
    },
)
def test_the_band_ends_on_the_last_tick_inside_it(api, product, percent, tick):
    tick = Decimal(tick)
    band = calc(api, "price-band", product=product, settlement=str(10_007 * tick))
    ticks = [Decimal(band[side]) / tick for side in ("lower", "upper")]
    assert ticks == [10_007 - 100 * percent, 10_007 + 100 * percent]


@shows_each(
    "threshold, percent, stages",
    {
        "CU 30": (80_000, 10, (8000, 3000, 1000)),
        "AL 30": (100_000, 10, (10000, 3000, 1000)),
        "ZN 28": (60_000, 10, (6000, 2400, 800)),
        "PB 28": (50_000, 10, (5000, 1800, 600)),
        "NI 28": (60_000, 10, (6000, 1800, 600)),
        "SN 28": (15_000, 10, (1500, 600, 200)),
        "AO 46": (50_000, 10, (5000, 1800, 600)),
        "AD 33": (9_000, 10, (900, 300, 90)),
        "RB 47": (900_000, 10, (90000, 4500, 900)),
        "WR 47": (225_000, 10, (22500, 1800, 360)),
        "HC 49": (1_200_000, 10, (120000, 9000, 1800)),
        "SS 49": (70_000, 10, (7000, 1800, 360)),
        "AU 45": (80_000, None, (9000, 2700, 900)),
        "AG 30": (150_000, None, (9000, 2700, 900)),
        "FU 48": (250_000, None, (7500, 1500, 500)),
        "BU 52": (150_000, None, (8000, 1500, 500)),
        "BR 48": (10_000, 10, (1000, 300, 60)),
        "RU 30": (25_000, None, (500, 150, 50)),
        "SP 45": (250_000, None, (4500, 900, 300)),
        "OP 46": (25_000, 10, (2500, 500, 100)),
    },
)
def test_position_limits_tighten_in_three_stages(api, product, threshold, percent, stages):
    contract = "fu2609" if product == "FU" else f"{product}2608"

    def limit(day, holder, interest=threshold - 1):
        return calc(
            api, "position-limit", contract=contract, on=f"2026-{day}", holder=holder, open_interest=interest
        )

    first, second, third = stages
    days = ("06-30", "07-01", "07-31", "08-03")
    clients = [limit(day, "client") for day in days]
    assert [answer["lots"] for answer in clients] == [first, second, second, third]
    times = 2 if product in ("AU", "AG") else 1
    assert [limit(day, "member")["lots"] for day in days] == [times * answer["lots"] for answer in clients]
    assert [answer["unconfirmed"] for answer in clients] == UNCONFIRMED.get(product, [False] * 4)
    assert limit("06-30", "client", 2 * threshold)["lots"] == (
        2 * threshold * percent // 100 if percent else first
    )
    assert [limit("06-30", "broker", each)["lots"] for each in (threshold - 1, threshold)] == [
        None,
        threshold // 4,
    ]


@shows_each(
    "lots",
    {
        "CU 31": 5,
        "AL 31": 5,
        "ZN 29": 5,
        "PB 29": 5,
        "NI 29": 6,
        "SN 29": 2,
        "AO 47": 15,
        "AD 34": 3,
        "RB 48": 30,
        "WR 48": 30,
        "HC 50": 30,
        "SS 50": 12,
        "AU 46": 3,
        "AG 31": 2,
        "BR 49": 2,
        "SP 46": 2,
    },
)
def test_lots_that_are_no_multiple_are_a_breach_as_the_month_before_delivery_ends(world, api, product, lots):
    world.go_to("05-29", day_end=False)
    rows = [
        f"2026-05-29,{product}2606,{code},{held},0" for code, held in (("C001", lots), ("C002", lots + 1))
    ]
    content = "\n".join(["date,contract,participant,long,short", *rows]).encode()
    api.do("exchange", "positions", "import", files=[upload("positions.csv", content)])
    found = [row for row in api.read("exchange", "position-check")["results"] if row["check"] == "multiple"]
    assert [(row["level"], row["holder"], row["allowed"]) for row in found] == [("breach", "C002", lots)]


@shows_each(
    "percent",
    {
        "CU 32": 6,
        "AL 32": 6,
        "ZN 30": 6,
        "PB 30": 6,
        "NI 30": 6,
        "SN 30": 6,
        "AO 48": 6,
        "AD 35": 6,
        "RB 49": 6,
        "WR 49": 6,
        "HC 51": 6,
        "SS 51": 6,
        "AU 47": 6,
        "AG 32": 6,
        "FU 49": 8,
        "BU 53": 8,
        "BR 50": 8,
        "RU 31": 8,
        "SP 47": 8,
        "OP 47": 8,
    },
)
def test_a_forced_reduction_serves_the_tiers_in_turn(api, product, percent):
    threshold = 100 * percent
    losses = {"served": threshold, "left": threshold - 1}
    gains = {"first": threshold, "second": threshold // 2, "third": threshold // 2 - 1}
    answer = calc(
        api,
        "reduction",
        product=product,
        settlement=10_000,
        orders=[{"id": name, "lots": 16, "loss": loss} for name, loss in losses.items()],
        positions=[{"id": name, "lots": 10, "gain": gain} for name, gain in gains.items()],
    )
    assert answer["closed"] == {"served": 16, "left": 0, "first": 10, "second": 6, "third": 0}
