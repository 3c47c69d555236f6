"""The seller's invoice after a sale. Margin is held until it is in."""

from delivery.invoices import services as invoices
from delivery.invoices.onward import invoice_buyer
from tests.simulation.moves.kit import REASON, step, with_reason
from toolkit.clock import DAY


def _another_day(sim, invoice):
    return {"received_on": invoice.opened_on + sim.random.randint(0, 12) * DAY, **REASON}


step(invoices.send, 2, "seller", lambda sim, invoice: {"reference": "示例"})
step(invoices.confirm, 1, "receiver")
step(invoices.return_to_seller, 1, "exchange", with_reason)
step(invoices.correct, 0.7, "exchange", _another_day)
step(invoices.find_never_given, 2, "exchange", with_reason)
step(invoice_buyer, 0.4, "exchange", lambda sim, invoice: {"reference": "示例"})
step(invoices.release_margin, 2, "exchange")
