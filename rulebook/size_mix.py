"""The sizes that one pickup must be spread over."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from rulebook.errors import Problem, Refusal
from rulebook.numbers import percent_of
from rulebook.schema import Rulebook
from rulebook.text import Phrase, plain
from rulebook.working import Working

Sizes = Mapping[Decimal, Decimal]
"""Tonnes by diameter or thickness, in millimetres."""


def needs_a_mix(book: Rulebook, quantity: Decimal) -> bool:
    rule = book.require_factory().size_mix
    return rule is not None and rule.tier_for(quantity).sizes > 1


def mix_problems(book: Rulebook, sizes: Sizes, quantity: Decimal) -> Iterator[Problem]:
    """Why a pickup of `quantity` that has shipped these sizes can no longer end in a lawful mix."""
    rule = book.require_factory().size_mix
    if rule is None:
        return
    tier = rule.tier_for(quantity)
    if percent := tier.largest_share_percent:
        most = percent_of(quantity, percent)
        for size in sorted(size for size in sizes if sizes[size] > most):
            message = Phrase(
                "%(size)s mm comes to %(tonnes)s t. One size may be at most %(percent)s%% of "
                "%(quantity)s t, which is %(most)s t.",
                size=plain(size),
                tonnes=plain(sizes[size]),
                percent=percent,
                quantity=plain(quantity),
                most=plain(most),
            )
            yield Problem(message, "size", book.cite(rule))
    count = sum(1 for tonnes in sizes.values() if tonnes)
    if count < tier.sizes and sum(sizes.values()) >= quantity:
        message = Phrase(
            "A pickup of %(quantity)s t needs at least %(needed)s sizes, and this makes %(count)s.",
            quantity=plain(quantity),
            needed=tier.sizes,
            count=count,
        )
        yield Problem(message, "size", book.cite(rule))


def mix_allowed(book: Rulebook, sizes: Sizes) -> Working[bool]:
    """Whether a whole pickup of these sizes is lawful."""
    rule, quantity = book.require_factory().size_mix, sum(sizes.values(), Decimal(0))
    if not quantity:
        raise Refusal(Phrase("Give at least one size with more than 0 t."), field="sizes")
    if rule is None:
        return Working(True, Phrase("The rulebook sets no size mix"), (), book.cite())
    tier = rule.tier_for(quantity)
    formula = Phrase("At least %(sizes)s size(s)", sizes=tier.sizes)
    if percent := tier.largest_share_percent:
        formula = Phrase(
            "At least %(sizes)s sizes, none above %(percent)s%% of the total",
            sizes=tier.sizes,
            percent=percent,
        )
    inputs = (
        *((Phrase("%(size)s mm (t)", size=plain(size)), plain(sizes[size])) for size in sorted(sizes)),
        (Phrase("Total (t)"), plain(quantity)),
    )
    return Working(not any(mix_problems(book, sizes, quantity)), formula, inputs, book.cite(rule))
