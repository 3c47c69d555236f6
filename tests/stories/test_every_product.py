"""Each product, from its declaration to its warrants."""

import pytest

from portal.demo.goods import take_in
from rulebook.catalog import product_codes


@pytest.mark.parametrize("product", product_codes())
def test_goods_come_in(world, product):
    warrants = take_in(world, product, 2)
    assert [(warrant.state, warrant.claim) for warrant in warrants] == [("live", "")] * 2
