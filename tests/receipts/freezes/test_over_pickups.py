"""300 t of AO, agreed for 1 June. The window ends on 16 June."""

from decimal import Decimal

import pytest

from disputes.blame.services import contest_blame
from disputes.blame.shipments import deny_shipments
from exchange.corrections.services import uphold
from exchange.ledger.models import Charge
from portal.demo.shipments import particulars
from portal.verification import differences
from receipts.freezes.corrections import void
from receipts.pickups.models import Pickup
from receipts.warrants.models import Warrant
from tests.support.channels import Refused
from tests.support.freezes import freeze, unfreeze
from tests.support.pickups import last_day_of, rule_for, tasks
from tests.support.steps import apply_for_pickup, factory_warrants, key_of, log_shipment, plan_rows
from tests.support.world import as_day

REFUND = {"termination_refund": Decimal(300 * 3000) * Decimal("1.2")}
COMPENSATION = {"compensation": Decimal(15_000)}


class Story:
    def __init__(self, api, world, confirmed=True):
        self.api, self.world = api, world
        self.path = apply_for_pickup(api, factory_warrants(api, "AO", 1, "owner"), {"06-01": 300}, "owner")
        self.warrants = list(Warrant.objects.filter(claim_key=key_of(self.path)))
        if confirmed:
            api.do("factory", self.path, "confirm")

    @property
    def pickup(self):
        return Pickup.objects.get(number=key_of(self.path))

    def on(self, day, *steps):
        self.world.go_to(day)
        for step in steps:
            self.api.do("owner", self.path, step)
        return self

    def lodged(self):
        return self.on("06-01", "check-in", "terminate")

    def freeze(self, by="factory", through=None, lifted=False):
        case = freeze(self.world, self.warrants, through, getattr(self.world, by))
        if lifted:
            unfreeze(self.world, case)
        return case

    def void(self, *cases):
        for case in cases:
            void(self.world.exchange, case, reason="示例")

    def ship(self, day, quantity=300):
        log_shipment(self.api, self.path, day, quantity)

    def correct(self, load, day, quantity):
        given = particulars(self.pickup, as_day(day)) | {"day": as_day(day), "quantity": quantity}
        self.api.do("factory", load, "correct", reason="示例", **given)

    def outcome(self):
        if (pickup := self.pickup).awaited_price:
            self.world.publish_price(pickup.awaited_price, pickup.price_day, 3000)
        assert differences() == []
        owed = {}
        for charge in Charge.objects.filter(subject_key=pickup.key, amount__gt=0):
            owed[charge.kind] = owed.get(charge.kind, 0) + charge.amount
        return pickup.state, owed

    def told(self, words):
        return [text for text in self.world.notices(self.world.owner) if words in text]


@pytest.fixture
def story(api, world):
    return Story(api, world)


def test_an_owner_barred_from_coming_does_not_lapse_and_can_still_terminate(story):
    case = story.on("05-29").freeze()
    story.on("06-17").void(case)
    assert story.outcome() == ("stalled", {})
    assert last_day_of(story.world.owner, story.pickup, "Lodge termination") == as_day("06-23")
    assert story.told("The freeze has ended") == story.told("Come for the") == []
    assert story.on("06-18", "terminate").outcome() == ("terminated", REFUND)


def test_an_owner_barred_on_its_day_pays_no_late_fee(story):
    case = story.on("06-01").freeze()
    story.on("06-04").void(case)
    story.ship("06-04")
    assert story.outcome() == ("completed", COMPENSATION)


def test_a_termination_lodged_under_the_later_plan_is_kept(story):
    case = story.on("06-01", "check-in").on("06-10").freeze(lifted=True)
    story.on(story.pickup.pickup_day, "check-in", "terminate").on("06-25").void(case)
    assert story.outcome() == ("terminated", REFUND)
    assert story.pickup.price_day == as_day("06-16")


@pytest.mark.parametrize("lifted", [False, True])
@pytest.mark.parametrize("order", [1, -1])
def test_the_order_of_striking_out_does_not_matter(story, lifted, order):
    story.lodged().on("06-16")
    cases = [story.freeze(lifted=lifted), story.freeze(lifted=lifted)]
    story.on("06-17").void(*cases[::order])
    assert story.outcome() == ("terminated", REFUND)


def test_a_false_load_does_not_hide_the_pickup_from_the_striking_out(story, world):
    case = story.lodged().on("06-16").freeze(lifted=True)
    story.ship("06-16")
    story.on("06-17").void(case)
    assert story.outcome() == ("completed", COMPENSATION)
    asked = deny_shipments(
        world.owner, story.pickup, shipments=list(story.pickup.shipments.all()), reason="示例"
    )
    uphold(world.exchange, asked.subject, reason="示例")
    assert story.outcome() == ("terminated", REFUND)


def test_the_charges_of_the_later_plan_go_with_it(story):
    case = story.lodged().on("06-10").freeze(lifted=True)
    assert story.on("07-10").outcome()[0] == "lapsed"
    story.void(case)
    assert story.outcome() == ("terminated", REFUND)


def test_a_plan_that_both_sides_agreed_meanwhile_stands(story, api):
    case = story.on("06-01", "check-in").on("06-03").freeze(lifted=True)
    proposal = api.do("owner", story.path, "propose-plan", plan=plan_rows({"06-25": 300}), terms="示例")
    api.do("factory", proposal, "consent")
    story.void(case)
    assert (story.pickup.pickup_day, story.outcome()) == (as_day("06-25"), ("confirmed", {}))


def test_a_plan_proposed_meanwhile_cannot_end_the_restored_termination(story, api):
    case = story.lodged().on("06-03").freeze(lifted=True)
    proposal = api.do("owner", story.path, "propose-plan", plan=plan_rows({"06-25": 300}), terms="示例")
    story.void(case)
    assert api.read("factory", proposal)["state"] == "lapsed"


def test_goods_that_left_after_the_restored_window_are_compensated(story):
    case = story.lodged().on("06-16").freeze(lifted=True)
    story.on("06-17").ship("06-17")
    story.void(case)
    assert story.outcome() == ("completed", COMPENSATION)


def test_a_real_order_behind_a_void_one_counts_from_its_own_day(story):
    false = story.lodged().on("06-15").freeze()
    story.on("06-18").freeze("exchange", "06-24")
    story.void(false)
    assert [one.state for one in Warrant.objects.filter(pk=story.warrants[0].pk)] == ["live"]
    assert story.on("06-25").outcome() == ("terminated", REFUND)


def test_a_real_order_stops_the_plan_that_is_restored(story):
    false = story.lodged().on("06-05").freeze(lifted=True)
    story.on("06-08").freeze("exchange", "06-30")
    story.void(false)
    assert story.on("07-01").outcome() == ("confirmed", COMPENSATION)
    assert as_day("07-01") < story.pickup.pickup_day < as_day("07-20")


def test_a_void_freeze_does_not_put_off_the_plan_after_a_real_one(story):
    story.on("06-01").freeze("exchange", "06-02")
    false = story.freeze()
    story.on("07-10").void(false)
    assert story.on("07-10", "terminate").outcome() == ("terminated", REFUND)


@pytest.mark.parametrize("ships", [False, True])
def test_the_days_of_the_exchanges_slip_are_given_back(story, ships):
    case = story.lodged().on("06-15").freeze("exchange")
    story.on("06-16").void(case)
    assert story.on("06-18").outcome() == ("confirmed", {})
    if ships:
        story.ship("06-18")
    assert story.on("06-19").outcome() == (("completed", COMPENSATION) if ships else ("terminated", REFUND))
    assert story.pickup.price_day == (None if ships else as_day("06-16"))


@pytest.mark.parametrize("steps", [(), ("check-in",)])
def test_the_exchanges_slip_on_the_pickup_day_makes_nobody_late(story, steps):
    case = story.on("06-01", *steps).freeze("exchange")
    story.on("06-04").void(case)
    day = story.pickup.pickup_day
    story.on(day).ship(day)
    assert (day > as_day("06-04"), story.outcome()) == (True, ("completed", {}))


def test_a_factory_gets_no_more_time_to_answer(api, world):
    story = Story(api, world, confirmed=False)
    before, case = tasks(world.factory, story.pickup), story.freeze()
    story.on("05-25").void(case)
    assert tasks(world.factory, story.pickup) == before


def test_what_was_late_before_a_real_freeze_keeps_its_compensation(story, api, world):
    story.lodged().on("06-13").freeze("exchange", "06-13")
    assert story.told("falls with the plan: 300 t")
    assert "The pickup is frozen" in api.read("owner", story.path)["at_stake"]
    pickup = story.on("06-15").pickup
    assert last_day_of(world.owner, pickup, "Lodge termination again") == pickup.window_end.value
    story.on(pickup.pickup_day).ship(pickup.pickup_day)
    assert story.outcome() == ("completed", COMPENSATION)


def test_a_ruling_is_made_while_frozen_and_takes_effect_afterwards(story, api, world):
    story.lodged().on("06-16")
    api.do("factory", story.path, "not-our-fault", day="2026-06-01", reason="示例")
    dispute = contest_blame(world.owner, story.on("06-17").pickup, days=["2026-06-01"], statement="示例")
    story.freeze(through="06-20")
    rule_for(world, dispute)
    assert story.outcome()[0] == "confirmed"
    assert story.told("waits until the freeze ends")
    assert story.on("06-21").outcome() == ("terminated", REFUND)


def test_a_load_is_corrected_while_frozen_but_never_dated_inside(story, api, world):
    story.on("06-01", "check-in").ship("06-01", 30)
    case, load = story.on("06-02").freeze("exchange"), story.pickup.shipments.get()
    story.on("06-05")
    with pytest.raises(Refused, match="No goods could leave on 2026-06-03"):
        story.correct(load, "06-03", 30)
    unfreeze(world, case)
    with pytest.raises(Refused, match="No goods could leave on 2026-06-04"):
        story.ship("06-04", 270)
    story.freeze("exchange", "06-08")
    story.correct(load, "06-01", 300)
    assert (story.outcome()[0], Warrant.objects.get(pk=story.warrants[0].pk).state) == ("confirmed", "live")
    assert any("under frozen warrants" in text for text in world.notices(world.exchange))
    assert story.on("06-09").outcome() == ("completed", {})
