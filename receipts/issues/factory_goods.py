"""What a factory says of the goods behind its warrants: what is wrong in it, and what it leaves out."""

from collections.abc import Iterator
from datetime import date

from receipts.issues.models import Issue
from rulebook.catalog import rulebook_for
from rulebook.errors import Problem
from rulebook.intake import ListedPiece, grade_problems
from rulebook.intake.labels import LABELS
from rulebook.pickup.plausible import size_problems
from rulebook.schema import Rule, for_origin
from rulebook.text import Phrase
from toolkit import clock
from warehouses.brands.at_factories import factory_brand_problems, no_lawful_brand

NAMES = LABELS | {"site": Phrase("pickup site")}


def promised_goods_problems(issue: Issue, day: date) -> Iterator[Problem]:
    book = rulebook_for(issue.product, day)
    yield from factory_brand_problems(book, issue.origin, issue.producer, issue.brand, day)
    yield from grade_problems(book, issue.grade, issue.origin)


def application_problems(issue: Issue, day: date) -> Iterator[Problem]:
    book, site = rulebook_for(issue.product, day), issue.site
    rule = book.require_factory().issue
    for name in ("size", "site"):
        if getattr(issue, name) and name not in rule.states:
            message = Phrase(
                "For %(product)s this is settled at the pickup. Leave it out.", product=book.code
            )
            yield Problem(message, name, book.cite(rule))
    if "size" in rule.states:
        yield from size_problems(book, issue.origin, ListedPiece(0, "", grade=issue.grade, size=issue.size))
    if site and (site.closed_on or (site.facility_id, site.product) != (issue.facility_id, issue.product)):
        message = Phrase(
            "Choose a site of %(factory)s for %(product)s.", factory=issue.facility, product=book.code
        )
        yield Problem(message, "site", book.cite(rule))
    yield from promised_goods_problems(issue, day)


def gaps_in(issue: Issue) -> Iterator[Phrase]:
    """None for a warehouse's issue, whose goods are there to be seen."""
    if issue.declaration_id or issue.arrival_id:
        return
    book = rulebook_for(issue.product, issue.opened_on)
    if issue.state in Issue.OPEN:
        today = clock.today()
        barred = [*promised_goods_problems(issue, today)] or no_lawful_brand(book, issue.origin, today)
        yield from (problem.message for problem in barred)
    rule = book.require_factory().issue
    asked: dict[str, Rule | None] = {
        **dict.fromkeys(("producer", "brand"), for_origin(book.goods.brands, issue.origin)),
        "grade": book.goods.grades,
        **dict.fromkeys(rule.states, rule),
    }
    for name, asking in asked.items():
        if asking and not getattr(issue, name):
            yield Phrase(
                "The application does not state the %(what)s (%(article)s).",
                what=NAMES[name],
                article=book.cite(asking).phrase(),
            )
