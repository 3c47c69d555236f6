"""Contract delivery: one or two sellers and buyers, who may be short, barred, or left with odd lots."""

from collections import Counter
from decimal import Decimal

from delivery.deliveries import committing, opening, prices, tendering
from delivery.deliveries.models import Delivery
from delivery.handover.models import Settlement
from exchange.calendar.current import calendar
from exchange.ledger.models import Charge
from exchange.participants.services import edit_participant
from portal.demo.cast import party_of
from portal.demo.stories.deliveries import open_from
from receipts.warrants.numbers import as_ranges
from rulebook.catalog import rulebook_for
from rulebook.contracts import nearest_contract
from tests.simulation.books import GOLD
from tests.simulation.moves.kit import (
    FACTORY_GOODS,
    WAREHOUSE_GOODS,
    Attempt,
    freed,
    keys,
    move,
    move_on,
    some_held,
    step,
    with_reason,
)
from tests.simulation.moves.sales import a_price, after_storage, sold
from toolkit import clock
from warehouses.suspensions.models import Suspension

RATES = {"delivery_default": Decimal("0.2"), "delivery_fine": Decimal("0.05")}


@move("deliveries/new", 1.5)
def _open(sim):
    """With the import of its positions, as one request. One at a time, mostly for the latest expiry."""
    if sim.now.cases(Delivery, ("open",)) or not (warrants := sim.some_warrants()):
        return None
    product, seller = warrants[0].product, sim.actors[warrants[0].holder_id]
    contract = nearest_contract(product, sim.a_day(-40, -25), calendar())
    buyer, third = sim.random.sample([one for one in sim.holders if one is not seller], 2)
    due = {seller: -len(warrants), third: sim.random.randint(-1, 1)}
    due[buyer] = -sum(due.values())
    book = rulebook_for(product, clock.today())
    size = int(book.warrant.quantity / book.contract.lot.quantity)
    held = {actor: count * size for actor, count in due.items()}
    if sim.chance(0.5):
        for actor in (seller, third):
            held[actor] -= (odd := sim.random.randrange(size))
            held[buyer] += odd
    lots = {party_of(actor).code: count for actor, count in held.items() if count}

    def then(delivery):
        sim.asked[delivery.number] = {"lots": {one.party_id: count for one, count in held.items() if count}}

    return Attempt(sim.world.exchange, lambda actor: open_from(actor, contract, lots), then)


@move_on(tendering.tender, 25, among=lambda row: row.side == "seller")
def _tender(sim, statement):
    room, delivery = statement.count - (statement.tendered or 0), statement.delivery
    if (not room or clock.today() > delivery.closes_on) and sim.chance(0.97):
        return None
    warrants = sim.some_warrants(products=(statement.product,), holder=statement.party_id, most=max(room, 1))
    if not warrants:
        return None
    attempt = Attempt(
        sim.actors[statement.party_id],
        lambda actor: tendering.tender(actor, statement, warrants=warrants),
        lambda result: sim.books.claims.setdefault(statement.number, set()).update(keys(warrants)),
    )
    return after_storage(sim, attempt, warrants, delivery.closes_on)


def _price(sim, delivery):
    if delivery.published_price and sim.chance(0.95):
        return None
    return {"price": a_price(sim, delivery.product), "notice": "示例"}


def _proposal(sim, delivery):
    ready = delivery.published_price and not delivery.proposals.filter(state="proposed").exists()
    return {} if ready or sim.chance(0.2) else None


def _committed(sim, proposal, given):
    """Who gets which warrant is the portal's choice, but it must be the one that staff reviewed."""
    delivery = Delivery.objects.get(pk=proposal.delivery_id)
    asked, sides = sim.asked[delivery.number], list(delivery.statements.all())
    price = asked.get("price", delivery.final_price.value)
    tendered = {key for side in sides for key in sim.books.claims.get(side.number, ())}
    moved, payments, made = Counter(), Counter(), []
    for sale in Settlement.objects.filter(subject_key=delivery.number):
        warrants = list(sale.warrants)
        assert keys(warrants) <= tendered, "delivery: a warrant went untendered, or twice"
        tendered -= keys(warrants)
        made.append((sale.buyer.code, as_ranges(warrant.number for warrant in warrants)))
        payment = sold(sim, delivery, keys(warrants), sale.buyer_id, price)
        for party in (sale.seller_id, sale.buyer_id):
            moved[party] += len(warrants)
            payments[party] += payment
    reviewed = [(sale["buyer"].split()[0], sale["warrants"]) for sale in proposal.outcome["sales"]]
    assert sorted(made) == sorted(reviewed), "delivery: it is not the allocation that was reviewed"
    stated = {side.party_id: (side.delivered, side.payment) for side in sides}
    assert stated == {party: (moved[party], payments[party]) for party in asked["lots"]}, (
        "delivery: statements"
    )
    _check_defaults(sim, delivery, price, moved)


def _check_defaults(sim, delivery, price, moved):
    """Each lot that is not delivered pays 20% or is paid it, or is fined 5% where both sides failed."""
    book, charged = delivery.book, {"paid": Counter(), "received": Counter()}
    size, value = book.warrant.quantity / book.contract.lot.quantity, price * book.contract.lot.quantity
    for charge in Charge.objects.filter(subject_key=delivery.number, kind__in=RATES):
        lots = round(charge.amount / (value * RATES[charge.kind]), 3)
        charged["paid"][charge.payer_id] += lots
        charged["received"][charge.payee_id] += lots
    days = delivery.last_trading_day.value, delivery.closes_on
    may_be_excused = Suspension.objects.filter(opened_on__range=days).exists()
    for party, lots in sim.asked[delivery.number]["lots"].items():
        left, paid = abs(lots) - moved[party] * size, charged["paid"][party]
        closed_out = abs(lots) if delivery.product in sim.books.barred.get(party, ()) else abs(lots) % size
        assert left >= paid >= closed_out, "default: a close-out went free, or more than was due moved"
        unsettled = left - paid - charged["received"][party]
        assert unsettled == 0 or (may_be_excused and unsettled > 0), "default: each lot is settled once"


@move("participants/edit", 0.5)
def _bar(sim):
    """A client turns out to be a natural person, or unable to handle invoices, which gold does not need."""
    party, sound = party_of(sim.world.owner2), bool(sim.books.barred)
    if not sound and sim.chance(0.6):
        return None
    person = not sound and sim.chance(0.6)
    terms = {"name": party.name, "member": party.member, "active": True}
    flags = {"natural_person": person, "handles_invoices": sound or person}
    products = {*FACTORY_GOODS, *WAREHOUSE_GOODS} - (set() if person else {GOLD})

    def then(result):
        sim.books.barred = {} if sound else {party.pk: products}

    return Attempt(sim.world.exchange, lambda actor: edit_participant(actor, party, **terms, **flags), then)


step(
    tendering.take_back,
    1,
    "party",
    lambda sim, statement: some_held(sim, statement) if statement.tendered else None,
    freed,
)
step(
    tendering.state_intention,
    1,
    "party",
    lambda sim, statement: {"first": sim.random.choice((sim.world.depot, sim.world.mill))},
    among=lambda row: row.side == "buyer",
)
step(
    prices.publish_price,
    10,
    "exchange",
    _price,
    lambda sim, case, given: sim.asked[case.number].update(given),
)
step(committing.propose, 6, "exchange", _proposal)
step(committing.commit, 8, "exchange", then=_committed)
step(opening.cancel, 0.3, "exchange", with_reason)
