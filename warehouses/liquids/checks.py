"""What goods kept in tanks must meet, on the way in and out."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache

from django.db.models import Q

from rulebook.catalog import rulebook_for
from rulebook.errors import Problem
from rulebook.intake import grade_problems
from rulebook.schema import Rulebook
from rulebook.schema.liquid import OutboundMinimum
from rulebook.text import Phrase
from toolkit.db.records import about
from warehouses.declarations.models import Declaration
from warehouses.declarations.terms import terms_on
from warehouses.inspections.checks import passing_report
from warehouses.inspections.models import Inspection, Purpose
from warehouses.intake.models import Arrival
from warehouses.liquids.tanks import Filling, filling_problems
from warehouses.transport import Mode, plate


def intake_problems(arrival: Arrival) -> Iterator[Problem]:
    """Why a saved arrival can make no warrant yet. A missing report is for `inspection_problems`."""
    book = rulebook_for(arrival.product, arrival.arrived_on)
    if book.liquid is None:
        return
    yield from TankChecks().problems(arrival)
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


def size_problems(declaration: Declaration) -> Iterator[Problem]:
    """All its trucks, wagons and vessels are one intake, into whichever tanks they go."""
    if (least := declaration.least_intake) is None:
        return
    # A cargo that is short within the limit still makes warrants for the whole minimum.
    enough = least.value - declaration.book.over_short_limit(least.value)
    if (arrived := declaration.arrived) < enough:
        message = Phrase(
            "An intake under %(least)s %(unit)s makes no warrants, and only %(arrived)s %(unit)s has come.",
            least=least.value,
            arrived=arrived,
            unit=declaration.unit,
        )
        yield Problem(message, None, least.citation)
    elif 0 < (certified := _certified(declaration)) < enough:
        message = Phrase(
            "An intake under %(least)s %(unit)s makes no warrants, "
            "and an inspector has weighed only %(certified)s %(unit)s.",
            least=least.value,
            certified=certified,
            unit=declaration.unit,
        )
        yield Problem(message, None, least.citation)


def _certified(declaration: Declaration) -> Decimal:
    """Goods that failed did come, so they count, at their logged weight if the report gives none."""
    trucks = list(declaration.arrivals.exclude(state=Arrival.State.VOID))
    shared, alone = {one.lot for one in trucks if one.lot}, [one.number for one in trucks if not one.lot]
    reports = Inspection.objects.filter(
        Q(**about(declaration), lot__in=shared) | Q(subject_key__in=alone),
        purpose=Purpose.INTAKE,
        state__in=Inspection.REPORTED,
    )
    latest = {(one.subject_key, one.lot): one for one in reports.order_by("reported_on", "pk")}
    return sum((one.weight or one.quantity or Decimal(0) for one in latest.values()), Decimal(0))


def no_precheck(book: Rulebook) -> Problem:
    message = Phrase(
        "Each cargo needs a passing pre-check, dated no later than the day it was unloaded. "
        "A failure cancels the passes before it."
    )
    return Problem(message, None, book.cite(book.liquid.precheck if book.liquid else None))


def without_precheck(declaration: Declaration) -> set[int]:
    """Those arrivals' keys. One pass serves one cargo: a vessel, or a day's trucks or wagons."""
    liquid = declaration.book.liquid
    if not (liquid and liquid.precheck):
        return set()
    reported = Inspection.objects.filter(
        **about(declaration), purpose=Purpose.PRECHECK, state__in=Inspection.REPORTED
    )
    reports, unchecked = list(reported.order_by("reported_on", "pk")), set[int]()
    for cargo in _cargoes(declaration):
        if used := _pass_for(cargo, reports):
            reports.remove(used)
        else:
            unchecked.update(truck.pk for truck in cargo)
    return unchecked


def _cargoes(declaration: Declaration) -> Iterable[list[Arrival]]:
    cargoes = defaultdict(list)
    for one in declaration.arrivals.exclude(state=Arrival.State.VOID).order_by("arrived_on", "pk"):
        by_land = (one.mode or one.vehicle) and one.mode != Mode.VESSEL
        cargoes[one.arrived_on if by_land else one.pk].append(one)
    return cargoes.values()


def _pass_for(cargo: Sequence[Arrival], reports: Sequence[Inspection]) -> Inspection | None:
    """A report that names no vessel or vehicle may be about any cargo, so its failure counts against all."""
    names, day = {plate(truck.vehicle) for truck in cargo}, cargo[0].arrived_on
    passes, has_failed = list[Inspection](), False
    for report in reports:
        is_its_own, is_in_time = report.lot in {"", *names}, (report.reported_on or date.max) <= day
        if report.state != Inspection.State.PASSED:
            # A cargo that names no vessel may be the one that failed.
            if (is_its_own or "" in names) and (is_in_time or _was_pending(report, cargo)):
                passes, has_failed = [], True
        elif is_its_own and is_in_time and not (has_failed and report.opened_on > day):
            passes.append(report)
    return min(passes, key=lambda report: not report.lot, default=None)


def _was_pending(report: Inspection, cargo: Sequence[Arrival]) -> bool:
    """Whether the cargo was unloaded after the request, without waiting for the answer."""
    already_in = report.described.get("already_in", ())
    return report.opened_on <= cargo[0].arrived_on and any(one.number not in already_in for one in cargo)


def tank_problems(book: Rulebook, arrival: Arrival) -> Iterator[Problem]:
    """Of two arrivals that clash, the one logged first keeps the tank."""
    rule = book.liquid.one_producer_a_tank if book.liquid else None
    if rule and not arrival.slot:
        yield Problem(Phrase("Name the tank: each holds one producer's goods."), "slot", book.cite(rule))
    else:
        filling = Filling(arrival.slot, arrival.producer)
        yield from filling_problems(book, arrival.facility, [filling], logged_before=arrival.pk)


class TankChecks:
    """For the many trucks of an intake. Each question is put to the database once."""

    def __init__(self) -> None:
        self._unchecked = cache(without_precheck)
        self._sizes = cache(lambda declaration: list(size_problems(declaration)))
        self._tanks: dict[tuple[str, str], list[Problem]] = {}

    def problems(self, truck: Arrival) -> Iterator[Problem]:
        if truck.in_pieces:
            return
        # Asked of the first truck into each tank, which is the one that takes it for the others.
        if (tank := (truck.slot, truck.producer)) not in self._tanks:
            self._tanks[tank] = list(tank_problems(truck.book, truck))
        yield from self._tanks[tank]
        yield from grade_problems(truck.book, truck.grade, truck.origin)
        if truck.pk in self._unchecked(truck.declaration):
            yield no_precheck(truck.book)
        yield from self._sizes(truck.declaration)


def outbound_problems(
    book: Rulebook,
    *,
    quantity: Decimal | None = None,
    temperature: Decimal | None = None,
    waived: bool = False,
    leaving: bool = True,
    applied_on: date | None = None,
) -> Iterator[Problem]:
    """`waived`: the warehouse agrees to less than the minimum. Not `leaving` yet, there is no temperature.

    A minimum that is set by notice is that of `applied_on`.
    """
    if book.liquid is None:
        return
    minimum = book.liquid.outbound_minimum or _minimum_by_notice(book, applied_on)
    if minimum and quantity and quantity < minimum.quantity and not (waived and minimum.warehouse_may_waive):
        least = {"least": minimum.quantity, "unit": book.unit}
        if minimum.warehouse_may_waive:
            message = Phrase(
                "At least %(least)s %(unit)s leave at a time, unless the warehouse agrees to less.", **least
            )
        else:
            message = Phrase("At least %(least)s %(unit)s leave at a time.", **least)
        yield Problem(message, "warrants", book.cite(minimum))
    if leaving:
        yield from temperature_problems(book, "out", temperature)


def _minimum_by_notice(book: Rulebook, day: date | None) -> OutboundMinimum | None:
    rule = book.liquid.minimum_set_by_notice if book.liquid else None
    if not (rule and day and (least := (terms := terms_on(book.code, day)).outbound_minimum)):
        return None
    return OutboundMinimum(
        quantity=least, warehouse_may_waive=terms.less_by_agreement, articles=rule.articles
    )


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
