"""Each product, from its declaration to its way out."""

from dataclasses import replace

import pytest

from portal.demo.goods import SAMPLES, arrive, declare, make_warrants, sample_of, weight_of
from portal.demo.outbound import take_out
from rulebook.catalog import product_codes
from tests.support.arrivals import arrived
from toolkit.clock import DAY
from warehouses.declarations.services import approve
from warehouses.pieces.models import Piece


@pytest.mark.parametrize("product", product_codes())
def test_goods_come_in_make_warrants_and_go_out(world, product):
    sample, count = sample_of(product), 100 if product == "FU" else 2  # Fuel oil comes by the 1,000 t.
    declaration = declare(world, product, weight_of(product, count))
    approve(world.exchange, declaration)
    world.go_to(declaration.first_day, day_end=False)
    warrants = make_warrants(world, arrive(world, declaration, weight_of(product, count)), count)
    arrival = warrants[0].issue.arrival
    assert [(one.state, one.claim, one.producer) for one in warrants] == [
        ("live", "", sample.producer)
    ] * count
    assert arrival.declaration.state == "completed"
    assert sum(one.weight for one in warrants) == arrival.quantity
    assert float(arrival.quantity) == pytest.approx(float(weight_of(product, count)), rel=0.001)
    assert Piece.objects.filter(in_stock=True, warrants__bound=True).count() == count * sample.pieces

    world.go_to(declaration.first_day + 2 * DAY)
    assert take_out(world, warrants, world.owner).state == "completed"
    assert set(world.depot.warrants.values_list("state", flat=True)) == {"cancelled"}
    assert not Piece.objects.filter(in_stock=True).exists()


@pytest.mark.parametrize(
    ("product", "bonded"),
    [("CU", True), ("AL", True), *((product, False) for product in ("CU", "AO", "BR", "RU", "SP", "OP"))],
)
def test_imported_goods_keep_their_status_on_the_warrants(world, monkeypatch, product, bonded):
    # The arrival gives the import date, so the production date has to be on the list.
    sample = sample_of(product)
    monkeypatch.setitem(
        SAMPLES, product, replace(sample, columns=sample.columns | {"生产日期": "2026-04-20"})
    )
    arrival = arrived(world, product, weight_of(product, 2), origin="imported", bonded=bonded)
    warrants = make_warrants(world, arrival, 2)
    assert [(one.state, one.origin, one.bonded) for one in warrants] == [("live", "imported", bonded)] * 2
    assert {one.goods_date for one in warrants} == {arrival.goods_date}
    assert take_out(world, warrants, world.owner).state == "completed"
