from decimal import Decimal

import pytest

from tests.receipts.changes.test_changes import change
from tests.support.channels import Refused
from tests.support.claims import CLAIMS
from tests.support.outbound import corrected
from tests.support.warrants import standing, stock
from tests.support.world import as_day
from tests.warehouses.cutting.test_piece_corrections import loose


def test_a_warrant_that_a_wrong_goods_date_turned_to_spot_is_live_again(world, portal, api):
    warrants = stock(world, "RB")
    slip = change(api, warrants, goods_date="2026-01-05")
    api.do("exchange", slip, "approve")
    asked = corrected(portal, slip, "amend", agreed_by=None, goods_date="2026-05-01")
    with pytest.raises(Refused):
        api.do("warehouse", asked, "agree")
    api.do("exchange", asked, "uphold", reason="示例")
    assert standing(warrants, "state", "valid_through") == [("live", as_day("07-30"))]


def test_the_owner_contests_a_slot_while_the_warrant_is_free(world, api):
    warrants = stock(world)
    moved = change(api, warrants, slot="SHED-1")
    corrected(api, moved, "amend", slot="A-01")
    assert standing(warrants, "slot") == [("A-01",)]
    CLAIMS["pledge"](world, warrants)
    with pytest.raises(Refused, match="already under a claim"):
        corrected(api, moved, "amend", slot="A-02")


def test_the_owner_contests_the_weight_of_a_loose_piece(world, portal, api):
    _declaration, piece = loose(world, api, "X,2.5,2.5,A-1")
    api.do("warehouse", piece, "correct", weight="2.05", second_weight="2.05", reason="示例")
    corrected(portal, piece, "contest-figures", agreed_by="exchange", weight="2.5", second_weight="2.5")
    piece.refresh_from_db()
    assert (piece.weight, piece.standing) == (Decimal("2.5"), "loose")
