from decimal import Decimal

from portal.demo.cast import Cast
from portal.demo.goods import arrive, declare, weight_of
from portal.demo.stories.script import Script
from warehouses.declarations.services import approve
from warehouses.intake.editing import add_row, correct_row
from warehouses.intake.listing import enter_packing_list


def typed_list_has_a_slip(cast: Cast) -> Script:
    """One slip has been corrected and a missed bundle added. A misplaced decimal point still waits."""
    yield 1
    declaration = declare(cast, "NI", weight_of("NI", 1))
    approve(cast.exchange, declaration)
    yield 0
    arrival = arrive(cast, declaration, declaration.quantity)
    weights = {"示例-N1": "1.505", "示例-N2": "1.055", "示例-N3": "15.05"}
    typed = [{"number": number, "label_weight": Decimal(weight)} for number, weight in weights.items()]
    enter_packing_list(cast.warehouse, arrival, typed=typed)
    correct_row(cast.warehouse, arrival, row=2, label_weight=Decimal("1.505"))
    add_row(cast.warehouse, arrival, number="示例-N4", label_weight=Decimal("1.505"))


STORIES = (typed_list_has_a_slip,)
