from decimal import Decimal

from portal.demo.goods import take_in
from tests.support.articles import shows_each


@shows_each(
    "quantity",
    {
        "CU 18 19": 25,
        "SN 18 19": 2,
        "AU 21": 3000,
    },
)
def test_a_warehouse_warrant_is_one_delivery_unit(world, product, quantity):
    [warrant] = take_in(world, product)
    assert warrant.quantity == Decimal(quantity)
