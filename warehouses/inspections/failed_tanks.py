"""A tank that was proved off-spec stays so until a later report on it passes."""

from collections.abc import Iterable

from rulebook.text import Phrase
from warehouses.brands.models import spelling
from warehouses.inspections.models import Inspection, Purpose

State = Inspection.State


def failed_tanks(facility_id: int, product: str, tanks: Iterable[str]) -> dict[str, Inspection]:
    """Those of these tanks, each with its report. A cargo's own failure says nothing of its tank."""
    reports = Inspection.objects.filter(
        facility=facility_id,
        product=product,
        purpose__in=(Purpose.INTAKE, Purpose.IN_STORE),
        state__in=Inspection.REPORTED,
    )
    latest: dict[str, Inspection] = {}
    for report in reports.select_related("samples").order_by("reported_on", "pk"):
        if _fails_the_tank(report) or report.state == State.PASSED:
            named = [report.lot] if report.purpose == Purpose.IN_STORE else report.described.get("slot", ())
            latest |= dict.fromkeys(map(spelling, named), report)
    found = {tank: latest.get(spelling(tank)) for tank in sorted(tanks) if tank}
    return {tank: report for tank, report in found.items() if report and _fails_the_tank(report)}


def _fails_the_tank(report: Inspection) -> bool:
    """A and B samples are tested only after the mixed tank has failed, whatever they then show."""
    if report.purpose == Purpose.IN_STORE:
        return report.state == State.FAILED
    return report.state == State.SAMPLING or hasattr(report, "samples")


def tank_failed(tank: str, report: Inspection) -> Phrase:
    return Phrase(
        "Tank %(tank)s failed report %(number)s of %(day)s, and has not passed since.",
        tank=tank,
        number=report.report_number,
        day=report.reported_on,
    )
