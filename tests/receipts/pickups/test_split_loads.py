"""How a day's goods are split into loads changes no warrant, weight or charge (R12)."""

from decimal import Decimal
from itertools import pairwise
from random import Random

import pytest
from django.db import transaction

from exchange.ledger.models import Charge
from portal.demo.shipments import particulars, trucks_of
from receipts.pickups.assessment import facts_of
from receipts.pickups.attendance import check_in
from receipts.pickups.models import Shipment
from receipts.pickups.shipping import correct, void
from receipts.pickups.trucks import log_trucks
from rulebook.catalog import product_codes, rulebook_for
from tests.support.pickups import P, agree, close_nights, send, skip_to
from toolkit.clock import DAY
from warehouses.facilities.models import Site
from warehouses.over_short.models import OverShort

PRODUCTS = [code for code in product_codes() if rulebook_for(code, P).factory]
KILO = Decimal("0.001")


def draw_days(random, book, warrants, origin):
    """For each of two days, lots of a weight and the warrants named. Together they finish the pickup."""
    standard = book.warrant.quantity
    limit = book.over_short_limit(standard, origin)

    def off(low, high):
        return (limit * random.randint(low, high) / 100).quantize(KILO)

    a, b, c = warrants
    half = standard / 2
    return random.sample(
        [
            [[(2 * standard + off(-90, 0), [])], [(standard + off(-90, 90), [])]],
            [[(half, [])], [(5 * half + off(0, 190), [])]],
            [[(2 * standard + off(-190, 190), [c, a])], [(standard + off(-90, 90), [b])]],
            [[(standard + off(-90, 90), [b]), (half, [])], [(3 * half + off(-90, 190), [])]],
            [[(standard + off(60, 90), [])], [(2 * standard + off(170, 200), [])]],
        ],
        2,
    )


def split(random, weight, standard):
    """Some cuts fall just short of a whole warrant, where a load can seem to have finished it."""
    near = [standard * count * Decimal("0.995") for count in (1, 2, 3)]
    cuts = {*random.sample(near, 2), weight * random.randint(1, 99) / 100, weight - standard / 200}
    points = [Decimal(0), *sorted({cut.quantize(KILO) for cut in cuts if cut < weight}), weight]
    return [high - low for low, high in pairwise(points)]


def standing(pickup):
    pickup = close_nights(pickup)
    items = pickup.items.order_by("warrant")
    return {
        "state": pickup.state,
        "warrants": list(items.values_list("shipped", "closed_on", "warrant__state")),
        "counted": facts_of(pickup).shipments,
        "charges": sorted(Charge.objects.filter(amount__gt=0).values_list("kind", "payer", "amount")),
        "over-short": {
            one.part: one.measured - one.warrant_quantity
            for one in OverShort.objects.all()
            if one.measured != one.warrant_quantity
        },
    }


def whole(world, pickup, offset, lots, origin, random):
    for weight, named in lots:
        send(world, pickup, offset, weight, warrants=named, origin=origin)


def _loads(pickup, lots, random):
    standard = pickup.book.warrant.quantity
    loads = [(part, named) for weight, named in lots for part in split(random, weight, standard)]
    # In the order cut, the last load is the one that comes after the warrant looks finished.
    return loads if random.random() < 0.5 else random.sample(loads, len(loads))


def singly(world, pickup, offset, lots, origin, random):
    """One load is mistyped and corrected, one is voided, and the last is logged next morning."""
    (first, named), *others, last = _loads(pickup, lots, random)
    send(world, pickup, offset, KILO, origin=origin)
    void(world.factory, Shipment.objects.latest("pk"), reason="示例")
    send(world, pickup, offset, first / 2, warrants=named, origin=origin)
    mistyped = Shipment.objects.latest("pk")
    whole(world, pickup, offset, others, origin, random)
    correct(world.factory, mistyped, quantity=first, warrants=named, reason="示例")
    skip_to(world, offset + 1)
    whole(world, pickup, offset, [last], origin, random)


def listed(world, pickup, offset, lots, origin, random):
    loads, day = _loads(pickup, lots, random), P + offset * DAY
    trucks = [
        truck | {"warrants": " ".join(map(str, named))}
        for truck, (_, named) in zip(trucks_of(weight for weight, _ in loads), loads, strict=True)
    ]
    log_trucks(world.factory, pickup, day=day, trucks=trucks, origin=origin, **particulars(pickup, day))


@pytest.mark.parametrize("product", PRODUCTS)
def test_other_loads_change_nothing(world, product):
    random = Random(f"split {product}")
    Site.objects.update(premium=40, is_base=False)
    pickup = agree(world, product, [2, 1])
    origin = "imported" if product == "BR" else "domestic"  # Domestic rubber has no over-short.
    skip_to(world, 0)
    check_in(world.owner, pickup)
    for day in ("06-05", "06-08"):
        world.publish_price(f"{product.lower()}2606", day, 4000)
    warrants = [item.warrant for item in pickup.items_in_order()]
    for days, in_parts in zip(
        draw_days(random, pickup.book, warrants, origin), (singly, listed), strict=True
    ):
        found = []
        for way in (whole, in_parts):
            with transaction.atomic():
                found.append([])
                for offset, lots in enumerate(days):
                    skip_to(world, offset)
                    way(world, pickup, offset, lots, origin, random)
                    skip_to(world, offset + 1)
                    found[-1].append(standing(pickup))
                transaction.set_rollback(True)
        assert found[0] == found[1], days
        assert sum(shipped for shipped, *_ in found[0][-1]["warrants"]) == sum(
            weight for lots in days for weight, _ in lots
        )
