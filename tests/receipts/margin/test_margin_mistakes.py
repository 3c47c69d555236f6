from portal.demo.cast import party_of
from receipts.margin import services
from tests.support.freezes import states
from tests.support.warrants import standing, stock

LODGED = ["lodged"], [("C001", "live", "margin")]


def test_each_slip_with_margin_is_undone(portal, world):
    lodgement = services.lodge(world.owner, warrants=(warrants := stock(world)))
    services.accept(world.exchange, lodgement)
    portal.do("exchange", lodgement, "correct-credit", credit="1000", reason="示例")
    assert portal.read("owner", lodgement)["credit"] == "1000.00"
    services.ask_for_release(world.owner, lodgement)
    portal.do("owner", lodgement, "drop-request")
    assert (states(lodgement), standing(warrants)) == LODGED
    services.release(world.exchange, lodgement)
    portal.do("exchange", lodgement, "reinstate", reason="示例")
    assert (states(lodgement), standing(warrants)) == LODGED
    services.dispose(world.exchange, lodgement, recipient=party_of(world.owner2), reason="示例")
    portal.do("exchange", lodgement, "hand-back", reason="示例")
    assert (states(lodgement), standing(warrants)) == LODGED
    assert any("was corrected" in text for text in world.notices(world.owner2))
