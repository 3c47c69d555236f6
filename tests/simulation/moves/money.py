"""Payments of charges, and money in and out of reserves."""

from decimal import Decimal
from functools import partial

from exchange.ledger import charges, reserves
from portal.demo.cast import party_of
from tests.simulation.moves.kit import Attempt, move, step

CAN_BE_LOWERED = ("late_fee", "lapse_fee", "compensation", "termination_refund", "over_short")


def an_amount(sim, due):
    """Usually all that is due."""
    whole = abs(due) or Decimal(1)
    return {"amount": sim.random.choice((whole, whole, whole, Decimal("0.01"), Decimal(999)))}


def _payment(sim, charge):
    return an_amount(sim, charge.outstanding)


def _paid(sim, charge, given):
    sim.books.paid[charge.pk] += given["amount"]


def _repaid(sim, charge, given):
    sim.books.paid[charge.pk] -= given["amount"]


def _can_be_lowered(charge):
    """Paying these is what leads to repayments."""
    return charge.kind in CAN_BE_LOWERED or "invoice" in charge.kind


step(charges.record_payment, 2, "exchange", _payment, _paid)
step(charges.record_payment, 3, "payee", _payment, _paid, among=_can_be_lowered)
step(charges.record_repayment, 4, "payer", _payment, _repaid)


def _funds(action, sign, sim):
    party = party_of(sim.random.choice((sim.world.member, sim.trader, sim.trader)))
    amount = Decimal(sim.random.randint(1, 10 ** sim.random.randint(6, 9))) / 100
    return Attempt(
        sim.world.exchange,
        partial(action, participant=party, amount=amount, reference="示例"),
        lambda account: sim.books.add_funds(party.pk, sign * amount),
    )


move("accounts/pay-in", 1.5)(partial(_funds, reserves.pay_in, 1))
move("accounts/pay-out", 1)(partial(_funds, reserves.pay_out, -1))
