"""A slip and its correction leave the same title and balances as no slip.

Each story sets its scene, and returns two futures. The wrong one returns the step that puts it right.
"""

from collections import Counter
from decimal import Decimal

from disputes.blame.shipments import contest_shipment
from exchange.calendar.current import calendar
from exchange.corrections import services as corrections
from exchange.corrections.models import Correction
from exchange.ledger.charges import record_payment
from exchange.ledger.models import Account, Charge, Entry
from exchange.ledger.reserves import pay_in
from exchange.ledger_corrections.payments import correct_payment
from exchange.ledger_corrections.reserves import correct_entry
from portal.demo import outbound as yard
from portal.demo.cast import BRAND, party_of
from portal.demo.shipments import particulars
from portal.verification import differences
from receipts.freezes.corrections import void
from receipts.issues import steps as issues
from receipts.issues.from_factory import apply_to_issue
from receipts.issues.recalling import recall
from receipts.outbound.release import release
from receipts.outbound.reweighing import correct_weight
from receipts.pickups import attendance, blame, shipping
from receipts.pickups.models import Pickup
from receipts.warrants.models import Warrant
from rulebook.dates import add_months
from tests.simulation.moves.kit import REASON
from tests.simulation.probes.kit import a_pickup, aside, pass_days, publish_prices, with_cover
from tests.support.freezes import freeze, unfreeze
from tests.support.warrants import stock
from toolkit import clock
from warehouses.pieces.models import Piece

SLIPS = {}
NOTICED_WITHIN, SILENT_FOR = 3, 12
PAST_THE_NEXT_BILL = 35


def slip(story):
    SLIPS[story.__name__] = story
    return story


def a_corrected_slip_leaves_no_trace(sim, name):
    with aside(sim):
        right, wrong, *longer = SLIPS[name](sim)
        delay, answer = (
            sim.random.randint(0, NOTICED_WITHIN),
            sim.random.choice((_agree, _contest, _say_nothing)),
        )
        end = clock.today() + max([delay + SILENT_FOR * (answer is _say_nothing), *longer]) * clock.DAY
        with aside(sim):
            right()
            expected = _outcome(sim, end)
        put_right = wrong()
        pass_days(sim, delay)
        asked = getattr(put_right(), "subject", None)
        if isinstance(asked, Correction) and asked.state in Correction.OPEN:
            answer(sim, asked)
        found = _outcome(sim, end)
        unlike = {key: (expected.get(key), found.get(key)) for key in {*expected, *found}}
        assert found == expected, (
            f"slip: {name} left {[one for one in unlike.items() if len(set(one[1])) > 1]}"
        )
        assert differences() == [], f"slip: {name} fails verify"


def _outcome(sim, end):
    sim.world.go_to(end)
    unpriced = Pickup.objects.exclude(awaited_price="").values_list("awaited_price", "price_day")
    for contract, day in sorted(set(unpriced)):
        sim.world.publish_price(contract, day, 3500)
    standing = Warrant.objects.exclude(state="cancelled").values_list("holder", "product", "state", "claim")
    balances = Counter()
    for code, balance in Account.objects.values_list("code", "balance"):
        # A bill that is out is put right by a credit, so debts count net.
        balances[code.replace(".receivable", ".payable")] += balance
    balances = {code: balance for code, balance in balances.items() if balance}
    stock = sum(Piece.objects.filter(in_stock=True).values_list("weight", flat=True))
    return dict(Counter(standing)) | balances | {"stock": stock}


def _agree(sim, asked):
    if not asked.respondent_id:
        return corrections.uphold(sim.world.exchange, asked, **REASON)
    return corrections.agree(sim.actors[asked.respondent_id], asked)


def _contest(sim, asked):
    if asked.respondent_id:
        corrections.contest(sim.actors[asked.respondent_id], asked, **REASON)
    corrections.uphold(sim.world.exchange, asked, **REASON)


def _say_nothing(sim, asked):
    pass_days(sim, SILENT_FOR)
    corrections.uphold(sim.world.exchange, asked, **REASON)


def _nothing():
    pass


def _price_the_last_day(sim, product):
    publish_prices(sim, product, calendar().add_trading_days(clock.today(), -1), 3500)


def _bitumen_at_the_scale(sim):
    _price_the_last_day(sim, "BU")
    return yard.to_the_gate(sim.world, stock(sim.world, "BU", 10), sim.world.owner)


@slip
def an_outbound_is_mistyped(sim):
    world, outbound = sim.world, _bitumen_at_the_scale(sim)
    weight, typed = Decimal("100.2"), Decimal(sim.random.choice(("102", "98.2")))

    def wrong():
        release(world.warehouse, outbound, weight=typed, temperature=140)
        return lambda: correct_weight(
            sim.random.choice((world.owner, world.warehouse)), outbound, weight=weight, **REASON
        )

    return lambda: release(world.warehouse, outbound, weight=weight, temperature=140), wrong


@slip
def a_charge_is_marked_paid(sim):
    outbound = _bitumen_at_the_scale(sim)
    release(sim.world.warehouse, outbound, weight=102, temperature=140)
    charge = Charge.objects.filter(kind="over_short").latest("pk")

    def wrong():
        record_payment(sim.world.warehouse, charge, amount=charge.outstanding)
        return lambda: correct_payment(sim.world.warehouse, charge, paid=Decimal(0), **REASON)

    return _nothing, wrong


@slip
def a_price_is_mistyped(sim):
    outbound = _bitumen_at_the_scale(sim)
    day = calendar().add_trading_days(clock.today(), -1)

    def weigh():
        release(sim.world.warehouse, outbound, weight=102, temperature=140)

    def wrong():
        publish_prices(sim, "BU", day, 3800)
        weigh()
        return lambda: publish_prices(sim, "BU", day, 3500)

    return weigh, wrong


@slip
def money_goes_to_the_wrong_reserve(sim):
    world, amount = sim.world, Decimal(500_000)
    meant = party_of(sim.trader)

    def wrong():
        pay_in(world.exchange, participant=party_of(world.member), amount=amount * 10, reference="示例")
        entry = Entry.objects.latest("pk")
        return lambda: correct_entry(world.exchange, entry, amount=amount, participant=meant, **REASON)

    return lambda: pay_in(world.exchange, participant=meant, amount=amount, reference="示例"), wrong


@slip
def warrants_go_to_a_stranger(sim):
    world = sim.world
    with_cover(sim)

    def wrong():
        issue = apply_to_issue(
            world.factory,
            facility=world.mill,
            product="RB",
            owner=party_of(world.owner2),
            count=2,
            brand=BRAND,
        )
        issues.approve(world.exchange, issue)
        issues.issue_warrants(world.factory, issue)
        return lambda: recall(world.factory, issue, **REASON)

    return _nothing, wrong, PAST_THE_NEXT_BILL


def _a_day_late(sim):
    """A pickup whose owner came on its day and got nothing, on the day after."""
    pickup = a_pickup(sim, sim.random.choice(("RB", "AO")), 1)
    sim.world.go_to(pickup.pickup_day)
    attendance.check_in(sim.world.owner, pickup)
    pass_days(sim, 1)
    return pickup


def _ship(sim, pickup, day):
    shipping.log_shipment(
        sim.world.factory, pickup, day=day, quantity=pickup.quantity, **particulars(pickup, day)
    )


@slip
def a_shipment_is_dated_back(sim):
    pickup, today = _a_day_late(sim), clock.today()

    def wrong():
        _ship(sim, pickup, pickup.pickup_day)
        return lambda: contest_shipment(sim.world.owner, pickup.shipments.get(), day=today, **REASON)

    return lambda: _ship(sim, pickup, today), wrong, PAST_THE_NEXT_BILL


@slip
def the_owner_is_blamed(sim):
    pickup, factory = _a_day_late(sim), sim.world.factory

    def wrong():
        blame.record_not_our_fault(factory, pickup, day=pickup.pickup_day, **REASON)
        _ship(sim, pickup, clock.today())
        return lambda: blame.take_back_excuse(factory, pickup, day=pickup.pickup_day, **REASON)

    return lambda: _ship(sim, pickup, clock.today()), wrong


@slip
def a_pickup_is_frozen(sim):
    """With a termination lodged, and nothing ever shipped."""
    world, pickup = sim.world, a_pickup(sim, sim.random.choice(("RB", "AO")), 1)
    world.go_to(pickup.pickup_day)
    attendance.check_in(world.owner, pickup)
    attendance.terminate(world.owner, pickup)
    pass_days(sim, sim.random.choice((1, (pickup.window_end.value - clock.today()).days)))
    recorder, lifted = sim.random.choice((world.exchange, world.factory)), sim.chance(0.5)

    def wrong():
        case = freeze(world, list(Warrant.objects.filter(claim_key=pickup.key)), by=recorder)
        if lifted:
            unfreeze(world, case)
        return lambda: void(world.owner, case, **REASON)

    # The frozen days put the termination off, and storage billed meanwhile is credited on the bill after it.
    latest = pickup.window_end.value + (NOTICED_WITHIN + SILENT_FOR + 1) * clock.DAY
    return _nothing, wrong, (add_months(latest.replace(day=2), 1) - clock.today()).days
