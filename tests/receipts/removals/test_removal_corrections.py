from decimal import Decimal

import pytest

from tests.receipts.removals.test_removals import fees, in_stock, load, set_tariffs
from tests.support.channels import Refused
from tests.support.outbound import corrected
from tests.support.steps import key_of
from tests.support.world import as_day
from tests.support.yard import check_collector, loose, remove
from warehouses.pieces.models import Piece


def test_the_owner_contests_a_loads_pieces_its_day_and_its_having_left(world, portal, api):
    set_tariffs(api)
    loose(world, 2)
    path = check_collector(api, world, remove(api, take="all"))
    world.go_to("05-13")
    truck = load(api, path, rest=True)
    with pytest.raises(Refused, match="Nothing would be left"):
        corrected(api, truck, "amend", remove=["L1", "L2"])
    corrected(portal, truck, "amend", remove=["L2"], day="2026-05-12")
    assert (api.read("owner", path)["state"], in_stock()) == ("applied", {"L2": key_of(path)})
    assert fees(path) == {"inbound_fee": Decimal("25.03"), "outbound_fee": Decimal("50.08")}
    assert Piece.objects.get(number="L1").left_on == as_day("05-12")
    with pytest.raises(Refused, match="has settled this load"):
        api.do("warehouse", truck, "void", reason="示例")
    corrected(api, truck, "amend", "warehouse", "owner", add=["L2"])
    assert (api.read("owner", path)["state"], api.read("owner", truck)["weight"]) == ("completed", "5")
    corrected(portal, truck, "strike-out", agreed_by="exchange")
    assert (len(in_stock()), any(fees(path).values())) == (2, False)


def test_the_exchange_loads_for_a_silent_warehouse_which_pays_the_storage_back(world, portal, api):
    api.do(
        "exchange", "tariffs", "new", product="CU", kind="loose_storage", rate=2, effective_from="2026-05-11"
    )
    loose(world, 2)
    path = check_collector(api, world, remove(api, take="all"))
    with pytest.raises(Refused):
        api.do("exchange", path, "load", vehicle="A", rest=True)
    world.go_to("05-26")
    api.do("exchange", path, "load", vehicle="A", rest=True)
    world.go_to("05-28")
    corrected(portal, path, "refund-storage", first="2026-05-17", last="2026-05-28")
    assert world.charges(key_of(path)) == {"storage_for_delay": 100}
