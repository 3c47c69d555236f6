"""Where an arrival's goods are put, judged together with what the warehouse already holds."""

from collections import Counter
from collections.abc import Iterator, Sequence

from django.db.models import Sum

from rulebook.errors import Problem
from rulebook.intake.list_checks import ROUNDING
from rulebook.text import Phrase
from toolkit.forms.selection import name_some
from warehouses.intake.models import Arrival, Group
from warehouses.pieces.slots import Contents, Filler, slot_contents
from warehouses.tariffs.indoors import yard_problems


def _other_goods(arrival: Arrival) -> dict[str, Contents]:
    return slot_contents(arrival.facility, arrival.product, moving=arrival.pieces.all())


def slot_problems(arrival: Arrival) -> Iterator[Problem]:
    """The warrants of many trucks get their stacks when they are applied for."""
    named = arrival.rows.filter(faulty=False).values_list("slot", flat=True).distinct()
    yield from yard_problems(arrival.book, arrival.facility_id, named)
    if arrival.sole:
        yield from _warrant_problems(arrival)
    if rule := arrival.book.warehouse.slot:
        others = _other_goods(arrival)
        sound = arrival.rows.filter(faulty=False).exclude(slot="").order_by("slot")
        for slot, weight in sound.values_list("slot").annotate(Sum("weight")):
            if others[slot].weight + weight > rule.maximum + ROUNDING:
                message = Phrase(
                    "Slot %(slot)s holds %(held)s %(unit)s and would get %(added)s more. "
                    "A slot takes at most %(limit)s.",
                    slot=slot,
                    held=others[slot].weight,
                    added=weight,
                    limit=rule.maximum,
                    unit=arrival.unit,
                )
                yield Problem(message, citation=arrival.book.cite(rule))


def _warrant_problems(arrival: Arrival) -> Iterator[Problem]:
    book, rules = arrival.book, arrival.book.warehouse
    grouped = arrival.rows.exclude(position=None).order_by("position", "slot")
    placed = list(grouped.values_list("position", "slot").distinct())
    if unplaced := [position for position, slot in placed if not slot]:
        message = Phrase("Give a slot to proposed warrants %(which)s.", which=name_some(unplaced))
        yield Problem(message, citation=book.cite(rules.one_stack_a_warrant, rules.slot))
    if rules.one_stack_a_warrant:
        yield from _stack_problems(arrival, [place for place in placed if place[1]])


def _stack_problems(arrival: Arrival, placed: Sequence[tuple[int | None, str]]) -> Iterator[Problem]:
    citation = arrival.book.cite(arrival.book.warehouse.one_stack_a_warrant)
    stacks, warrants = Counter(place[0] for place in placed), Counter(place[1] for place in placed)
    others = _other_goods(arrival)
    if spread := [position for position, number in stacks.items() if number > 1]:
        message = Phrase(
            "Each warrant is one stack, but these lie in several: %(which)s.", which=name_some(spread)
        )
        yield Problem(message, citation=citation)
    if shared := [slot for slot, number in warrants.items() if number > 1]:
        message = Phrase(
            "Each warrant has a stack of its own, but several share %(slots)s.", slots=name_some(shared)
        )
        yield Problem(message, citation=citation)
    if taken := [slot for slot in warrants if others[slot].weight]:
        message = Phrase(
            "Each warrant has a stack of its own, but other goods are already in %(slots)s.",
            slots=name_some(taken),
        )
        yield Problem(message, citation=citation)


def fill_slots(arrival: Arrival, groups: Sequence[Group], first: str) -> dict[int, str]:
    contents, moving = _other_goods(arrival), {group.position for group in groups}
    staying = arrival.rows.exclude(position=None).values_list("position", "slot").annotate(Sum("weight"))
    for position, slot, weight in staying:
        if position not in moving:
            contents[slot].weight += weight
    filler = Filler(arrival.book, contents, first)
    return {group.position: filler.take(group.weight) for group in groups}
