"""What the simulated users try. Each move draws its inputs, and says what success does to the books."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from exchange.calendar.services import add_closure
from exchange.ledger import charges, reserves
from exchange.market.prices import import_prices
from portal.demo import goods
from portal.demo.cast import party_of
from portal.demo.outbound import COLLECTOR
from portal.demo.shipments import particulars
from receipts.freezes import services as freezes
from receipts.issues import steps as issues
from receipts.issues.from_factory import apply_to_issue
from receipts.issues.from_warehouse import apply_for_warrants
from receipts.margin import services as margin
from receipts.outbound import application as outbounds
from receipts.outbound import release as gate
from receipts.pickups import application as pickups
from receipts.pickups import attendance, shipping
from receipts.pledges import services as pledges
from receipts.transfers import services as transfers
from rulebook.catalog import rulebook_for
from tests.support.steps import upload
from toolkit import clock
from toolkit.actors import Actor
from toolkit.clock import DAY
from warehouses.declarations.services import approve
from warehouses.intake.stocking import commit_list

FACTORY_GOODS, WAREHOUSE_GOODS = ("RB", "AO", "BU"), ("CU", "NI", "SN")
REASON = {"reason": "示例"}


@dataclass(frozen=True)
class Attempt:
    actor: Actor
    run: Callable[[Actor], object]
    then: Callable[[object], object] = lambda result: None


@dataclass(frozen=True)
class Move:
    name: str
    weight: float
    draw: Callable[..., Attempt | None]
    action: object = None
    """If it acts on a record, which `draw` is then given."""


MOVES = []


def move(name, weight):
    return lambda draw: MOVES.append(Move(name, weight, draw))


def step(action, weight, by, inputs=lambda sim, case: {}, then=lambda sim, case, given: None):
    """An action on a record. `by` is one of the cast, or the record's field that names the party."""

    def draw(sim, case):
        party = case.facility.operator_id if by == "facility" else getattr(case, f"{by}_id", None)
        given = inputs(sim, case)
        return Attempt(
            sim.actors[party] if party else getattr(sim.world, by),
            lambda actor: action(actor, case, **given),
            lambda result: then(sim, case, given),
        )

    MOVES.append(Move(f"{action.process.model.slug}/{action.name}", weight, draw, action))


def claim(action, weight, inputs, at=None, by=None):
    def draw(sim):
        if not (warrants := sim.some_warrants(at)):
            return None
        given = inputs(sim, warrants)

        def then(result):
            case = getattr(result, "subject", result)
            sim.books.claims[case.number] = {warrant.pk for warrant in warrants}
            sim.passwords[case.number] = getattr(result, "secret", None)

        actor = getattr(sim.world, by) if by else sim.actors[warrants[0].holder_id]
        return Attempt(actor, lambda actor: action(actor, warrants=warrants, **given), then)

    MOVES.append(Move(f"{action.process.model.slug}/{action.name}", weight, draw))


def with_reason(sim, case):
    return REASON


def order(sim, case):
    return {"reference": "示例", "document": upload()}


def hand_over(sim, case, party):
    sim.books.holders |= dict.fromkeys(sim.books.claims[case.number], party.pk)


@move("intake", 2)
def _intake(sim):
    """From the declaration to the application for warrants, as one request."""
    world, product, count = sim.world, sim.random.choice(WAREHOUSE_GOODS), sim.random.randint(1, 3)
    weight, owner = goods.weight_of(product, count), sim.an_owner()

    def run(actor):
        declaration = goods.declare(world, product, weight, owner=owner)
        approve(actor, declaration)
        arrival = goods.arrive(world, declaration, weight)
        goods.preview(world, arrival, count)
        commit_list(world.warehouse, arrival)
        goods.clear(world, arrival)
        return apply_for_warrants(world.warehouse, arrival, count=count)

    def then(issue):
        sim.books.in_stock += weight
        sim.applied[issue.number] = product, count, owner.party_id

    return Attempt(world.exchange, run, then)


@move("issues/new", 4)
def _issue(sim):
    product, count, owner = sim.random.choice(FACTORY_GOODS), sim.random.randint(1, 6), sim.an_owner()
    terms = {"facility": sim.world.mill, "product": product, "owner": party_of(owner), "count": count}
    return Attempt(
        sim.world.factory,
        partial(apply_to_issue, **terms, brand="东江"),
        lambda issue: sim.applied.update({issue.number: (product, count, owner.party_id)}),
    )


def _issued(sim, issue, given):
    product, count, owner = sim.applied[issue.number]
    sim.books.issued[product] += count * rulebook_for(product, clock.today()).warrant.quantity
    keys = sim.books.claims[issue.number] = set(issue.warrants.values_list("pk", flat=True))
    sim.books.holders |= dict.fromkeys(keys, owner)


def _declined(sim, issue, given):
    sim.books.declined |= sim.books.claims[issue.number]


step(issues.approve, 20, "exchange")
step(issues.issue_warrants, 20, "facility", then=_issued)
step(issues.accept, 20, "owner")
step(issues.decline, 1, "owner", with_reason, _declined)
step(issues.withdraw, 0.5, "facility")

claim(transfers.offer, 6, lambda sim, warrants: {"buyer": party_of(sim.an_owner())})
step(transfers.accept, 10, "buyer")
step(transfers.approve, 10, "facility")
step(transfers.release, 10, "owner", then=lambda sim, case, given: hand_over(sim, case, case.buyer))
step(transfers.decline, 0.5, "buyer", with_reason)
step(transfers.withdraw, 0.5, "owner")


def _part(sim, case):
    return {"warrants": list(case.held.order_by("pk")[: sim.random.randint(0, 1)])}


def _freed(sim, case, given):
    sim.books.claims[case.number] -= {warrant.pk for warrant in given["warrants"]}


claim(pledges.offer, 3, lambda sim, warrants: {"bank": party_of(sim.world.bank), "reference": "示例"})
step(pledges.accept, 8, "bank")
step(pledges.withdraw, 1, "owner")
step(pledges.release, 3, "bank", _part, _freed)

claim(margin.lodge, 1.5, lambda sim, warrants: {})
step(margin.accept, 6, "exchange", lambda sim, case: {"credit": Decimal(1000)})
step(margin.release, 3, "exchange", _part, _freed)

claim(
    freezes.freeze_warrants,
    2,
    lambda sim, warrants: order(sim, None) | {"authority": "示例法院", "ends_on": sim.a_day(-1, 20)},
    by="exchange",
)
step(freezes.unfreeze, 1, "exchange", order)
step(
    freezes.execute,
    1,
    "exchange",
    lambda sim, case: order(sim, case) | {"recipient": party_of(sim.an_owner())},
    lambda sim, case, given: hand_over(sim, case, given["recipient"]),
)


def _weighed(sim, outbound):
    return {"weight": sum(warrant.weight for warrant in outbound.warrants), "vehicles": "示例"}


def _left(sim, outbound, given):
    sim.books.in_stock -= given["weight"]


claim(outbounds.apply_for_outbound, 3, lambda sim, warrants: COLLECTOR, at="depot")
step(outbounds.approve, 10, "facility", lambda sim, case: {"small_lot_agreed": True})
step(
    outbounds.check_collector,
    10,
    "facility",
    lambda sim, case: {"password": sim.passwords[case.number], "collector_id": COLLECTOR["collector_id"]},
)
step(gate.release, 10, "facility", _weighed, _left)
step(gate.countersign, 5, "owner")
step(outbounds.withdraw, 0.5, "owner")


def _plan(sim, warrants):
    first = sim.a_day(5, 12)
    return {
        **COLLECTOR,
        "method": "road",
        "site": sim.world.mill.sites.filter(product=warrants[0].product).first(),
        "plan": [{"day": first + n * DAY, "quantity": one.quantity} for n, one in enumerate(warrants)],
    }


def _load(sim, pickup):
    day, warrant = sim.a_day(-1, 0), pickup.book.warrant.quantity
    return {"day": day, "quantity": warrant * sim.random.choice((1, 2, 2)) / 2, **particulars(pickup, day)}


def _shipped(sim, pickup, given):
    sim.books.shipped += given["quantity"]


claim(pickups.apply_for_pickup, 5, _plan, at="mill")
step(pickups.confirm, 15, "facility")
step(pickups.withdraw, 1, "owner")
step(attendance.check_in, 4, "owner")
step(attendance.terminate, 1.5, "owner")
step(shipping.log_shipment, 8, "facility", _load, _shipped)


def _payment(sim, charge):
    return {
        "amount": sim.random.choice((abs(charge.outstanding) or Decimal(1), Decimal("0.01"), Decimal(999)))
    }


step(charges.record_payment, 4, "exchange", _payment)
step(charges.record_repayment, 4, "exchange", _payment)


def _funds(action, sim):
    terms = {"participant": party_of(sim.an_owner()), "amount": Decimal(sim.random.randint(1, 10**6)) / 100}
    return Attempt(sim.world.exchange, partial(action, **terms, reference="示例"))


move("accounts/pay-in", 1.5)(partial(_funds, reserves.pay_in))
move("accounts/pay-out", 1.5)(partial(_funds, reserves.pay_out))


@move("prices/import", 3)
def _prices(sim):
    """Often for the day that a terminated pickup is priced on, so that refunds are raised and corrected."""
    priced = pickups.pickups.model.objects.exclude(price_day=None).order_by("pk")
    day = sim.random.choice([*priced.values_list("price_day", flat=True), sim.a_day(-3, 1)])
    months = dict.fromkeys(f"{day + ahead * DAY:%y%m}" for ahead in (0, 28, 56))
    rows = [
        f"{day},{product.lower()}{month},{sim.random.randint(300, 400) * 10}"
        for product in FACTORY_GOODS
        for month in months
    ]
    file = upload("prices.csv", "\n".join(["date,contract,settlement", *rows]).encode())
    return Attempt(sim.world.exchange, partial(import_prices, files=[file]))


@move("closures/new", 1)
def _closure(sim):
    return Attempt(sim.world.exchange, partial(add_closure, day=sim.a_day(-2, 20), **REASON))
