from decimal import Decimal

from exchange.ledger.models import Charge
from tests.support.articles import shows_each
from tests.support.supervision import reported, ruled
from tests.support.warrants import standing, stock


@shows_each("article", {"FU 38": 38, "BU 34": 34})
def test_the_warehouse_answers_for_what_is_lost_or_spoiled_in_its_tanks(world, product, article):
    *leaked, fouled = warrants = stock(world, product, 3)
    case = reported(world, warrants)
    ruled(world, case, 30_000, short=leaked, weight_lost=Decimal(5), spoiled=[fouled])
    left = Decimal("7.5")
    assert standing(warrants, "state", "weight") == [("spot", left), ("spot", left), ("spot", 10)]
    award = Charge.objects.get(subject_key=case.key)
    assert (award.payer.role, award.payee.role, award.amount) == ("warehouse", "owner", 30_000)
    assert award.working.citation.articles == (article,)
