"""The deposit, over-short and loss of fuel oil and bitumen."""

from decimal import Decimal

import pytest

from exchange.ledger.models import Charge
from receipts.issues.from_warehouse import apply_for_warrants
from rulebook.errors import Refusal
from tests.support.articles import shows, shows_each
from tests.support.inspecting import approved, inspect
from tests.support.outbound import at_the_scale, money
from tests.support.tanks import cleared, warranted
from tests.support.warrants import stock
from tests.support.world import START
from warehouses.declarations.models import Declaration
from warehouses.tariffs.services import set_premium

CONTRACTS = {"FU": "fu2606", "BU": "bu2606"}


def owed():
    rows = Charge.objects.filter(amount__gt=0, kind__in=("over_short", "loss"))
    return {one.kind: (one.payer.role, one.amount, str(one.due_on)) for one in rows}


def add_premium(world, product):
    set_premium(
        world.exchange, product=product, facility=world.depot, amount=Decimal(50), effective_from=START
    )


@shows_each(
    "declared, came, refunded, forfeited",
    {
        "FU 24": (1100, 1067, 33_000, 0),
        "FU 24 short": (1100, 1066, 31_980, 1020),
        "BU 26": (100, 99, 2970, 30),
    },
)
def test_the_deposit_comes_back_on_what_came(world, product, declared, came, refunded, forfeited):
    before = world.balance(world.member)
    arrival = cleared(world, product, came, declared)
    assert before - world.balance(world.member) == 30 * declared
    warranted(world, arrival)
    declaration = Declaration.objects.get()
    assert (declaration.refunded.value, declaration.forfeited.value) == (refunded, forfeited)
    assert before - world.balance(world.member) == forfeited


@shows("FU 24", "BU 26")
def test_the_warehouse_gets_the_deposit_of_goods_that_never_come(world, api, product):
    api.do("member", approved(api, product, 1000), "give-up", reason="示例")
    assert Declaration.objects.get().forfeited.value == 30_000
    assert world.balance(world.warehouse) == 30_000


@shows_each(
    "origin, weight, is_lawful",
    {
        "FU 35 at": ("domestic", "1030", True),
        "FU 35 over": ("domestic", "1030.001", False),
        "FU 35 imported at": ("imported", "1030", True),
        "FU 35 imported over": ("imported", "1030.001", False),
        "BU 16 at": ("domestic", "970", True),
        "BU 16 under": ("domestic", "969.999", False),
        "BU 16 imported at": ("imported", "1030", True),
        "BU 16 imported over": ("imported", "1030.001", False),
    },
)
def test_100_warrants_hold_1000_tonnes_give_or_take_3_percent(world, product, origin, weight, is_lawful):
    arrival = cleared(world, product, weight, 1100, origin=origin)
    if is_lawful:
        assert apply_for_warrants(world.warehouse, arrival, count=100).quantity == 1000
    else:
        with pytest.raises(Refusal, match="1000 ± 30 t"):
            apply_for_warrants(world.warehouse, arrival, count=100)


@shows_each(
    "charges",
    {
        "FU 35": {"over_short": ("warehouse", 30_500, "2026-06-01"), "loss": ("owner", 1830, "2026-06-01")},
        "BU 16": {"over_short": ("warehouse", 27_000, "2026-05-29")},
    },
)
def test_1010_tonnes_come_in_on_26_may_and_are_reported_on_the_next_day(world, api, product, charges):
    add_premium(world, product)
    arrival = cleared(world, product, 1010, 1000)
    world.publish_price(CONTRACTS[product], "05-25", 3000)
    world.go_to("05-27", day_end=False)
    inspect(api, arrival, weight=1010, temperature=40)
    warranted(world, arrival, 100)
    assert owed() == charges


@shows_each(
    "contract, charges",
    {
        "FU 35": (
            "fu2606",
            {"over_short": ("owner", "warehouse", "6100.00"), "loss": ("owner", "warehouse", "183.00")},
        ),
        "BU 16": ("bu2605", {"over_short": ("owner", "warehouse", "6300.00")}),
    },
)
def test_102_tonnes_leave_under_10_warrants(world, api, product, contract, charges):
    add_premium(world, product)
    world.publish_price(contract, "05-08", 3000)
    waiver = {"small_lot_agreed": True} if product == "FU" else {}
    path = at_the_scale(api, world, stock(world, product, 10), **waiver)
    api.do("warehouse", path, "release", weight=102, temperature=140)
    assert money(world, path) == charges
    assert {due for *_charge, due in owed().values()} == {"2026-05-14"}
