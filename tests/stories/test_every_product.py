"""Each product, from its declaration to its way out."""

import pytest

from portal.demo.goods import sample_of, take_in, weight_of
from portal.demo.outbound import take_out
from rulebook.catalog import product_codes
from warehouses.pieces.models import Piece


@pytest.mark.parametrize("product", product_codes())
def test_goods_come_in_make_warrants_and_go_out(world, product):
    sample = sample_of(product)
    warrants = take_in(world, product, 2)
    arrival = warrants[0].issue.arrival
    assert [(one.state, one.claim, one.producer) for one in warrants] == [("live", "", sample.producer)] * 2
    assert arrival.declaration.state == "completed"
    assert sum(one.weight for one in warrants) == arrival.quantity
    assert float(arrival.quantity) == pytest.approx(float(weight_of(product, 2)), rel=0.001)
    assert Piece.objects.filter(in_stock=True, warrants__bound=True).count() == 2 * sample.pieces

    world.go_to("05-13")
    assert take_out(world, warrants, world.owner).state == "completed"
    assert set(world.depot.warrants.values_list("state", flat=True)) == {"cancelled"}
    assert not Piece.objects.filter(in_stock=True).exists()
