"""Pickups from the factory, their shipments, and corrections of those."""

from decimal import Decimal

from portal.demo.outbound import COLLECTOR
from portal.demo.shipments import particulars, trucks_of
from receipts.pickups import application as pickups
from receipts.pickups import attendance, blame, shipping, trucks
from receipts.pickups.models import Pickup
from receipts.shares import even_shares
from tests.simulation.moves.kit import FACTORY_GOODS, REASON, Attempt, claim, move_on, step
from toolkit import clock
from toolkit.clock import DAY


def a_plan(sim, warrants, first=None):
    first = first or sim.a_day(5, 12)
    return {
        **COLLECTOR,
        "method": "road",
        "site": sim.world.mill.sites.filter(product=warrants[0].product).first(),
        "plan": [{"day": first + n * DAY, "quantity": one.quantity} for n, one in enumerate(warrants)],
    }


def _load(sim, pickup, day):
    """Half a warrant, a whole one, or a little over or short."""
    share = Decimal(sim.random.choice(("0.5", "0.5", "1", "1", "1.005", "0.995")))
    return {"day": day, "quantity": pickup.book.warrant.quantity * share, **particulars(pickup, day)}


def a_past_day(sim, pickup):
    """Near the start of the plan, where it changes most."""
    return min((pickup.pickup_day or clock.today()) + sim.random.randint(0, 2) * DAY, clock.today())


def once_due(inputs):
    """Seldom tried before the pickup day."""

    def draw(sim, pickup):
        due = pickup.pickup_day and pickup.pickup_day <= clock.today()
        return inputs(sim, pickup) if due or sim.chance(0.1) else None

    return draw


def _shipped(sim, pickup, given):
    [new] = pickup.shipments.exclude(pk__in=sim.books.shipped).filter(state="logged")
    sim.books.shipped[new.pk] = given["quantity"]


def _trucks(sim, pickup):
    """The same goods, on two to four trucks."""
    load, count = _load(sim, pickup, sim.a_day(-1, 0)), sim.random.randint(2, 4)
    return {"trucks": trucks_of(even_shares(load.pop("quantity"), count)), **load}


def _shipped_by_truck(sim, pickup, given):
    new = pickup.shipments.exclude(pk__in=sim.books.shipped).filter(state="logged").order_by("pk")
    sim.books.shipped |= {one.pk: truck["quantity"] for one, truck in zip(new, given["trucks"], strict=True)}


claim(pickups.apply_for_pickup, 3, a_plan, products=FACTORY_GOODS)
step(pickups.confirm, 15, "facility")
step(pickups.withdraw, 1, "owner")
step(attendance.check_in, 4, "owner", once_due(lambda sim, case: None if case.arrived_on else {}))
step(attendance.terminate, 2, "owner", once_due(lambda sim, case: {} if case.arrived_on else None))
step(
    attendance.withdraw_termination,
    0.5,
    "owner",
    lambda sim, case: {} if case.termination_lodged_on else None,
)
step(
    blame.record_not_our_fault,
    1,
    "facility",
    once_due(lambda sim, case: {"day": a_past_day(sim, case), **REASON}),
    states=Pickup.RUNNING,
)
step(
    shipping.log_shipment,
    4,
    "facility",
    once_due(lambda sim, case: _load(sim, case, sim.a_day(-1, 0))),
    _shipped,
)
step(trucks.log_trucks, 2, "facility", once_due(_trucks), _shipped_by_truck)
step(
    shipping.log_missed_shipment,
    1.5,
    "exchange",
    once_due(lambda sim, case: _load(sim, case, a_past_day(sim, case)) | REASON),
    _shipped,
)


def _an_amender(sim):
    return sim.random.choice((sim.world.factory, sim.world.exchange))


@move_on(shipping.correct, 1.5)
def _correct(sim, shipment):
    given = _load(sim, shipment.pickup, sim.random.choice((shipment.day, a_past_day(sim, shipment.pickup))))
    return Attempt(
        _an_amender(sim),
        lambda actor: shipping.correct(actor, shipment, **given, **REASON),
        lambda result: sim.books.shipped.update({shipment.pk: given["quantity"]}),
    )


@move_on(shipping.void, 0.7)
def _void(sim, shipment):
    return Attempt(
        _an_amender(sim),
        lambda actor: shipping.void(actor, shipment, **REASON),
        lambda result: sim.books.shipped.pop(shipment.pk),
    )
