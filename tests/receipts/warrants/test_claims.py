"""What holds for every kind of claim."""

import pytest

from portal.demo.cast import party_of
from portal.verification import differences
from receipts.changes.services import apply_for_change
from receipts.margin.services import lodge
from receipts.outbound.application import apply_for_outbound
from receipts.pledges import services as pledges
from receipts.transfers import services as transfers
from receipts.transfers.models import Transfer
from receipts.warrants.models import Movement, Warrant
from rulebook.errors import Refusal
from tests.support.channels import Refused
from tests.support.claims import CLAIMS
from tests.support.warrants import stock
from toolkit.actors import NotAllowed
from warehouses.pieces.models import Piece


def test_a_warrant_under_one_claim_refuses_every_other_but_a_freeze(world):
    for first, take in CLAIMS.items():
        free, held = stock(world, "AO", 2, facility=world.mill)
        case, lines = take(world, [held]), Movement.objects.count()
        for second in (take for name, take in CLAIMS.items() if name != "freeze"):
            with pytest.raises(Refusal, match=f"{held}: already under a claim.*{case}"):
                second(world, [free, held])
        assert Movement.objects.count() == lines
        assert list(Warrant.objects.filter(claim=first)) == [held]


def test_outbound_and_the_other_claims_refuse_each_other(world):
    def outbound(world, some):
        collector = {"method": "owner", "collector": "甲", "collector_id": "000000", "phone": "1"}
        return apply_for_outbound(world.owner, warrants=some, **collector)

    def change(world, some):
        return apply_for_change(world.warehouse, warrants=some, grade="X", reason="typo")

    for other in (change, outbound, *(CLAIMS[name] for name in ("transfer", "pledge", "margin"))):
        for first, second in ((outbound, other), (other, outbound)):
            first(world, warrants := stock(world))
            with pytest.raises(Refusal, match="already under a claim"):
                second(world, warrants)


def test_a_warrants_history_hides_earlier_holders_from_later_ones(world, api):
    [warrant] = stock(world)
    transfer = CLAIMS["transfer"](world, [warrant])
    transfers.accept(world.owner2, transfer)
    transfers.approve(world.warehouse, transfer)
    transfers.release(world.owner, transfer)
    pledges.offer(world.owner2, warrants=[warrant], bank=party_of(world.bank), reference="1")
    lines = {
        user: api.read(user, warrant)["timeline"] for user in ("bank", "owner2", "warehouse", "exchange")
    }
    assert [len(seen) for seen in lines.values()] == [1, 2, 4, 4]
    assert party_of(world.owner).name not in str([lines["bank"], lines["owner2"]])


def test_spot_goods_take_no_new_claim_but_a_freeze(world):
    spot = stock(world, "AO", facility=world.mill, state="spot")
    for name in CLAIMS.keys() - {"freeze"}:
        with pytest.raises(Refusal, match="Turned to spot"):
            CLAIMS[name](world, spot)
    assert CLAIMS["freeze"](world, spot).held.count() == 1


def test_a_case_is_over_one_lot_of_the_actors_own(world):
    for other in (
        stock(world, "AL"),
        stock(world, "RB", holder=world.owner2),
        stock(world, "RB", facility=world.mill),
    ):
        with pytest.raises(Refusal, match="one holder and one product"):
            lodge(world.member, warrants=stock(world, "RB") + other)
    with pytest.raises(NotAllowed):
        lodge(world.owner2, warrants=stock(world))
    with pytest.raises(NotAllowed):
        apply_for_change(world.factory, warrants=stock(world), slot="B", reason="not mine")


def test_a_claimant_sees_the_warrants_only_while_the_claim_lasts(world, api):
    offered, pledged, _other = stock(world, count=3)
    transfer, pledge = CLAIMS["transfer"](world, [offered]), CLAIMS["pledge"](world, [pledged])

    def seen(user):
        return [row["number"] for row in api.list(user, "warrants")]

    assert (seen("owner2"), seen("bank"), seen("factory")) == ([offered.number], [pledged.number], [])
    assert len(seen("member")) == len(seen("warehouse")) == 3
    with pytest.raises(Refused, match="Only the holder"):
        api.do("bank", "transfers", "new", warrants=[pledged.number], buyer="C002")
    transfers.withdraw(world.owner, transfer)
    pledges.withdraw(world.owner, pledge)
    assert seen("owner2") == seen("bank") == []


def test_verify_finds_a_claim_and_its_case_at_odds(world):
    [warrant] = stock(world)
    transfer = CLAIMS["transfer"](world, [warrant])
    rows = Transfer.objects.all()
    rows.update(state="withdrawn")
    assert f"claimed under {transfer}" in str(*differences())
    rows.update(state="offered")
    transfers.withdraw(world.owner, transfer)
    rows.update(state="offered")
    assert "holds no warrant" in str(*differences())
    rows.update(state="withdrawn")


def test_verify_finds_pieces_and_their_warrant_at_odds(world):
    stock(world, pieces=1)
    Piece.objects.update(weight=24)
    assert "do not add up" in str(*differences())
    Piece.objects.update(weight=25, in_stock=False)
    assert "does not stand as" in str(*differences())
    Piece.objects.update(in_stock=True)
