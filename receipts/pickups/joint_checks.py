"""Shipments, put to the rulebook once they have been shared out among the pickup's warrants."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache
from math import ceil

from receipts.pickups.assessment import logged_shipments
from receipts.pickups.kinds import Contents, Kinds, differences
from receipts.pickups.models import Pickup, Shipment, ShipmentLine
from receipts.pickups.no_room import not_as_issued, unlike
from receipts.warrants.models import Warrant
from rulebook.errors import Problem
from rulebook.intake import grade_problems
from rulebook.intake.spelling import folded
from rulebook.pickup import goods
from rulebook.schema import Rulebook
from rulebook.size_mix import mix_problems
from rulebook.text import Phrase
from warehouses.brands.at_factories import factory_brand_problems

Served = dict[Warrant, dict[Shipment, Decimal]]


def loads_by_warrant(pickup: Pickup, loads: Sequence[Shipment]) -> Served:
    """Every warrant of the pickup, with what it took of each of these logged loads."""
    warrants = {item.warrant_id: item.warrant for item in pickup.items_in_order()}
    by_key = {load.pk: load for load in loads}
    served: Served = {warrant: {} for warrant in warrants.values()}
    lines = ShipmentLine.objects.filter(shipment__pickup=pickup).order_by("shipment__day", "shipment")
    for warrant, load, quantity in lines.values_list("warrant", "shipment", "quantity"):
        served[warrants[warrant]][by_key[load]] = quantity
    return served


def joint_problems(pickup: Pickup, *entered: Shipment) -> Iterator[Problem]:
    loads = logged_shipments(pickup)
    kinds = Kinds(pickup.book, loads)
    served, days = loads_by_warrant(pickup, loads), {shipment.day for shipment in entered}
    held = {warrant: kinds.contents(taken) for warrant, taken in served.items()}
    touched = [warrant for warrant, taken in served.items() if any(load.day in days for load in taken)]
    # One warrant says what is wrong, however many share it.
    for problems in (
        _spans(kinds.book, {warrant: held[warrant] for warrant in touched}),
        _misnamed(kinds, entered, held),
        _broken_promises(kinds, served, days),
        _shared_seals(kinds.book, loads, entered),
    ):
        if problem := next(problems, None):
            yield problem
    if any(shipment.size for shipment in entered):
        yield from _mix(pickup, loads)


def _spans(book: Rulebook, held: dict[Warrant, Contents]) -> Iterator[Problem]:
    """The widest first."""
    spans = [(str(warrant), *one.span, one.origin) for warrant, one in held.items() if one.span]
    for row in sorted(spans, key=lambda row: row[1] - row[2]):
        yield from goods.span_problems(book, *row)


def _misnamed(kinds: Kinds, entered: Sequence[Shipment], held: dict[Warrant, Contents]) -> Iterator[Problem]:
    by_key = {warrant.pk: warrant for warrant in held}
    for load in entered:
        for warrant in map(by_key.__getitem__, load.named):
            if differences(held[warrant].traits, kinds.of(load), kinds.alike(load.origin)):
                yield unlike(kinds, load, warrant, held[warrant])


def _broken_promises(kinds: Kinds, served: Served, days: set[date]) -> Iterator[Problem]:
    """A brand or grade that may not be shipped binds nobody: the factory then owes lawful goods instead."""
    book = kinds.book

    @cache
    def is_barred(origin: str, producer: str, brand: str, day: date) -> bool:
        return bool(factory_brand_problems(book, origin, producer, brand, day))

    def binds(warrant: Warrant, name: str, day: date) -> bool:
        if name in ("producer", "brand"):
            return not is_barred(warrant.origin, warrant.producer, warrant.brand, day)
        return name != "grade" or not grade_problems(book, warrant.grade, warrant.origin)

    for warrant, taken in served.items():
        promised = kinds.promised_by(warrant)
        for load in (load for load in taken if load.day in days):
            for name in differences(promised, kinds.of(load)):
                if binds(warrant, name, load.day):
                    yield not_as_issued(kinds, load, warrant, name)


def _shared_seals(
    book: Rulebook, loads: Sequence[Shipment], entered: Sequence[Shipment]
) -> Iterator[Problem]:
    tanks = defaultdict(set)
    for load in (load for load in loads if load.tank):
        tanks[folded(load.sample_seal)].add(folded(load.tank))
    for load in entered:
        if len(tanks[folded(load.sample_seal)]) > 1:
            message = Phrase(
                "Seal %(seal)s is on the samples of another tank. Each tank is sampled on its own.",
                seal=load.sample_seal,
            )
            yield Problem(message, "sample_seal", book.cite(book.require_factory().sealed_samples))


def _mix(pickup: Pickup, loads: Sequence[Shipment]) -> list[Problem]:
    book = pickup.book
    counted: dict[Decimal, Decimal] = defaultdict(Decimal)
    weighed: dict[Decimal, Decimal] = defaultdict(Decimal)
    for load in loads:
        if load.size:
            counted[load.size] += load.counted
            weighed[load.size] += load.quantity
    if (problems := list(mix_problems(book, counted, pickup.quantity))) or not all(
        load.kept_apart for load in loads
    ):
        return problems
    standard = book.warrant.quantity
    heaviest = standard + book.over_short_limit(standard, loads[0].origin)
    begun = {size: ceil(weight / heaviest) * standard for size, weight in weighed.items()}
    return [
        replace(
            one, message=Phrase("A warrant is finished in the size it began with. %(so)s", so=one.message)
        )
        for one in mix_problems(book, begun, pickup.quantity)
    ]
