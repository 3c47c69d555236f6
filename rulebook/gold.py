"""Bars that go by fine weight."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal

from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.numbers import to_fen
from rulebook.schema import Rulebook
from rulebook.schema.bullion import Bar as BarRule
from rulebook.schema.bullion import BullionRules
from rulebook.text import Phrase, plain
from rulebook.working import Working

MICROGRAM = Decimal("0.000001")


@dataclass(frozen=True)
class Bar:
    """Weights are grams, and purity is a fraction such as 0.9995."""

    nominal: Decimal
    gross: Decimal
    purity: Decimal


@dataclass(frozen=True)
class GoldSettlement:
    """`amount` is the over-short's value: paid to the owner on the way in, by the owner on the way out."""

    fine: Working[Decimal]
    over_short: Working[Decimal]
    amount: Working[Decimal]


def bullion_rules(book: Rulebook) -> BullionRules:
    if book.bullion is None:
        message = Phrase("%(product)s does not go by fine weight.", product=book.code)
        raise Refusal(message, field="product", citation=book.cite(book.warrant))
    return book.bullion


def nominal_of(book: Rulebook, gross: Decimal) -> Decimal:
    """The size of bar that this weight is nearest to."""
    return min((rule.nominal for rule in bullion_rules(book).bars), key=lambda size: abs(size - gross))


def _rule_for(book: Rulebook, bar: Bar) -> BarRule | None:
    return next((rule for rule in bullion_rules(book).bars if rule.nominal == bar.nominal), None)


def fine_weight(book: Rulebook, bar: Bar) -> Decimal:
    rule = _rule_for(book, bar)
    gross = min(bar.gross, bar.nominal) if rule and rule.counts_as_nominal else bar.gross
    return (gross * bar.purity).quantize(MICROGRAM, ROUND_HALF_UP)


def bar_problems(book: Rulebook, bar: Bar) -> Iterator[Problem]:
    rule, sizes = _rule_for(book, bar), bullion_rules(book).bars
    if rule is None:
        message = Phrase(
            "A bar's nominal weight must be one of %(sizes)s g.",
            sizes=", ".join(plain(size.nominal) for size in sizes),
        )
        yield Problem(message, "nominal", book.cite(*sizes))
        return
    citation = book.cite(rule)
    if bar.purity > 1:
        yield Problem(Phrase("Give the purity as a fraction of 1, such as 0.9999."), "purity", citation)
        return
    if bar.purity * 100 < rule.minimum_purity_percent:
        message = Phrase(
            "The purity is %(purity)s%%; a %(nominal)s g bar needs at least %(least)s%%.",
            purity=bar.purity * 100,
            nominal=rule.nominal,
            least=rule.minimum_purity_percent,
        )
        yield Problem(message, "purity", citation)
    if rule.counts_as_nominal and bar.gross < rule.nominal:
        message = Phrase(
            "The bar weighs %(gross)s g, and may not be under %(nominal)s g.",
            gross=bar.gross,
            nominal=rule.nominal,
        )
        yield Problem(message, "gross", citation)
    fine = fine_weight(book, bar)
    if rule.fine_tolerance is not None and abs(fine - rule.nominal) > rule.fine_tolerance:
        message = Phrase(
            "The fine weight is %(fine)s g, and must be within %(nominal)s ± %(tolerance)s g.",
            fine=fine,
            nominal=rule.nominal,
            tolerance=rule.fine_tolerance,
        )
        yield Problem(message, "gross", citation)


def settle_bars(book: Rulebook, bars: Sequence[Bar], price: Decimal) -> GoldSettlement:
    """For the bars of one or more whole warrants."""
    rules, standard = bullion_rules(book), book.warrant.quantity
    problems = [
        replace(problem, row=row, field="bars")
        for row, bar in enumerate(bars, 1)
        for problem in bar_problems(book, bar)
    ]
    nominal = sum((bar.nominal for bar in bars), Decimal(0))
    if not bars or nominal % standard:
        message = Phrase(
            "The nominal weights add up to %(sum)s g, not to a whole number of %(standard)s g warrants.",
            sum=nominal,
            standard=standard,
        )
        problems.append(Problem(message, "bars", book.cite(book.warrant)))
    refuse_if_any(problems)
    fine = Decimal(plain(sum((fine_weight(book, bar) for bar in bars), Decimal(0))))
    weighed = tuple(
        (Phrase("Bar %(number)s", number=number), f"{plain(bar.gross)} g × {plain(bar.purity)}")
        for number, bar in enumerate(bars, 1)
    )
    difference = fine - nominal
    return GoldSettlement(
        Working(
            fine,
            Phrase("Gross weight × purity, bar by bar; a kilogram bar counts as its nominal weight"),
            weighed,
            book.cite(rules.fine_weight, *rules.bars),
        ),
        Working(
            difference,
            Phrase("Fine weight − standard weight"),
            ((Phrase("Fine weight"), fine), (Phrase("Standard weight"), nominal)),
            book.cite(rules.fine_weight),
        ),
        Working(
            to_fen(difference * price),
            Phrase("Over-short × price"),
            ((Phrase("Over-short"), difference), (Phrase("Price"), price)),
            book.cite(book.over_short_settlement, readings=("R15",)),
        ),
    )
