from decimal import Decimal

from portal.demo.cast import Cast
from portal.demo.goods import arrive, declare
from portal.demo.stories.script import Script
from warehouses.declarations.services import approve
from warehouses.intake.listing import enter_packing_list


def ingots_came_uncounted_and_unweighed(cast: Cast) -> Script:
    """The list gives only labels, so the ingots' weight and the scale difference wait on the checklist."""
    yield 1
    declaration = declare(cast, "SN", Decimal(2))
    approve(cast.exchange, declaration)
    yield 0
    arrival = arrive(cast, declaration, declaration.quantity)
    typed = [{"number": f"示例-X{place}", "label_weight": Decimal(1), "slot": "SN-09"} for place in (1, 2)]
    enter_packing_list(cast.warehouse, arrival, typed=typed)


STORIES = (ingots_came_uncounted_and_unweighed,)
