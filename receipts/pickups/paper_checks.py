"""The documents that a factory's goods still lack."""

from collections.abc import Iterator

from receipts.pickups.models import Pickup
from rulebook.errors import Problem
from rulebook.pickup.goods import QUALITY_CERTIFICATE, papers_rule
from rulebook.text import Phrase
from warehouses.intake.papers import ENTERED_BY_THE_INSPECTOR


def missing_papers(pickup: Pickup, origin: str) -> Iterator[Problem]:
    """Each load names its quality certificate, and an inspector who weighs enters its own report."""
    book, had = pickup.book, {*pickup.papers, QUALITY_CERTIFICATE}
    if book.require_factory().weighing.counts == "inspector":
        had.add(ENTERED_BY_THE_INSPECTOR)
    rule = papers_rule(book, origin)
    for item in rule.required if rule else ():
        if item.key not in had:
            yield Problem(
                Phrase("Not uploaded: %(document)s.", document=item.phrase), citation=book.cite(rule)
            )
