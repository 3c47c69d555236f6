"""A contract's timeline shows the invoice days that a notice sets, as it does the rulebook's."""

from delivery.desk.overview import COMPLETED_BY_NOTICE
from delivery.handover.models import Settlement
from delivery.invoices.noticed import InvoiceTerms
from exchange.calendar.current import calendar
from rulebook.contracts import Contract, delivery_days
from rulebook.schema import Rulebook


def with_invoice_terms(book: Rulebook, contract: Contract) -> Rulebook:
    settled_on = delivery_days(contract, calendar()).value[-1]
    terms = InvoiceTerms.in_force(contract.product, Settlement.Kind.DELIVERY, settled_on)
    return terms.added_to(book) if terms else book


COMPLETED_BY_NOTICE.append(with_invoice_terms)
