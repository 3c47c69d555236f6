"""Loose goods, for tests that are not about how they come in."""

from decimal import Decimal

from portal.demo.cast import party_of
from portal.demo.outbound import COLLECTOR
from receipts.removals.models import Removal
from receipts.removals.services import reset_password
from tests.support.steps import key_of
from toolkit import clock
from warehouses.pieces.models import Piece

WHO_COLLECTS = {name: value for name, value in COLLECTOR.items() if name != "method"}


def loose(world, count=3, product="CU", series="L", *, owner=None, **fields):
    usual = {"weight": Decimal("2.5"), "slot": "L-01", "standing": "loose", "stocked_on": clock.today()}
    return Piece.objects.bulk_create(
        Piece(
            facility=world.depot,
            product=product,
            owner=party_of(owner or world.owner),
            number=f"{series}{n}",
            **usual | fields,
        )
        for n in range(1, count + 1)
    )


def remove(portal, user="owner", **inputs):
    usual = {"owner": "C001", "facility": "DEPOT", "product": "CU", **WHO_COLLECTS}
    return portal.do(user, "removals", "new", **usual | inputs)


def check_collector(portal, world, path):
    password = reset_password(world.owner, Removal.objects.get(number=key_of(path))).secret
    portal.do("warehouse", path, "check-collector", password=password, collector_id=COLLECTOR["collector_id"])
    return path
