"""Where an arrival's goods are put, judged together with what the warehouse already holds."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import count

from django.db.models import Sum

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.forms.selection import name_some
from warehouses.intake.models import Arrival, Group
from warehouses.pieces.models import Piece


def stock_by_slot(arrival: Arrival) -> dict[str, Decimal]:
    """Other goods in the warehouse. Warrants that were moved in without their pieces count too."""
    pieces = Piece.objects.filter(facility=arrival.facility, in_stock=True).exclude(arrival=arrival)
    bare = arrival.facility.warrants.filter(state="live", pieces=None)
    stock: dict[str, Decimal] = defaultdict(Decimal)
    for rows in (pieces, bare):
        for slot, weight in rows.filter(product=arrival.product).values_list("slot").annotate(Sum("weight")):
            stock[slot] += weight
    return stock


def slot_problems(arrival: Arrival) -> Iterator[Problem]:
    book, rules = arrival.book, arrival.book.warehouse
    grouped = arrival.rows.exclude(position=None).order_by("position", "slot")
    placed = list(grouped.values_list("position", "slot").annotate(Sum("weight")))
    if unplaced := [position for position, slot, _weight in placed if not slot]:
        message = Phrase("Give a slot to proposed warrants %(which)s.", which=name_some(unplaced))
        yield Problem(message, citation=book.cite(rules.one_stack_a_warrant, rules.slot))
    placed = [place for place in placed if place[1]]
    if rules.one_stack_a_warrant:
        yield from _stack_problems(arrival, placed)
    if rules.slot:
        stock, added = stock_by_slot(arrival), defaultdict[str, Decimal](Decimal)
        for _position, slot, weight in placed:
            added[slot] += weight
        for slot, weight in added.items():
            if stock[slot] + weight > rules.slot.maximum:
                message = Phrase(
                    "Slot %(slot)s holds %(held)s %(unit)s and would get %(added)s more. "
                    "A slot takes at most %(limit)s.",
                    slot=slot,
                    held=stock[slot],
                    added=weight,
                    limit=rules.slot.maximum,
                    unit=book.unit,
                )
                yield Problem(message, citation=book.cite(rules.slot))


def _stack_problems(arrival: Arrival, placed: Sequence[tuple[int, str, Decimal]]) -> Iterator[Problem]:
    citation = arrival.book.cite(arrival.book.warehouse.one_stack_a_warrant)
    stacks, warrants = Counter(place[0] for place in placed), Counter(place[1] for place in placed)
    stock = stock_by_slot(arrival)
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
    if taken := [slot for slot in warrants if stock[slot]]:
        message = Phrase(
            "Each warrant has a stack of its own, but other goods are already in %(slots)s.",
            slots=name_some(taken),
        )
        yield Problem(message, citation=citation)


def numbered_from(first: str) -> Iterator[str]:
    """A-09, A-10, A-11… A name that ends in no number gets one."""
    match = re.fullmatch(r"(.*?)([0-9]+)", first)
    stem, digits = match.groups() if match else (f"{first}-", "1")
    return (f"{stem}{number:0{len(digits)}d}" for number in count(int(digits)))


def fill_slots(arrival: Arrival, groups: Sequence[Group], first: str) -> dict[int, str]:
    """A slot for each group, going on to the next number whenever the rulebook says that one is full."""
    rules, names = arrival.book.warehouse, numbered_from(first)
    if not (rules.one_stack_a_warrant or rules.slot):
        return {group.position: first for group in groups}
    stock, moving = stock_by_slot(arrival), {group.position for group in groups}
    staying = arrival.rows.exclude(position=None).values_list("position", "slot").annotate(Sum("weight"))
    for position, slot, weight in staying:
        if position not in moving:
            stock[slot] += weight
    room = rules.slot.maximum if rules.slot else 0
    slot, chosen = next(names), {}
    for group in groups:
        while stock[slot] and stock[slot] + group.weight > room:
            slot = next(names)
        stock[slot] += group.weight
        chosen[group.position] = slot
    return chosen
