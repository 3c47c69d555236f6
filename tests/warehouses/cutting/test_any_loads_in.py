"""However the same day's goods are split into loads, the warrants, weights and charges are the same."""

import random
from decimal import Decimal
from itertools import pairwise

import pytest
from django.db import transaction

from exchange.calendar.current import calendar
from exchange.ledger.models import Charge
from portal.demo import goods, trucks
from portal.demo.stories.tariffs import publish_rates
from rulebook.catalog import product_codes, rulebook_for
from rulebook.contracts import nearest_contract
from tests.support.arrivals import sheet
from toolkit import clock
from toolkit.scope import forget
from warehouses.declarations.services import approve, close_intake
from warehouses.intake.services import log_arrival
from warehouses.pieces.models import Piece

pytestmark = pytest.mark.standalone
COUNTED = ("袋数", "包数")


def shares(chance, total, parts):
    """The ends of so many loads."""
    return list(pairwise([0, *sorted(chance.sample(range(1, total), min(parts, total) - 1)), total]))


class Pieces:
    """Two warrants and a half, of uneven pieces in no order."""

    def __init__(self, product, chance):
        sample, book = goods.sample_of(product), rulebook_for(product, clock.today())
        self.header = ",".join(
            ["捆号", "批号", f"标签重量({book.unit})", f"复磅重量({book.unit})", *sample.columns]
        )
        self.rows = []
        for number in range(sample.pieces * 5 // 2):
            weight = (Decimal(sample.weight) * chance.randint(990, 1010) / 1000).quantize(Decimal("0.001"))
            self.rows.append(
                ",".join([f"P{number}", "1", str(weight), str(weight), *sample.columns.values()])
            )

    def loads(self, chance, parts):
        rows = chance.sample(self.rows, len(self.rows))
        return [
            {"file": sheet(self.header, *rows[a:b]), "commit": True}
            for a, b in shares(chance, len(rows), parts)
        ]


class Bags:
    """Each truck's list is one row, of however many bags or bales it holds."""

    def __init__(self, product, chance):
        sample = goods.sample_of(product)
        [(self.column, in_a_row)] = sample.columns.items()
        self.each = Decimal("0.0333") if product == "RU" else Decimal(sample.weight) / int(in_a_row)
        self.count = int(in_a_row) * sample.pieces * 5 // 2 + chance.randint(1, 9)

    def loads(self, chance, parts):
        header = f"捆号,批号,标签重量(t),复磅重量(t),{self.column}"
        rows = [
            f"T{a},1,{(b - a) * self.each},{(b - a) * self.each},{b - a}"
            for a, b in shares(chance, self.count, parts)
        ]
        return [{"file": sheet(header, row), "commit": True} for row in rows]


class Liquid:
    def __init__(self, product, chance):
        self.kilograms = (1_000_000 if product == "FU" else 100_000) + chance.randint(1, 2500)

    def loads(self, chance, parts):
        return [
            {"quantity": Decimal(b - a) / 1000, "slot": "T-1"}
            for a, b in shares(chance, self.kilograms, parts)
        ]


def outcome(world, declaration, loads):
    with transaction.atomic():
        usual = {"arrived_on": clock.today(), "goods_date": clock.today(), "mode": "truck"}
        for load in loads:
            logged = goods.register(world, declaration.product)
            log_arrival(world.warehouse, declaration, last=False, **usual, **logged, **load)
        close_intake(world.warehouse, declaration)
        warrants = trucks.make_warrants(world, declaration)
        found = {
            "warrants": sorted((one.weight, one.goods_date, one.valid_through, one.slot) for one in warrants),
            "loose": round(sum(one.weight for one in Piece.objects.filter(standing="loose")), 4),
            "charges": sorted(Charge.objects.values_list("kind", "payer", "amount")),
            "reserve": world.balance(world.member),
            "state": type(declaration).objects.get(pk=declaration.pk).state,
        }
        transaction.set_rollback(True)
    forget()
    return found


@pytest.mark.parametrize("product", product_codes())
def test_other_loads_change_no_warrant_weight_or_charge(world, product):
    chance, book, sample = (
        random.Random(f"in {product}"),
        rulebook_for(product, clock.today()),
        goods.sample_of(product),
    )
    kind = Liquid if book.liquid else Bags if sample.columns.keys() & COUNTED else Pieces
    cargo = kind(product, chance)
    publish_rates(world, [product])
    declaration = goods.declare(
        world, product, Decimal(102) if product == "BU" else 3 * book.warrant.quantity
    )
    approve(world.exchange, declaration)
    world.go_to(declaration.first_day, day_end=False)
    priced_on = calendar().trading_day_on_or_before(clock.today() - clock.DAY)
    world.publish_price(nearest_contract(product, priced_on, calendar()).code, priced_on, 5000)

    whole, *split = (outcome(world, declaration, cargo.loads(chance, parts)) for parts in (1, 3, 7))

    assert len(whole["warrants"]) >= 2
    assert "inbound_fee" in [kind for kind, *_rest in whole["charges"]]
    assert whole["state"] == "completed"
    assert split == [whole, whole]
