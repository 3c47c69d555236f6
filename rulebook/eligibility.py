"""Who may not make or take delivery."""

from rulebook.errors import Problem
from rulebook.schema import Rulebook
from rulebook.text import Phrase


def bars_to_delivery(
    book: Rulebook, name: str, *, natural_person: bool, handles_invoices: bool, field: str | None = None
) -> list[Problem]:
    """Empty if this party may deliver. Pass the result to `refuse_if_any`."""
    problems = []
    rules = book.contract
    if natural_person and rules.bars_natural_persons:
        message = Phrase(
            "%(name)s is a natural person, and so may not make or take delivery of %(product)s.",
            name=name,
            product=book.code,
        )
        problems.append(Problem(message, field, book.cite(rules.bars_natural_persons)))
    if not handles_invoices and rules.needs_invoice_capacity:
        message = Phrase(
            "%(name)s cannot give or receive the invoice, "
            "and so may not make or take delivery of %(product)s.",
            name=name,
            product=book.code,
        )
        problems.append(Problem(message, field, book.cite(rules.needs_invoice_capacity)))
    return problems
