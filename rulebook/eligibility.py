"""Who may not make or take delivery, and which lots cannot be delivered (R21)."""

from datetime import date

from rulebook.calendar import Calendar
from rulebook.contracts import Contract, last_trading_day
from rulebook.errors import Problem
from rulebook.schema import Rule, Rulebook
from rulebook.text import Phrase
from rulebook.working import Citation, Working


def _source(book: Rulebook, own_rule: Rule | None) -> Citation:
    return book.cite(own_rule) if own_rule else book.cite(readings=("R21",))


def invoice_bar(book: Rulebook) -> Citation | None:
    """What bars a party that cannot handle the invoice, if anything does."""
    own = book.contract.needs_invoice_capacity
    return _source(book, own) if own or not book.settlement.ordinary_invoices else None


def bars_to_delivery(
    book: Rulebook, name: str, *, natural_person: bool, handles_invoices: bool, field: str | None = None
) -> list[Problem]:
    """Empty if this party may deliver. Pass the result to `refuse_if_any`."""
    problems = []
    names = {"code": name, "product": book.code}
    if natural_person:
        message = Phrase("%(code)s is a natural person, and cannot deliver or take %(product)s.", **names)
        problems.append(Problem(message, field, _source(book, book.contract.bars_natural_persons)))
    if not handles_invoices and (citation := invoice_bar(book)):
        message = Phrase(
            "%(code)s cannot handle the invoice, so cannot deliver or take %(product)s.", **names
        )
        problems.append(Problem(message, field, citation))
    return problems


def natural_persons_out_by(book: Rulebook, calendar: Calendar, contract: Contract) -> Working[date]:
    """The day after whose close a natural person may hold no lots."""
    rule = book.settlement.natural_persons_out
    last = last_trading_day(contract, calendar).value
    return Working(
        calendar.add_trading_days(last, -rule.trading_days_before_last),
        Phrase("%(days)s trading days before the last trading day", days=rule.trading_days_before_last),
        ((Phrase("Last trading day"), last),),
        book.cite(rule, book.contract.bars_natural_persons),
    )


def lots_a_warrant(book: Rulebook) -> int:
    return int(book.warrant.quantity / book.contract.lot.quantity)


def odd_lots_problem(book: Rulebook, name: str, lots: int) -> Problem | None:
    """`lots` is a party's net position, long or short."""
    size = lots_a_warrant(book)
    if not (odd := abs(lots) % size):
        return None
    message = Phrase(
        "%(code)s holds %(lots)s lots. A warrant takes %(size)s, so %(odd)s cannot be delivered.",
        code=name,
        lots=abs(lots),
        size=size,
        odd=odd,
    )
    return Problem(message, None, book.cite(book.warrant, readings=("R21",)))
