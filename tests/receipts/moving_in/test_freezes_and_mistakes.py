import pytest
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.db import transaction

from receipts.freezes.models import Freeze
from receipts.moving_in.importing import import_warrants
from receipts.pledges.models import Pledge
from receipts.storage.holdings import holdings
from receipts.warrants.models import Warrant
from receipts.warrants.orders import orders_on
from rulebook.errors import Refusal
from tests.support.channels import Refused
from tests.support.freezes import unfreeze
from tests.support.warrants import standing
from tests.support.world import as_day
from warehouses.pieces.models import Piece


def bring(world, headings, *rows):
    lines = [f"仓单号,品种,交割库,持有人,签发日期,{headings}"]
    lines += [f"N{index},CU,DEPOT,C001,2026-01-05,{row}" for index, row in enumerate(rows)]
    return import_warrants(world.exchange, files=[ContentFile("\n".join(lines).encode(), "a.csv")]).data


def test_freezes_come_in_over_a_pledge_and_in_their_turns(world):
    headings = "质权人,质押合同号,冻结机关,冻结文号,轮候冻结"
    rows = (",,丙院,丙1,无", "B001,质1,甲院,甲1,乙院|乙1|2026-12-31|丙院|丙1|")
    assert bring(world, headings, *rows)["created"] == 2
    assert bring(world, headings, *rows)["unchanged"] == 2
    with pytest.raises(Refusal, match="other values for: claim"):
        bring(world, headings, rows[0], "B001,质1,,,")
    warrant = Warrant.objects.get(number="N1")
    assert (warrant.claim, Pledge.objects.get().reference) == ("pledge", "质1")
    assert [one["authority"] for one in orders_on(warrant)] == ["甲院", "乙院", "丙院"]
    unfreeze(world, Freeze.objects.get(reference="甲1"))
    assert standing(["N1"], "overlying_freeze") == [(Freeze.objects.get(reference="乙1").number,)]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("甲院,是", "each order in its turn"),
        (",乙院|1|", "needs the authority"),
        ("甲院,乙院|1|2026-01-01", "run out"),
    ],
)
def test_a_queue_that_cannot_be_read_is_refused(world, row, reason):
    with pytest.raises(Refusal, match=reason):
        bring(world, "冻结机关,轮候冻结", row)


def test_a_wrong_holder_is_corrected_and_a_wrong_warrant_struck_out(portal, world):
    bring(world, "件号,件重", "P0,25", "P1,25")
    world.go_to("05-13")
    with pytest.raises(Refused):
        portal.do("owner", "warrants/N0", "correct-holder", holder="C002", reason="示例")
    portal.do("exchange", "warrants/N0", "correct-holder", holder="C002", reason="示例")
    portal.do("exchange", "warrants/N1", "strike-out", reason="示例")
    assert standing(["N0", "N1"]) == [("C002", "live", ""), ("C001", "cancelled", "")]
    assert [piece.number for piece in Piece.objects.filter(in_stock=True)] == ["P0"]
    billed = holdings(Warrant.objects.all(), as_day("05-11"), as_day("05-20"))
    assert {one.payer_id for one in billed} == {world.owner2.party_id, world.warehouse.party_id}


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_the_export_carries_them_to_another_installation(world, tmp_path, extension):
    def as_they_stand():
        return [
            (one.claim, [(row["authority"], row["ends_on"]) for row in orders_on(one)])
            for one in Warrant.objects.order_by("number")
        ], sorted(Freeze.objects.values_list("reference", "state"))

    path = tmp_path / f"warrants.{extension}"
    with transaction.atomic():
        rows = ("B001,,甲院,甲1,乙院|乙1|2026-12-31|丙院||", ",是,丁院,丁1,", ",,戊院,戊1,己院|己1|")
        bring(world, "质权人,作为保证金,冻结机关,冻结文号,轮候冻结", *rows)
        before = as_they_stand()
        call_command("export", "warrants", output=path)
        transaction.set_rollback(True)
    import_warrants(world.exchange, files=[ContentFile(path.read_bytes(), path.name)])
    assert as_they_stand() == before
    assert [claim for claim, _orders in before[0]] == ["pledge", "margin", "freeze"]
