"""Transfers, pledges and margin."""

from decimal import Decimal

from portal.demo.cast import party_of
from receipts.margin import services as margin
from receipts.pledges import services as pledges
from receipts.transfers import services as transfers
from tests.simulation.moves.kit import claim, freed, some_held, step, with_reason


def _hand_over(sim, case, party):
    sim.books.hand_over(sim.books.claims[case.number], party.pk)


claim(transfers.offer, 3, lambda sim, warrants: {"buyer": party_of(sim.a_buyer(warrants))})
step(transfers.accept, 10, "buyer")
step(transfers.approve, 10, "facility")
step(transfers.release, 10, "owner", then=lambda sim, case, given: _hand_over(sim, case, case.buyer))
step(transfers.decline, 0.5, "buyer", with_reason)
step(transfers.withdraw, 0.5, "owner")

claim(pledges.offer, 1.5, lambda sim, warrants: {"bank": party_of(sim.world.bank), "reference": "示例"})
step(pledges.accept, 8, "bank")
step(pledges.withdraw, 1, "owner")
step(pledges.release, 3, "bank", some_held, freed)

claim(margin.lodge, 1, lambda sim, warrants: {})
step(margin.accept, 6, "exchange", lambda sim, case: {"credit": Decimal(1000)})
step(margin.release, 3, "exchange", some_held, freed)
