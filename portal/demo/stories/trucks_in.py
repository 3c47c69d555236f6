"""Declarations whose goods come truck by truck, with all that a mill's list really holds."""

import random
from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.core.files.base import ContentFile

from portal.demo import goods, trucks
from portal.demo.cast import Cast
from portal.demo.stories.script import Script, tonnes
from toolkit import clock
from warehouses.brands.services import register_brand
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import approve
from warehouses.intake.models import Arrival
from warehouses.intake.stocking import commit_list

Row = tuple[str, str, str, str, str, date, Decimal]
HEADER = "捆号,生产企业,商标,牌号,规格,生产日期,标签重量(吨)"
SECOND_SMELTER = ("示例江北铜业有限公司", "江北")


def _unload(cast: Cast, declaration: Declaration, rows: Sequence[Row], *, last: bool = False) -> None:
    text = "\n".join([HEADER, *(",".join(map(str, row)) for row in rows)])
    listed = ContentFile(text.encode(), "示例码单.csv")
    net = sum((row[-1] for row in rows), Decimal(0))
    arrival = trucks.log_truck(cast, declaration, net, file=listed, commit=True, last=last, slot="卸货区-1")
    if arrival.listing == Arrival.Listing.PREVIEW:
        commit_list(cast.warehouse, arrival, keep_undeliverable=True)


def rebar_comes_over_three_days(cast: Cast) -> Script:
    """Two warrants' worth, among bundles that are too old and some of another size."""
    yield 5
    declaration = goods.declare(cast, "RB", tonnes(660))
    approve(cast.exchange, declaration)
    yield 4
    mill, chance = goods.sample_of("RB"), random.Random(1)
    goods.register(cast, "RB")
    kinds = [(mill.size, 28)] * 120 + [(mill.size, 9)] * 120 + [(mill.size, 60)] * 6 + [("Φ25×12m", 9)] * 14
    rows: list[Row] = [
        (f"SL-{number:04d}", mill.producer, mill.brand, mill.grade, size, made, Decimal(mill.weight))
        for number, (size, age) in enumerate(chance.sample(kinds, len(kinds)), 1)
        for made in [clock.today() - (age + chance.randrange(5)) * clock.DAY]
    ]
    loads = [rows[first : first + 13] for first in range(0, len(rows), 13)]
    for days_ago, some in ((4, loads[:7]), (3, loads[7:14]), (2, loads[14:])):
        if days_ago < 4:
            yield days_ago
        for load in some:
            _unload(cast, declaration, load, last=load is loads[-1])
    trucks.make_warrants(cast, declaration, slot="RB-21")


def copper_trucks_await_their_warrants(cast: Cast) -> Script:
    """No truck makes a warrant by itself, and the three make four."""
    yield 2
    producer, name = SECOND_SMELTER
    register_brand(cast.exchange, product="CU", producer=producer, name=name, effective_from=clock.today())
    declaration = goods.declare(cast, "CU", tonnes(100))
    approve(cast.exchange, declaration)
    yield 0
    first, chance = goods.sample_of("CU"), random.Random(2)
    goods.register(cast, "CU")
    makers, made = ((first.producer, first.brand), SECOND_SMELTER), clock.today() - 12 * clock.DAY
    rows: list[Row] = [
        (f"SL-{number:04d}", *makers[number % 2], first.grade, first.size, made, weight)
        for number in range(1, 41)
        for weight in [Decimal(chance.randint(2440, 2560)) / 1000]
    ]
    for load in (rows[:13], rows[13:26], rows[26:]):
        _unload(cast, declaration, load)


STORIES = (rebar_comes_over_three_days, copper_trucks_await_their_warrants)
