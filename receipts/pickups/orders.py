"""What the owner chooses in its application, where the rulebook gives it a choice."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from receipts.pickups.models import Pickup, Shipment
from receipts.warrants.models import Warrant
from rulebook.errors import Problem, Refusal
from rulebook.intake import ListedPiece
from rulebook.intake.labels import LABELS
from rulebook.intake.likeness import Likeness
from rulebook.intake.piece_checks import dimension_problems
from rulebook.text import Phrase, plain
from toolkit.forms.selection import name_some
from warehouses.facilities.models import Site

CHOICES = ("grammage", "width")


def order_problems(pickup: Pickup) -> Iterator[Problem]:
    book, rules = pickup.book, pickup.book.require_factory()
    for name in (name for name in CHOICES if getattr(pickup, name)):
        if rules.ordered_by and name in rules.ordered_by.attributes:
            piece = ListedPiece(0, "", **{name: getattr(pickup, name)})
            found = dimension_problems(book, Likeness(book, "domestic"), piece)
            yield from (replace(problem, field=name) for problem in found)
        else:
            message = Phrase("An application for %(product)s does not choose this.", product=book.code)
            yield Problem(message, name, book.cite(rules.notice))


def not_ordered(pickup: Pickup) -> Iterator[Phrase]:
    rule = pickup.book.require_factory().ordered_by
    for name in rule.attributes if rule else ():
        if not getattr(pickup, name):
            yield Phrase(
                "The application does not state the %(what)s (%(article)s).",
                what=LABELS[name],
                article=pickup.book.cite(rule).phrase(),
            )


def not_as_ordered(pickup: Pickup, shipment: Shipment) -> Iterator[Problem]:
    for name in CHOICES:
        ordered, shipped = getattr(pickup, name), getattr(shipment, name)
        if ordered and shipped and ordered != shipped:
            message = Phrase(
                "The owner applied for the %(attribute)s %(ordered)s.",
                attribute=LABELS[name],
                ordered=plain(ordered),
            )
            yield Problem(message, name, pickup.book.cite(pickup.book.require_factory().ordered_by))


def site_promised(pickup: Pickup, warrants: Sequence[Warrant]) -> Site | None:
    """The place that the warrants were issued for, if any is still open, and otherwise the owner's choice."""
    rule = pickup.book.require_factory().issue
    if "site" not in rule.states:
        return pickup.site
    keys = Warrant.objects.filter(pk__in=[one.pk for one in warrants]).values("issue__site")
    promised = list(Site.objects.filter(pk__in=keys, closed_on=None).order_by("pk"))
    if promised and len({*promised, pickup.site or promised[0]}) > 1:
        message = Phrase(
            "These warrants were issued for %(sites)s. Apply for each site on its own.",
            sites=name_some(promised),
        )
        raise Refusal(message, field="site", citation=pickup.book.cite(rule))
    return promised[0] if promised else pickup.site
