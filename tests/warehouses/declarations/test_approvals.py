from decimal import Decimal

import pytest

from exchange.participants.models import Participant
from portal.demo.cast import party_of
from tests.support.channels import Refused
from tests.support.inspecting import approved, arrive
from tests.support.steps import declare
from tests.support.warrants import stock
from tests.support.world import START
from warehouses.facilities.services import add_facility, set_capacity


def free(portal, product="BU"):
    (row,) = [
        row for row in portal.list("owner", "capacities", facility="DEPOT", product=product) if row["free"]
    ]
    return Decimal(row["free"]["value"])


def test_approvals_stop_at_the_free_capacity(world, portal):
    stock(world, "BU", 100)
    first, second = approved(portal, "BU", "18000"), declare(portal, quantity="1010")
    arrive(portal, first, "500")
    assert free(portal) == 1000
    with pytest.raises(Refused, match=r"1000 t of free capacity.*art\. 25"):
        portal.do("exchange", second, "approve")
    world.go_to("05-27", day_end=False)
    assert free(portal) == 18500
    portal.do("exchange", second, "approve")
    assert free(portal) == 17490


def test_a_coming_cut_in_capacity_counts(world, api):
    api.do("exchange", world.depot, "set-capacity", product="BU", effective_from="2026-05-28", approved=100)
    declaration = approved(api, "BU", "2000")
    with pytest.raises(Refused, match="free capacity"):
        api.do("exchange", declaration, "extend", through="2026-05-28", reason="示例")


def test_a_returned_declaration_is_corrected_with_its_deposit_and_deadline(world, portal):
    reserve, declaration = world.balance(world.member), declare(portal)
    portal.do("exchange", declaration, "return", reason="示例")
    world.go_to("05-18")
    with pytest.raises(Refused, match="quantity: Declare at least"):
        portal.do("member", declaration, "resubmit", quantity="1")
    portal.do("member", declaration, "resubmit", quantity="1500")
    shown = portal.read("member", declaration)
    assert (shown["state"], shown["decide_by"]["value"]) == ("submitted", "2026-05-21")
    assert reserve - world.balance(world.member) == 45000


def test_giving_up_an_approval_frees_the_room_and_forfeits_the_deposit(world, portal):
    declaration, used = approved(portal, "BU", "2000"), approved(portal, "BU", "100")
    portal.do("member", declaration, "give-up", reason="示例")
    assert (world.balance(world.warehouse), free(portal)) == (60000, 19900)
    arrive(portal, used, "50")
    with pytest.raises(Refused, match="Goods have come"):
        portal.do("member", used, "give-up", reason="示例")


def test_an_extension_must_come_while_the_approval_runs(world, portal):
    kept, lost = approved(portal, "BU", "100"), approved(portal, "BU", "100")
    with pytest.raises(Refused, match=r"through: .*after 2026-05-26"):
        portal.do("member", kept, "ask-extension", through="2026-05-26", reason="示例")
    for declaration in (kept, lost):
        portal.do("member", declaration, "ask-extension", through="2026-06-05", reason="示例")
    portal.do("exchange", kept, "extend", through="2026-06-03", reason="示例")
    portal.do("exchange", lost, "refuse-extension", reason="示例")
    world.go_to("05-27", day_end=False)
    with pytest.raises(Refused, match="Expired"):
        portal.do("exchange", lost, "extend", through="2026-06-03", reason="示例")
    assert arrive(portal, kept, "100").quantity == 100


def test_a_declaration_keeps_the_exchanges_terms_of_its_day(world, portal):
    portal.do("exchange", "declaration-terms", "new", product="CU", deposit_rate="12.5", approval_days=2)
    declaration = approved(portal, "CU", "100")
    portal.do("exchange", "declaration-terms", "new", product="CU", deposit_rate="99")
    world.go_to("05-14")
    assert (portal.read("member", declaration)["state"], world.balance(world.warehouse)) == ("expired", 1250)
    with pytest.raises(Refused, match=r"deposit_rate: .*30 CNY"):
        portal.do("exchange", "declaration-terms", "new", product="BU", deposit_rate="1")


def test_gold_goes_to_the_vault_that_the_exchange_names_and_to_no_natural_person(world, portal):
    vault = add_facility(
        world.exchange, operator=party_of(world.warehouse), code="V", name="示例金库", region="沪"
    )
    set_capacity(world.exchange, vault, product="AU", effective_from=START, approved=Decimal(3000))
    declaration = declare(portal, "AU", "3000")
    portal.do("exchange", declaration, "approve", facility="V")
    assert portal.read("owner", declaration)["facility"] == "V"
    Participant.objects.filter(code="C001").update(natural_person=True)
    with pytest.raises(Refused, match=r"owner: .*natural person.*art\. 23"):
        declare(portal, "AU", "3000")
