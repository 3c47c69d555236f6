"""What the goods on one shipment must be."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from rulebook.calendar import Calendar
from rulebook.errors import Problem
from rulebook.periods import deadline
from rulebook.schema import Rulebook
from rulebook.schema.base import ORIGINS, Rule, for_origin
from rulebook.schema.periods import Deadline
from rulebook.size_mix import needs_a_mix
from rulebook.text import Phrase, plain


def details_needed(book: Rulebook, quantity: Decimal, origin: str) -> dict[str, Rule]:
    """What a shipment must state for a pickup of this quantity, each with the rule that needs it."""
    rules = book.require_factory()
    asked = {
        "goods_date": for_origin(rules.goods_age, origin) or rules.production_span,
        "size": rules.size_mix if needs_a_mix(book, quantity) else None,
        "producer": rules.registered_goods_only,
        "certificate": rules.gives_quality_certificate,
        "temperature": rules.temperature,
        "sample_seal": rules.sealed_samples,
    }
    return {name: rule for name, rule in asked.items() if rule}


def origin_matters(book: Rulebook) -> bool:
    ages, quantity = book.require_factory().goods_age, book.warrant.quantity
    domestic, imported = ((for_origin(ages, one), book.over_short_limit(quantity, one)) for one in ORIGINS)
    return domestic != imported


def age_problems(
    book: Rulebook, calendar: Calendar, origin: str, dated: date, pickup_day: date
) -> Iterator[Problem]:
    rule = for_origin(book.require_factory().goods_age, origin)
    if rule is None:
        return
    term = Deadline(articles=rule.articles, readings=rule.readings, period=rule.period)
    last_day = deadline(book, calendar, term, dated, label=Phrase("Goods date"), field="goods_date")
    if last_day.value < pickup_day:
        message = Phrase(
            "These goods are too old for the pickup day, %(day)s. They serve through %(last)s (%(period)s).",
            day=pickup_day,
            last=last_day.value,
            period=last_day.formula,
        )
        yield Problem(message, "goods_date", last_day.citation)


def span_problems(book: Rulebook, warrant: str, first: date, last: date) -> Iterator[Problem]:
    rule = book.require_factory().production_span
    if rule and (last - first).days >= rule.days:
        message = Phrase(
            "The goods of %(warrant)s would date from %(first)s to %(last)s; "
            "one warrant may span %(days)s consecutive days.",
            warrant=warrant,
            first=first,
            last=last,
            days=rule.days,
        )
        yield Problem(message, "goods_date", book.cite(rule))


def temperature_problems(book: Rulebook, degrees: Decimal) -> Iterator[Problem]:
    rule = book.require_factory().temperature
    if rule and degrees < rule.minimum:
        message = Phrase("The goods must leave at %(limit)s °C or more.", limit=plain(rule.minimum))
        yield Problem(message, "temperature", book.cite(rule))
    if rule and rule.maximum and degrees > rule.maximum:
        message = Phrase("The goods must leave at %(limit)s °C or less.", limit=plain(rule.maximum))
        yield Problem(message, "temperature", book.cite(rule))
