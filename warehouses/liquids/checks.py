"""What goods kept in tanks must meet, on the way in and out."""

from collections.abc import Iterator
from decimal import Decimal

from rulebook.catalog import rulebook_for
from rulebook.errors import Problem
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit import clock
from toolkit.db.records import about
from warehouses.brands.models import spelling
from warehouses.declarations.models import Declaration
from warehouses.facilities.stock import live_warrants
from warehouses.inspections.checks import passing_report
from warehouses.inspections.models import Inspection, Purpose
from warehouses.intake.models import Arrival
from warehouses.transport import Mode


def intake_problems(arrival: Arrival) -> Iterator[Problem]:
    """Why a saved arrival can make no warrant yet. A missing report is for `inspection_problems`."""
    book = rulebook_for(arrival.product, arrival.arrived_on)
    if book.liquid is None:
        return
    yield from tank_problems(book, arrival)
    if arrival.pk in without_precheck(arrival.declaration):
        yield no_precheck(book)
    if report := passing_report(arrival, Purpose.INTAKE):
        yield from certificate_problems(book, report, arrival.quantity)


def certificate_problems(book: Rulebook, report: Inspection, logged: Decimal) -> Iterator[Problem]:
    yield from temperature_problems(book, "in", report.temperature)
    if report.weight != logged:
        message = Phrase(
            "%(logged)s %(unit)s was logged, but %(inspection)s certifies %(weight)s %(unit)s.",
            logged=logged,
            weight=report.weight,
            inspection=report,
            unit=book.unit,
        )
        yield Problem(message, "quantity", book.cite(*book.warehouse.inspection))


def no_precheck(book: Rulebook) -> Problem:
    message = Phrase("Each cargo needs a passing pre-check, dated no later than the day it was unloaded.")
    return Problem(message, None, book.cite(book.liquid.precheck if book.liquid else None))


def without_precheck(declaration: Declaration) -> set[int]:
    """Those arrivals' keys. One pre-check serves one cargo: a vessel, or a day's trucks or wagons."""
    liquid = declaration.book.liquid
    if not (liquid and liquid.precheck):
        return set()
    passed = Inspection.objects.filter(
        **about(declaration), purpose=Purpose.PRECHECK, state=Inspection.State.PASSED
    )
    dates = list(passed.values_list("reported_on", flat=True))
    came = declaration.arrivals.exclude(state=Arrival.State.VOID).order_by("arrived_on", "pk")
    cargoes: dict[object, int] = {}
    return {
        pk
        for pk, day, mode, vehicle in came.values_list("pk", "arrived_on", "mode", "vehicle")
        if cargoes.setdefault(day if (mode or vehicle) and mode != Mode.VESSEL else pk, len(cargoes) + 1)
        > sum(dated is not None and dated <= day for dated in dates)
    }


def tank_problems(book: Rulebook, arrival: Arrival) -> Iterator[Problem]:
    """Of two arrivals that clash, the one logged first keeps the tank."""
    rule = book.liquid.one_producer_a_tank if book.liquid else None
    if rule is None:
        return
    if not arrival.slot:
        yield Problem(Phrase("Name the tank: each holds one producer's goods."), "slot", book.cite(rule))
        return
    waiting = Arrival.objects.filter(
        facility=arrival.facility_id, product=arrival.product, state__in=Arrival.UNFINISHED
    )
    earlier = waiting.filter(pk__lt=arrival.pk) if arrival.pk else waiting
    stored = live_warrants(clock.today()).filter(facility=arrival.facility_id, product=arrival.product)
    contents = {row for rows in (earlier, stored) for row in rows.values_list("slot", "producer").distinct()}
    for tank, producer in sorted(contents):
        if spelling(tank) == spelling(arrival.slot) and spelling(producer) != spelling(arrival.producer):
            message = Phrase("Tank %(tank)s holds the goods of %(producer)s.", tank=tank, producer=producer)
            yield Problem(message, "slot", book.cite(rule))


def outbound_problems(
    book: Rulebook,
    *,
    quantity: Decimal | None = None,
    temperature: Decimal | None = None,
    waived: bool = False,
    leaving: bool = True,
) -> Iterator[Problem]:
    """`waived`: the warehouse agrees to less than the minimum. Not `leaving` yet, there is no temperature."""
    if book.liquid is None:
        return
    minimum = book.liquid.outbound_minimum
    if minimum and quantity and quantity < minimum.quantity and not (waived and minimum.warehouse_may_waive):
        message = Phrase(
            "At least %(least)s %(unit)s leave at a time, unless the warehouse agrees to less.",
            least=minimum.quantity,
            unit=book.unit,
        )
        yield Problem(message, "warrants", book.cite(minimum))
    if leaving:
        yield from temperature_problems(book, "out", temperature)


def temperature_problems(book: Rulebook, direction: str, degrees: Decimal | None) -> Iterator[Problem]:
    rule = book.liquid.temperature if book.liquid else None
    if rule is None or direction not in rule.directions:
        return
    if degrees is not None and rule.minimum <= degrees <= (rule.maximum or degrees):
        return
    if rule.maximum:
        message = Phrase(
            "The temperature must be %(least)s to %(most)s °C.", least=rule.minimum, most=rule.maximum
        )
    else:
        message = Phrase("The temperature must be at least %(least)s °C.", least=rule.minimum)
    yield Problem(message, "temperature", book.cite(rule))
