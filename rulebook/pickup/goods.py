"""What the goods on one shipment must be."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal

from rulebook.calendar import Calendar
from rulebook.errors import Problem
from rulebook.intake import Consignment, ListedPiece, has_pieces
from rulebook.intake.piece_checks import dimension_problems, grade_and_form_problems, piece_weight_problem
from rulebook.intake.terms import Terms
from rulebook.periods import deadline
from rulebook.schema import Rulebook
from rulebook.schema.base import ORIGINS, Rule, all_for_origin, for_origin
from rulebook.schema.goods import Documents, Likeness, ProductionSpan
from rulebook.schema.periods import Deadline
from rulebook.size_mix import needs_a_mix
from rulebook.text import Phrase, plain

QUALITY_CERTIFICATE = "quality_certificate"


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


def details_wanted(book: Rulebook, origin: str) -> dict[str, Rule]:
    """What else the rules on goods turn on. Each is checked if it is stated, and a gap if it is not."""
    rules, goods = book.require_factory(), book.goods
    likeness, papers = likeness_rule(book, origin), papers_rule(book, origin)
    has_certificate = papers and any(item.key == QUALITY_CERTIFICATE for item in papers.required)
    bags = (rule for rule in all_for_origin(goods.piece_weights, origin) if not rule.others_by_approval)
    asked: dict[str, Rule | None] = {
        **dict.fromkeys(("producer", "brand"), for_origin(goods.brands, origin)),
        "grade": goods.grades,
        **dict.fromkeys(map(detail_of, likeness.attributes if likeness else ()), likeness),
        **{rule.of: rule for rule in goods.dimensions},
        "pieces": goods.states_piece_count or next(bags, None),
        "produced_on": span_rule(book, origin) if is_dated_by_port(book, origin) else None,
        "certificate": papers if has_certificate else None,
        "tank": rules.sealed_samples,
    }
    return {name: rule for name, rule in asked.items() if rule}


def detail_of(attribute: str) -> str:
    """A shipment has one size, which is a bar's diameter or a coil's thickness."""
    return "size" if attribute in ("diameter", "thickness") else attribute


def likeness_rule(book: Rulebook, origin: str) -> Likeness | None:
    """For goods in tanks, the texts confine likeness and papers to warehouses."""
    return for_origin(book.goods.likeness, origin) if has_pieces(book) else None


def papers_rule(book: Rulebook, origin: str) -> Documents | None:
    return book.goods.documents_for(origin) if has_pieces(book) else None


def span_rule(book: Rulebook, origin: str) -> ProductionSpan | None:
    """A factory's own span takes the place of the one for all warrants."""
    return book.require_factory().production_span or for_origin(book.goods.production_span, origin)


def is_dated_by_port(book: Rulebook, origin: str) -> bool:
    """Whether a shipment's goods date is not its production date."""
    rule = for_origin(book.require_factory().goods_age, origin)
    return rule is not None and rule.runs_from == "port_arrival"


def origin_matters(book: Rulebook) -> bool:
    ages, quantity = book.require_factory().goods_age, book.warrant.quantity
    domestic, imported = (
        (for_origin(ages, one), book.over_short_limit(quantity, one), papers_rule(book, one))
        for one in ORIGINS
    )
    return domestic != imported


def description_problems(
    book: Rulebook, calendar: Calendar, goods: Consignment, load: ListedPiece
) -> Iterator[Problem]:
    """What a warehouse would refuse in a piece of this description. `load` has the whole load's weight."""
    if not has_pieces(book):
        return
    terms = Terms(book, calendar, goods)
    yield from grade_and_form_problems(book, goods.origin, load)
    for rule in book.goods.dimensions:
        alone = ListedPiece(0, "", **{rule.of: getattr(load, rule.of)})
        yield from (replace(one, field=rule.of) for one in dimension_problems(book, terms.likeness, alone))
    for weights in terms.piece_weights if load.count else ():
        if not weights.others_by_approval and (problem := piece_weight_problem(terms, weights, load)):
            yield replace(problem, field="pieces", row=None)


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


def span_problems(
    book: Rulebook, warrant: str, first: date, last: date, origin: str = "domestic"
) -> Iterator[Problem]:
    rule = span_rule(book, origin)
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
