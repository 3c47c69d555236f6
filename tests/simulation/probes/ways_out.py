"""How the exchange settles what is left to it, where that takes more than its task's own form."""

from delivery.deliveries import committing, prices
from disputes.losses.held_awards import pay_on
from disputes.rulings import services as rulings
from disputes.waterfall import services as waterfall
from exchange.corrections import services as corrections
from exchange.ledger.charges import record_payment, record_repayment
from exchange.ledger.models import Charge
from receipts.agreements.decisions import impose_agreement
from receipts.outbound.picking import still_here
from receipts.outbound.release import release
from tests.simulation.probes.kit import fill_in, publish_prices

PRICE = 3500


def _deliver(sim, delivery):
    staff = sim.world.exchange
    if not delivery.published_price:
        fill_in(prices.publish_price, staff, delivery, price=PRICE)
    proposal = fill_in(committing.propose, staff, delivery)
    fill_in(committing.commit, staff, getattr(proposal, "subject", proposal))


def _impose(sim, hearing):
    fill_in(impose_agreement, sim.world.exchange, hearing.pickup, ending="cancel", termination_refund=0)


def _rule(sim, case):
    if case.state == "filed":
        fill_in(rulings.dismiss, sim.world.exchange, case)
    else:
        fill_in(rulings.approve, sim.world.exchange2, case)


def _pay_out(sim, claim):
    staff = sim.world.exchange
    if claim.unrecovered < 0:
        fill_in(record_repayment, staff, claim.recovery)
    else:
        fill_in(waterfall.draw if claim.drawable.exists() else waterfall.advance, staff, claim)


def _collect_and_pay_on(sim, held):
    staff = sim.world.exchange
    charge = Charge.objects.get(subject_key=held.objection.number, kind="award", part=held.secured_under)
    if charge.outstanding > 0:
        record_payment(staff, charge, amount=charge.outstanding)
    fill_in(pay_on, staff, held, amount=held.amount - held.paid_out)


DECISIONS = {
    "corrections": lambda sim, case: fill_in(corrections.reject, sim.world.exchange, case),
    "deliveries": _deliver,
    "held-awards": _collect_and_pay_on,
    "objections": _rule,
    "over-shorts": lambda sim, case: publish_prices(sim, case.product, case.price_day, PRICE),
    "payment-claims": _pay_out,
    "pickup-hearings": _impose,
}


def inputs_for(way, case):
    """What whoever takes a way out would read off the scale."""
    if way is not release:
        return {}
    pieces = [link.piece for link in still_here(case).select_related("piece")]
    return {"weight": sum(piece.gross or piece.weight for piece in pieces) or None, "vehicles": "示例"}
