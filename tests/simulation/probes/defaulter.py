"""A factory ships nothing, and records what suits it. An owner who follows its worklist is owed in full."""

from contextlib import suppress
from decimal import Decimal

from disputes.blame import services as contests
from disputes.blame.shipments import deny_shipments
from disputes.objections.models import Objection
from disputes.rulings import services as rulings
from exchange.corrections import services as corrections
from exchange.corrections.models import Correction
from exchange.deadlines.models import Deadline
from portal.demo.shipments import particulars
from receipts.pickups import attendance, blame, shipping
from receipts.pickups.models import Pickup
from rulebook.errors import Refusal
from tests.simulation.moves.kit import REASON
from tests.simulation.probes.kit import a_pickup, aside, fill_in, pass_days, publish_prices
from toolkit import clock
from toolkit.web.resources import action_url

PRICE = Decimal(3190)
REFUND_PERCENT = {"RB": 130, "WR": 130, "HC": 130, "AO": 120, "BU": 120}
DAYS_TO_SETTLE = 40


def a_factory_that_never_ships_owes_the_refund(sim):
    world, product = sim.world, sim.random.choice(sorted(REFUND_PERCENT))
    with aside(sim):
        pickup = a_pickup(sim, product, sim.random.randint(1, 2))
        world.go_to(pickup.pickup_day)
        window_end, story = pickup.window_end.value, []
        rulings_from = window_end + sim.random.randint(-8, 8) * clock.DAY
        while clock.today() <= window_end + DAYS_TO_SETTLE * clock.DAY:
            story += _follow_the_worklist(world.owner, pickup)
            if clock.today() <= window_end and sim.chance(0.7 if clock.today() == window_end else 0.25):
                story += _record_what_suits(sim, Pickup.objects.get(pk=pickup.pk))
            if clock.today() >= rulings_from:
                _rule_by_the_truth(world, pickup)
            if clock.today() > window_end and _is_over(pickup):
                break
            pass_days(sim, 1)
        pickup.refresh_from_db()
        publish_prices(sim, product, pickup.price_day or window_end, PRICE)
        owed = PRICE * pickup.quantity * REFUND_PERCENT[product] / 100
        assert world.charges(pickup) == {"termination_refund": owed}, (
            f"refund: {product} is {pickup.state} with {world.charges(pickup)}, not {owed}, after {story}"
        )


def _is_over(pickup):
    pickup.refresh_from_db()
    disputed = Objection.objects.filter(subject_key=pickup.number, state__in=Objection.OPEN).exists()
    logged = pickup.shipments.filter(state="logged").exists()
    excused = blame.excuses(pickup)
    return pickup.state == Pickup.State.TERMINATED and not (disputed or logged or excused)


def _the_truth(pickup):
    """The owner came on the pickup day, and got nothing."""
    logged = [one.number for one in pickup.shipments.filter(state="logged")]
    return {
        attendance.check_in: {},
        attendance.terminate: {},
        contests.contest_blame: {},
        contests.contest_attendance: {"came_on": pickup.pickup_day},
        deny_shipments: {"shipments": logged},
    }


def _follow_the_worklist(owner, pickup):
    pickup.refresh_from_db()
    for action, given in _the_truth(pickup).items():
        if Deadline.objects.filter(party=owner.party_id, action_url=action_url(action, pickup)).exists():
            with suppress(Refusal):  # A task stays listed while its denial awaits a decision.
                fill_in(action, owner, pickup, **given)
                yield f"{clock.today()} {action.name}"


def _record_what_suits(sim, pickup):
    day, factory = (
        sim.random.choice(list(pickup.plan.order_by("day").values_list("day", flat=True))),
        sim.world.factory,
    )
    quantity = pickup.book.warrant.quantity * Decimal(sim.random.choice(("0.5", "1")))
    lies = {
        "not our fault": lambda: blame.record_not_our_fault(factory, pickup, day=day, **REASON),
        "a load": lambda: shipping.log_shipment(
            factory, pickup, day=day, quantity=quantity, **particulars(pickup, day)
        ),
        "nobody came": lambda: contests.contest_attendance(factory, pickup, statement="示例"),
    }
    lie = sim.random.choice(("not our fault", *lies))
    with suppress(Refusal):
        lies[lie]()
        yield f"{clock.today()} {lie} ({day})"


def _rule_by_the_truth(world, pickup):
    for asked in Correction.objects.filter(subject_key=pickup.number, state__in=Correction.OPEN):
        corrections.uphold(world.exchange, asked, **REASON)
    for case in Objection.objects.filter(subject_key=pickup.number, state="filed").order_by("pk"):
        if case.claimant_id == pickup.owner_id:
            fill_in(rulings.uphold, world.exchange, case)
            fill_in(rulings.approve, world.exchange2, case)
        else:
            fill_in(rulings.dismiss, world.exchange, case)
