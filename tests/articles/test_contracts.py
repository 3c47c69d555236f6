"""Chapter 2 and the delivery unit. The figures are the texts', written out here."""

import pytest

from delivery.deliveries.models import Delivery
from tests.support.articles import shows, shows_each
from tests.support.channels import Refused
from tests.support.steps import upload
from tests.support.warrants import stock

YEAR = "2605 2606 2607 2608 2609 2610 2611 2612 2701 2702 2703 2704"
WINDOWS = {
    ("Apply for a general-month hedging quota", None, "09-30", False),
    ("Apply for a near-delivery hedging quota", "08-03", "10-30", False),
    ("Apply for a near-delivery arbitrage quota", "09-01", "10-30", False),
    ("Hedging quota can no longer be reused", "11-02", "11-02", False),
}
FUEL_OILS_WINDOWS = {
    ("Apply for a general-month hedging quota", None, "08-31", False),
    ("Apply for a near-delivery hedging quota", "07-01", "09-30", True),
    ("Apply for a near-delivery arbitrage quota", "08-03", "09-30", False),
    ("Hedging quota can no longer be reused", "10-08", "10-08", False),
}


def hold(api, day, contract, lots):
    lines = [
        "date,contract,participant,long,short",
        f"{day},{contract},C001,0,{lots}",
        f"{day},{contract},C002,{lots},0",
    ]
    api.do("exchange", "positions", "import", files=[upload("positions.csv", "\n".join(lines).encode())])


@shows_each(
    "lots, unit, quantity",
    {
        "CU 3 4 8 9 19": (5, "t", 25),
        "AL 3 4 8 9 19": (5, "t", 25),
        "ZN 3 4 8 9 19": (5, "t", 25),
        "PB 3 4 8 9 19": (5, "t", 25),
        "NI 3 4 8 9 19": (6, "t", 6),
        "SN 3 4 8 9 19": (2, "t", 2),
        "AO 3 4 8 9 20": (15, "t", 300),
        "AD 3 4 8 9 19": (3, "t", 30),
        "RB 3 4 8 9 19": (30, "t", 300),
        "WR 3 4 8 9 19": (30, "t", 300),
        "HC 3 4 8 9 20": (30, "t", 300),
        "SS 3 4 8 9 20": (12, "t", 60),
        "AU 3 4 8 9 21": (3, "g", 3000),
        "AG 3 4 8 9 21": (2, "kg", 30),
        "FU 3 4 8 9 15": (1, "t", 10),
        "BU 3 4 8 9 17": (1, "t", 10),
        "BR 3 4 8 9 19": (2, "t", 10),
        "RU 3 4 8 9 21": (1, "t", 10),
        "SP 3 4 8 9 19": (2, "t", 20),
        "OP 3 4 8 9 19": (1, "t", 40),
    },
)
def test_lots_open_on_the_last_trading_day_become_whole_warrants(world, api, product, lots, unit, quantity):
    # 15 July 2026 is a Wednesday, and the next day trades too. Fuel oil stops a month sooner.
    eve, last = ("06-29", "06-30") if product == "FU" else ("07-14", "07-15")
    contract = f"{product.lower()}2607"
    world.go_to(eve, day_end=False)
    with pytest.raises(Refused, match=f"trades through 2026-{last}"):
        api.do("exchange", "deliveries", "new", contract=contract)
    world.go_to(last, day_end=False)
    hold(api, f"2026-{last}", contract, 1000 * lots)
    api.do("exchange", "deliveries", "new", contract=contract)

    delivery = Delivery.objects.get()
    [warrant] = stock(world, product)
    assert (delivery.product, delivery.count) == (product, 1000)
    assert (warrant.quantity, delivery.unit) == (quantity, unit)


@shows_each(
    "months",
    {
        "CU 6": YEAR,
        "AL 6": YEAR,
        "ZN 6": YEAR,
        "PB 6": YEAR,
        "NI 6": YEAR,
        "SN 6": YEAR,
        "AO 6": YEAR,
        "AD 6": YEAR,
        "RB 6": YEAR,
        "WR 6": YEAR,
        "HC 6": YEAR,
        "SS 6": YEAR,
        "AU 6": "2605 2606 2607 2608 2610 2612 2702 2704",
        "AG 6": YEAR,
        "FU 6": f"{YEAR[5:]} 2705",
        "BU 6": f"{YEAR} 2706 2709 2712 2803",
        "BR 6": YEAR,
        "RU 6": "2605 2606 2607 2608 2609 2610 2611 2701 2703 2704",
        "SP 6": YEAR,
        "OP 6": YEAR,
    },
)
def test_the_months_listed(api, product, months):
    listed = [row["contract"] for row in api.read("owner", "desk", product=product)["results"]]
    assert listed == [f"{product.lower()}{month}" for month in months.split()]


@shows("AU 6")
@pytest.mark.parametrize(
    ("day", "months"),
    [
        ("2026-08-10", "2608 2609 2610 2612 2702 2704 2706 2708"),
        ("2027-01-05", "2701 2702 2703 2704 2706 2708 2710 2712"),
    ],
)
def test_gold_lists_an_odd_month_only_among_the_nearest_three(world, api, day, months):
    world.go_to(day, day_end=False)
    assert [
        row["contract"][2:] for row in api.read("owner", "desk", product="AU")["results"]
    ] == months.split()


@shows("RU 6")
def test_rubber_has_no_december_to_deliver(api):
    with pytest.raises(Refused, match="month"):
        api.do("exchange", "deliveries", "new", contract="ru2612")


@shows(
    "CU 10 11 12",
    "AL 10 11 12",
    "ZN 10 11 12",
    "PB 10 11 12",
    "NI 10 11 12",
    "SN 10 11 12",
    "AO 10 11 12",
    "AD 10 11 12",
    "RB 10 11 12",
    "WR 10 11 12",
    "HC 10 11 12",
    "SS 10 11 12",
    "AU 10 11 12",
    "AG 10 11 12",
    "FU 10 11 12",
    "BU 10 11 12",
    "BR 10 11 12",
    "RU 10 11 12",
    "SP 10 11 12",
    "OP 10 11 12",
)
def test_the_desk_gives_the_windows_for_quotas(api, product):
    timeline = api.read("owner", f"desk/{product.lower()}2611")["timeline"]
    windows = {
        (entry["label"], entry["starts"] and entry["starts"][5:], entry["ends"][5:], entry["unconfirmed"])
        for entry in timeline
        if entry["kind"] in ("hedging", "arbitrage")
    }
    assert windows == (FUEL_OILS_WINDOWS if product == "FU" else WINDOWS)


@shows_each(
    "day",
    {
        "CU 36": "2025-08-08",
        "AL 36": "2025-08-08",
        "ZN 34": "2025-08-08",
        "PB 34": "2025-08-08",
        "NI 34": "2025-08-08",
        "SN 34": "2025-08-08",
        "AO 52": "2025-08-08",
        "AD 39": "2025-08-08",
        "RB 53": "2025-08-08",
        "WR 53": "2025-08-08",
        "HC 55": "2025-08-08",
        "SS 55": "2025-11-20",
        "AU 52": "2025-08-08",
        "AG 36": "2025-08-08",
        "FU 53": "2025-08-08",
        "BU 57": "2025-08-08",
        "BR 54": "2025-08-08",
        "RU 35": "2025-08-08",
        "SP 51": "2025-08-08",
        "OP 51": "2025-08-18",
    },
)
def test_a_text_is_followed_from_its_day(world, api, product, day):
    world.go_to(day, day_end=False)
    assert api.read("owner", f"rules/{product}")["version"] == day
