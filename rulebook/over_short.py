"""Settling the difference between goods and their warrants, on the way in and on the way out."""

from dataclasses import dataclass
from decimal import Decimal

from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.numbers import to_fen
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from rulebook.working import Working

DIRECTIONS = ("in", "out")


@dataclass(frozen=True)
class OverShortOutcome:
    """`to_owner` is negative when the owner pays. The owner pays `loss_fee` besides."""

    over_short: Working[Decimal]
    to_owner: Working[Decimal]
    loss_fee: Working[Decimal]


def over_short_problems(
    book: Rulebook,
    warrant_quantity: Decimal,
    measured: Decimal,
    origin: str = "domestic",
    *,
    standard_pieces: bool = False,
) -> list[Problem]:
    limit = book.over_short_limit(warrant_quantity, origin, standard_pieces=standard_pieces)
    if abs(measured - warrant_quantity) <= limit:
        return []
    message = Phrase(
        "The goods weigh %(weight)s %(unit)s, outside the over-short limit "
        "of %(standard)s ± %(limit)s %(unit)s.",
        weight=measured,
        standard=warrant_quantity,
        limit=limit,
        unit=book.unit,
    )
    return [Problem(message, "measured", book.cite(book.over_short))]


def settle_over_short(
    book: Rulebook,
    *,
    direction: str,
    warrant_quantity: Decimal,
    measured: Decimal,
    price: Decimal,
    premium: Decimal = Decimal(0),
    origin: str = "domestic",
    standard_pieces: bool = False,
) -> OverShortOutcome:
    """Refuses goods outside the limit. The premium counts only where the rulebook adds it."""
    if direction not in DIRECTIONS:
        raise Refusal(Phrase("The direction must be in or out."), field="direction")
    refuse_if_any(
        over_short_problems(book, warrant_quantity, measured, origin, standard_pieces=standard_pieces)
    )
    rule, inbound = book.over_short_settlement, direction == "in"
    prices: tuple[tuple[Phrase, object], ...] = ((Phrase("Price"), price),)
    rate, rate_text = price, Phrase("price")
    if rule.adds_premium:
        prices += ((Phrase("Premium"), premium),)
        rate, rate_text = price + premium, Phrase("(price + premium)")
    if rate <= 0:
        raise Refusal(Phrase("The price, with any premium, must be more than 0."), field="price")
    over = _difference(book, warrant_quantity, measured, inbound)
    to_owner = Working(
        to_fen(over.value * rate * (1 if inbound else -1)),
        Phrase("Over-short × %(rate)s, paid to the owner", rate=rate_text)
        if inbound
        else Phrase("Over-short × %(rate)s, paid by the owner", rate=rate_text),
        (*over.inputs, (Phrase("Over-short"), over.value), *prices),
        book.cite(book.over_short, rule, book.liquid.loss if book.liquid else None, readings=("R15",)),
    )
    loss = book.liquid.loss if book.liquid else None
    if loss is None or loss.kind != "fee":
        fee = Working(Decimal("0.00"), Phrase("The rulebook sets no loss fee"), (), book.cite(loss))
    else:
        fee = Working(
            to_fen(warrant_quantity * loss.per_mille / 1000 * rate),
            Phrase("Warrant quantity × %(loss)s‰ × %(rate)s", loss=loss.per_mille, rate=rate_text),
            ((Phrase("Warrant quantity"), warrant_quantity), *prices),
            book.cite(loss, readings=("R15",)),
        )
    return OverShortOutcome(over, to_owner, fee)


def _difference(book: Rulebook, standard: Decimal, measured: Decimal, inbound: bool) -> Working[Decimal]:
    inputs = ((Phrase("Measured quantity"), measured), (Phrase("Warrant quantity"), standard))
    loss = book.liquid.loss if book.liquid else None
    if loss is None or loss.kind != "weight":
        return Working(
            measured - standard, Phrase("Measured − warrant quantity"), inputs, book.cite(book.over_short)
        )
    factor = 1 + loss.per_mille / (1000 if inbound else -1000)
    formula = Phrase("Measured − warrant quantity × %(factor)s", factor=factor)
    return Working(measured - standard * factor, formula, inputs, book.cite(book.over_short, loss))
