from portal.backup.saving import back_up
from portal.demo.seal_image import seal_image
from receipts.particulars.amending import affix
from tests.portal.backup.test_backup import migrated  # noqa: F401
from tests.support.processes import Program
from tests.support.warrants import stock
from warehouses.keeper_seals.services import set_seal


def test_a_restored_warrant_bears_its_seal(world, migrated, tmp_path):  # noqa: F811
    stock(world)
    seal = set_seal(world.warehouse, image=seal_image(100))
    affix(world.warehouse, seal)
    assert back_up(tmp_path / "saved.zip") == []
    program = Program(tmp_path / "restored")
    program.output("restore", tmp_path / "saved.zip")
    printed = program.output("shell", "-v0", "-c", "print(Warrant.objects.get().as_issued.seal.inline_image)")
    assert printed.strip() == seal.inline_image != ""
