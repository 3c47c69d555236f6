"""Corrections: asked for by one side, and agreed, contested or ignored by the other."""

from decimal import Decimal

from disputes.blame.shipments import contest_shipment
from exchange.corrections import services as corrections
from exchange.ledger.charges import record_payment
from exchange.ledger_corrections.payments import correct_payment
from receipts.pickups import shipping
from tests.simulation.moves.kit import REASON, Attempt, move_on, step, with_reason


def _asking(sim, effect):
    """The books change when the correction is made, which may be at once."""

    def then(reply):
        sim.asked[reply.subject.number] = effect
        if reply.subject.state == "made":
            effect()

    return then


@move_on(
    record_payment, 2, among=lambda row: row.paid, states=("paid", "unpaid"), name="charges/correct-payment"
)
def _take_back_a_payment(sim, charge):
    charge.refresh_from_db()
    recorded, side = charge.paid, sim.random.choice((charge.payee_id, charge.payee_id, charge.payer_id))
    taken_before = sim.books.taken_back[charge.pk]

    def effect():
        """What a rival correction has taken back meanwhile is not taken again."""
        amount = max(0, recorded - (sim.books.taken_back[charge.pk] - taken_before))
        sim.books.paid[charge.pk] -= amount
        sim.books.taken_back[charge.pk] += amount

    return Attempt(
        sim.actors[side],
        lambda actor: correct_payment(actor, charge, paid=Decimal(0), **REASON),
        _asking(sim, effect),
    )


@move_on(shipping.void, 2, name="shipments/contest")
def _contest_a_load(sim, shipment):
    quantity = sim.random.choice((Decimal(0), shipment.pickup.book.warrant.quantity / 4))

    def effect():
        sim.books.shipped[shipment.pk] = quantity
        if not quantity:
            del sim.books.shipped[shipment.pk]

    return Attempt(
        sim.actors[shipment.pickup.owner_id],
        lambda actor: contest_shipment(actor, shipment, quantity=quantity, **REASON),
        _asking(sim, effect),
    )


def _made(sim, correction, given):
    sim.asked[correction.number]()


step(corrections.agree, 5, "respondent", lambda sim, case: {} if case.respondent_id else None, _made)
step(corrections.contest, 3, "respondent", lambda sim, case: REASON if case.respondent_id else None)
step(corrections.uphold, 5, "exchange", with_reason, _made, states=("referred",))
step(corrections.reject, 1, "exchange", with_reason)
step(corrections.withdraw, 0.5, "proposer")
