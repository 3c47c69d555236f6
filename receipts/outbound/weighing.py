"""Which weight of a warrant counts on the way out, and whether it is within the limits (R12).

A warrant is judged on all its lines, whichever trucks they left on. What was not weighed is as booked.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from receipts.outbound.models import LoadLine
from receipts.outbound.scale import ZERO, expected, goes_by_the_bar
from receipts.warrants.models import Warrant
from rulebook.errors import Problem
from rulebook.intake.weighing import UNSTATED_PERCENT
from rulebook.numbers import convert, percent_of
from rulebook.over_short import over_short_problems
from rulebook.schema import Rulebook
from rulebook.schema.base import for_origin
from rulebook.schema.weights import Weighing
from rulebook.text import Phrase
from rulebook.working import Working

WITHOUT_SCALE = ("theoretical", "count")
BALE_ROUNDING = Decimal("0.001")
WHOLE_BALES = Decimal("0.01")


def rule_for(book: Rulebook, origin: str) -> Weighing:
    rule = for_origin(book.goods.weighing, origin)
    assert rule, "A rulebook covers both origins."
    return rule


def _bales_in(by_weight: Decimal) -> int:
    """Of a piece that gives no count: as many as its weight makes, if that is a whole number."""
    return round(by_weight) if abs(by_weight - round(by_weight)) < WHOLE_BALES else 1


@dataclass(frozen=True)
class Weighed:
    """A warrant, and all of it that has left."""

    book: Rulebook
    warrant: Warrant
    lines: Sequence[LoadLine]

    @cached_property
    def rule(self) -> Weighing:
        return rule_for(self.book, self.warrant.origin)

    @cached_property
    def gap(self) -> Decimal:
        return sum((line.gap or ZERO for line in self.lines), ZERO)

    @property
    def scale(self) -> Decimal | None:
        """None unless all of it was weighed."""
        if any(line.gap is None for line in self.lines):
            return None
        return sum((expected(self.book, line) for line in self.lines), self.gap)

    @cached_property
    def is_agreed(self) -> bool:
        return any(line.load.scale_agreed for line in self.lines)

    @cached_property
    def is_denied(self) -> bool:
        """It left beyond the scale difference on the warehouse's word alone, so the books count."""
        return any(line.load.scale_denied for line in self.lines)

    @property
    def may_differ(self) -> bool:
        return self.is_denied or (self.is_agreed and not self.always_as_booked)

    @property
    def always_as_booked(self) -> bool:
        """The rulebook goes by the mark, the count or the theoretical weight, and gives the scale no say."""
        by_the_mark = self.rule.counts == "label" and not self.rule.scale_difference
        return by_the_mark or self.rule.counts in WITHOUT_SCALE or self.in_standard_bales

    @cached_property
    def in_standard_bales(self) -> bool:
        bale = self.rule.standard_piece
        if self.rule.counts == "count" or bale is None:
            return self.rule.counts == "count"
        # As a whole, since one piece takes up what rounding the others' weights loses.
        per_unit = convert(Decimal(bale.per_tonne), self.book.unit, "t")
        is_standard = abs(self.warrant.weight - self.warrant.quantity) * per_unit < BALE_ROUNDING
        if not (pieces := [(line.piece.count, line.weight) for line in self.lines if line.piece]):
            stated = self.warrant.as_issued and self.warrant.as_issued.piece_count
            return is_standard and (not stated or stated == self.warrant.quantity * per_unit)
        bales = sum(
            _bales_in(weight * per_unit) if count == 1 and is_standard else count for count, weight in pieces
        )
        return abs(sum(weight for _count, weight in pieces) * per_unit - bales) < BALE_ROUNDING

    @cached_property
    def beyond_the_scale_difference(self) -> list[Problem]:
        book, warrant = self.book, self.warrant
        judged: list[tuple[object, Decimal, Decimal]] = (
            [(line, expected(book, line), line.gap or ZERO) for line in self.lines if line.piece]
            if goes_by_the_bar(book)
            else []
        )
        return [
            self._disagreement(goods, booked, gap)
            for goods, booked, gap in judged or [(warrant, warrant.weight, self.gap)]
            if abs(gap) > self._limit(booked)
        ]

    def measured(self, *, excused: bool = False) -> Decimal | None:
        """The scale's weight, where that counts. `excused`: it is let go outside the limits."""
        # Bullion was settled at the shipping notice: a difference is for an objection.
        if self.book.bullion or all(line.gap is None for line in self.lines):
            return None
        if self.always_as_booked or (self.is_denied and self.beyond_the_scale_difference):
            return None
        always = self.rule.counts == "measured"
        consented = self.is_agreed or excused
        if always or (self.beyond_the_scale_difference and consented):
            return self.warrant.weight + self.gap
        return None

    def problems(self) -> Iterator[Problem]:
        if not self.may_differ:
            yield from self.beyond_the_scale_difference
        if (weight := self.measured()) is not None:
            warrant = self.warrant
            for found in over_short_problems(self.book, warrant.quantity, weight, warrant.origin):
                message = Phrase("%(goods)s: %(problem)s", goods=warrant, problem=found.message)
                yield Problem(message, "weight", found.citation)

    def _limit(self, booked: Decimal) -> Decimal:
        if self.rule.scale_difference:
            return self.rule.scale_difference.limit(booked, self.book.unit)
        if self.rule.counts == "theoretical":
            return self.book.over_short_limit(booked, self.warrant.origin)
        return percent_of(booked, UNSTATED_PERCENT)

    def _disagreement(self, goods: object, booked: Decimal, gap: Decimal) -> Problem:
        book, rule = self.book, self.rule
        figures = {"goods": goods, "scale": booked + gap, "booked": booked, "limit": self._limit(booked)}
        if rule.scale_difference and not self.in_standard_bales:
            message = Phrase(
                "%(goods)s: the scale shows %(scale)s %(unit)s and the books %(booked)s. "
                "The scale difference is at most %(limit)s.",
                **figures,
                unit=book.unit,
            )
            return Problem(message, "weight", book.cite(rule))
        message = Phrase(
            "%(goods)s: the scale shows %(scale)s %(unit)s and the books %(booked)s. "
            "They differ by more than %(limit)s, so count the goods again.",
            **figures,
            unit=book.unit,
        )
        return Problem(message, "weight", book.cite(rule, *book.warehouse.inspection))


def weight_that_counts(
    book: Rulebook, origins: Iterable[str], by_books: Decimal, by_scale: Decimal
) -> Working[Decimal]:
    return Working(
        by_books + by_scale,
        Phrase("weight that counts as booked + weight that counts as measured"),
        (
            (Phrase("As booked (%(unit)s)", unit=book.unit), by_books),
            (Phrase("As measured (%(unit)s)", unit=book.unit), by_scale),
        ),
        book.cite(*(rule_for(book, origin) for origin in sorted(set(origins)))),
    )
