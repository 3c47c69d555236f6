"""What it costs to fail to deliver or to pay (R20)."""

from decimal import Decimal

from rulebook.numbers import percent_of, to_fen
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from rulebook.working import Working


def default_penalty(book: Rulebook, price: Decimal, quantity: Decimal) -> Working[Decimal]:
    """Paid by the one side that defaulted to the other."""
    return _share_of_value(book, price, quantity, book.settlement.default.penalty_percent)


def mutual_default_fine(book: Rulebook, price: Decimal, quantity: Decimal) -> Working[Decimal]:
    """Paid by each side to the exchange when both defaulted."""
    return _share_of_value(book, price, quantity, book.settlement.default.mutual_fine_percent)


def _share_of_value(book: Rulebook, price: Decimal, quantity: Decimal, percent: Decimal) -> Working[Decimal]:
    return Working(
        to_fen(percent_of(price * quantity, percent)),
        Phrase("price × quantity in default × %(percent)s%%", percent=percent),
        ((Phrase("Price"), price), (Phrase("Quantity in default"), quantity)),
        book.cite(book.settlement.default),
    )
