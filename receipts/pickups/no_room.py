"""Why a day's loads do not fit a pickup's warrants."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from receipts.pickups.kinds import Contents, Kinds, differences
from receipts.pickups.models import PickupWarrant, Shipment
from receipts.warrants.models import Warrant
from rulebook.errors import Problem, Refusal
from rulebook.intake.labels import LABELS
from rulebook.pickup.goods import detail_of, likeness_rule
from rulebook.schema import Rulebook
from rulebook.text import Phrase

NAMES = LABELS | {"origin": Phrase("origin")}


class Overweight(Refusal):
    """These `loads` of one day come to `excess` more than the warrants open to them can take."""

    def __init__(self, problem: Problem, loads: Sequence[Shipment], excess: Decimal) -> None:
        super().__init__(problem.message, field=problem.field, citation=problem.citation)
        self.loads, self.excess = loads, excess


def too_heavy(book: Rulebook, loads: Sequence[Shipment], *, due: Decimal, most: Decimal) -> Overweight:
    weight = sum((load.quantity for load in loads), Decimal(0))
    message = Phrase(
        "On %(day)s the warrants take %(due)s t, and at most %(most)s t. "
        "That day's loads would come to %(weight)s t.",
        day=loads[0].day,
        due=due,
        most=most,
        weight=weight,
    )
    if book.warrant.measure == "air_dry":
        message = Phrase("%(problem)s Log the air-dry weight, not the scale's.", problem=message)
    return Overweight(Problem(message, "quantity", book.cite(book.over_short)), loads, weight - most)


def none_of_its_kind(problem: Problem, loads: Sequence[Shipment], excess: Decimal) -> Overweight:
    message = Phrase(
        "On %(day)s, %(excess)s t find no warrant. %(reason)s",
        day=loads[0].day,
        excess=excess,
        reason=problem.message,
    )
    return Overweight(replace(problem, message=message), loads, excess)


def too_heavy_for_its_kind(book: Rulebook, loads: Sequence[Shipment], most: Decimal) -> Overweight:
    weight = sum((load.quantity for load in loads), Decimal(0))
    message = Phrase(
        "On %(day)s these goods would come to %(weight)s t, and the warrants open to them take at most "
        "%(most)s t. The other open warrants hold other goods.",
        day=loads[0].day,
        weight=weight,
        most=most,
    )
    return Overweight(Problem(message, "quantity", book.cite(book.over_short)), loads, weight - most)


def after_cancelling(
    refusal: Overweight, item: PickupWarrant, most: Decimal, *, carried_forward: bool
) -> Overweight:
    """Adds what to do, where a warrant that was cancelled on an earlier day would have had room."""
    problem = refusal.problems[0]
    if carried_forward:
        advice = Phrase(
            "If more of that day's goods were meant for it, correct that day's loads so that up to "
            "%(most)s t name it, and then log these again.",
            most=most,
        )
    else:
        advice = Phrase(
            "If some of these goods left on that day, give them that day. Otherwise log %(excess)s t less, "
            "and settle those with the owner outside this pickup.",
            excess=refusal.excess,
        )
    message = Phrase(
        "%(reason)s %(warrant)s was cancelled on %(day)s, within its limit, and takes no later load. "
        "%(advice)s",
        reason=problem.message,
        warrant=item.warrant,
        day=item.closed_on,
        advice=advice,
    )
    return Overweight(replace(problem, message=message), refusal.loads, refusal.excess)


def not_as_issued(kinds: Kinds, load: Shipment, warrant: Warrant, name: str) -> Problem:
    message = Phrase(
        "%(warrant)s was issued for the %(attribute)s %(promised)s, not %(own)s.",
        warrant=warrant,
        attribute=NAMES[name],
        promised=kinds.promised_by(warrant)[name].written,
        own=kinds.of(load)[name].written,
    )
    return Problem(message, detail_of(name), kinds.book.cite(kinds.book.require_factory().issue))


def unlike(kinds: Kinds, load: Shipment, warrant: Warrant, held: Contents) -> Problem:
    """For a warrant that is known to hold another kind."""
    traits = kinds.of(load)
    name = differences(held.traits, traits, kinds.alike(load.origin))[0]
    if kinds.promised_by(warrant).get(name) == held.traits[name]:
        return not_as_issued(kinds, load, warrant, name)
    message = Phrase(
        "One warrant takes one %(attribute)s: %(warrant)s has %(held)s, and these goods have %(own)s.",
        attribute=NAMES[name],
        warrant=warrant,
        held=held.traits[name].written,
        own=traits[name].written,
    )
    return Problem(message, detail_of(name), kinds.book.cite(likeness_rule(kinds.book, load.origin)))
