"""Contract delivery: one or two sellers and buyers, who may be short of warrants or of money."""

from collections import Counter

from delivery.deliveries import committing, opening, prices, tendering
from delivery.deliveries.models import Delivery
from delivery.handover.models import Settlement
from exchange.calendar.current import calendar
from portal.demo.cast import party_of
from portal.demo.stories.deliveries import open_from
from receipts.warrants.numbers import as_ranges
from rulebook.catalog import rulebook_for
from rulebook.contracts import nearest_contract
from tests.simulation.moves.kit import Attempt, freed, keys, move, move_on, some_held, step, with_reason
from tests.simulation.moves.sales import a_price, after_storage, sold
from toolkit import clock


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
    lots = {party_of(actor).code: count * size for actor, count in due.items() if count}

    def then(delivery):
        sim.asked[delivery.number] = {"due": {actor.party_id: count for actor, count in due.items() if count}}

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
        payment = sold(sim, keys(warrants), sale.buyer_id, price)
        for party in (sale.seller_id, sale.buyer_id):
            moved[party] += len(warrants)
            payments[party] += payment
    reviewed = [(sale["buyer"].split()[0], sale["warrants"]) for sale in proposal.outcome["sales"]]
    assert sorted(made) == sorted(reviewed), "delivery: it is not the allocation that was reviewed"
    stated = {side.party_id: (side.delivered, side.payment) for side in sides}
    assert stated == {party: (moved[party], payments[party]) for party in asked["due"]}, (
        "delivery: statements"
    )
    assert all(moved[party] <= abs(due) for party, due in asked["due"].items()), "delivery: more than was due"
    short = any(moved[party] < abs(due) for party, due in asked["due"].items())
    assert bool(sim.world.charges(delivery)) == short, "delivery: a default is charged if, and only if, short"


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
