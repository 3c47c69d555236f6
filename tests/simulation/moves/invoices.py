"""The seller's invoice after a sale. A late one costs a fee, and margin is held for it."""

from delivery.invoices import services as invoices
from tests.simulation.moves.kit import REASON, step, with_reason
from toolkit.clock import DAY


def _another_day(sim, invoice):
    return {"received_on": invoice.opened_on + sim.random.randint(0, 12) * DAY, **REASON}


step(invoices.send, 0.7, "seller", lambda sim, invoice: {"reference": "示例"})
step(invoices.confirm, 0.7, "receiver")
step(invoices.return_to_seller, 0.3, "exchange", with_reason)
step(invoices.correct, 0.7, "exchange", _another_day)
step(invoices.release_margin, 0.5, "exchange")
