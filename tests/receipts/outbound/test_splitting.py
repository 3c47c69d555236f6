"""How the same day's goods are split into loads changes no warrant, weight or charge."""

from decimal import Decimal
from itertools import pairwise
from random import Random

import pytest
from django.db import transaction

from exchange.calendar.current import calendar
from exchange.ledger.models import Charge
from portal.demo.outbound import to_the_gate
from portal.demo.stories.tariffs import publish_rates
from receipts.outbound.loading import load_truck
from receipts.outbound.models import Outbound
from receipts.outbound.release import release
from receipts.shares import shares_by
from receipts.warrants.models import Warrant
from rulebook.catalog import product_codes, rulebook_for
from rulebook.contracts import nearest_contract
from tests.support.warrants import stock
from tests.support.world import as_day
from toolkit import clock
from warehouses.pieces.models import Piece

WARRANTS, PIECES = 3, 6


def outcome(outbound, send):
    """What the books say after it, which is then undone."""
    with transaction.atomic():
        send(Outbound.objects.get(pk=outbound.pk))
        after = Outbound.objects.get(pk=outbound.pk)
        found = (
            (after.state, after.weight, after.scale_weight, after.handed_over_on),
            list(
                after.lines.order_by("warrant").values_list("warrant", "pieces", "scale_weight", "measured")
            ),
            list(Warrant.objects.order_by("pk").values_list("state", "claim", "weight", "loaded")),
            list(Piece.objects.order_by("pk").values_list("in_stock", "left_on", "weight")),
            sorted(Charge.objects.filter(amount__gt=0).values_list("kind", "payer", "payee", "amount")),
        )
        transaction.set_rollback(True)
    return found


def dealt(random, goods):
    goods = random.sample(goods, len(goods))
    cuts = sorted(random.sample(range(1, len(goods)), random.randint(1, 4)))
    return [goods[first:after] for first, after in pairwise([0, *cuts, len(goods)])]


def some_part(random, limit):
    return (limit * random.randint(-90, 90) / 100).quantize(Decimal("0.0001"))


@pytest.mark.parametrize("product", product_codes())
def test_any_split_gives_what_one_release_does(world, product):
    random, book = Random(f"outbound {product}"), rulebook_for(product, clock.today())
    publish_rates(world, [product])
    world.publish_price(nearest_contract(product, as_day("05-08"), calendar()).code, "05-08", 3330)
    standard, allowance = book.warrant.quantity, book.over_short_limit(book.warrant.quantity)
    warrants = [
        stock(
            world,
            product,
            pieces=0 if book.liquid else PIECES,
            weight=standard + some_part(random, allowance / 3),
        )[0]
        for _ in range(WARRANTS)
    ]
    outbound = to_the_gate(world, warrants, world.owner)
    ways = _out_of_tanks if book.liquid else _in_pieces
    for at_once, by_truck in ways(world.warehouse, book, random):
        expected = outcome(outbound, at_once)
        assert expected[0][0] == "released"
        assert "outbound_fee" in [kind for kind, *_ in expected[-1]]
        assert [outcome(outbound, by_truck) for _ in range(2)] == [expected] * 2


def _in_pieces(clerk, book, random):
    """With each piece off by its own amount, and then with only the trucks weighed."""
    books = dict(Piece.objects.values_list("number", "weight"))
    rule = book.goods.weighing[0].scale_difference
    room = {name: rule.limit(weight, book.unit) if rule else weight / 1000 for name, weight in books.items()}
    scale = {name: weight + some_part(random, room[name]) for name, weight in books.items()}

    def one_by_one(names):
        return {"weights": [{"number": name, "weight": scale[name]} for name in names]}

    def together(names):
        return {"weight": sum(books[name] for name in names)}

    for weighed in (one_by_one, together):

        def by_truck(outbound, weighed=weighed):
            *first, rest = dealt(random, list(books))
            for names in first:
                load_truck(clerk, outbound, vehicle="A", pieces=names, **weighed(names))
            if random.random() < 0.5:
                release(clerk, outbound, **weighed(rest))
            else:
                load_truck(clerk, outbound, vehicle="A", pieces=rest, **weighed(rest))

        yield (lambda outbound, weighed=weighed: release(clerk, outbound, **weighed(books))), by_truck


def _out_of_tanks(clerk, book, random):
    """Short and over, with a last small load that comes after the warrants are full."""
    due, hot = WARRANTS * book.warrant.quantity, {"temperature": book.liquid.temperature.minimum}
    off = abs(some_part(random, book.over_short_limit(due)))
    for total in (due - off, due + off):

        def by_truck(outbound, total=total):
            sizes = [Decimal(random.randint(1, 99)) for _ in range(random.randint(2, 6))]
            for weight in shares_by(total - off / 2, sizes):
                load_truck(clerk, outbound, vehicle="A", weight=weight, **hot)
            load_truck(clerk, outbound, vehicle="A", weight=off / 2, last=True)

        yield (lambda outbound, total=total: release(clerk, outbound, weight=total, **hot)), by_truck
