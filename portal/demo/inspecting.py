"""The demo's inspector at work, for any story whose goods need a report."""

from decimal import Decimal
from math import ceil
from typing import Any

from django.core.files.base import ContentFile

from portal.demo.cast import Cast, party_of
from rulebook.catalog import rulebook_for
from rulebook.schema.base import for_origin
from toolkit import clock
from toolkit.actors import Actor
from warehouses.declarations.models import Declaration
from warehouses.inspections.models import Inspection
from warehouses.inspections.on_arrival import inspect_arrival
from warehouses.inspections.reports import enter_report
from warehouses.intake.models import Arrival
from warehouses.liquids.precheck import report_precheck, request_precheck


def paper(inspection: Inspection) -> dict[str, Any]:
    return {
        "report_number": f"示例-{inspection.number}",
        "reported_on": clock.today(),
        "file": ContentFile("示例检验报告 A made-up report.".encode(), "report.txt"),
    }


def picker(cast: Cast, declaration: Declaration) -> Actor:
    """Who asks for the inspection on the way in."""
    return cast.member if declaration.book.liquid else cast.warehouse


def pass_precheck(cast: Cast, declaration: Declaration) -> None:
    """Does nothing for goods that need none."""
    liquid = declaration.book.liquid
    if liquid and liquid.precheck:
        inspection = request_precheck(cast.member, declaration, inspector=party_of(cast.inspector))
        results = {item.key: "passed" for item in liquid.precheck.indicators}
        report_precheck(cast.inspector, inspection, **results, **paper(inspection))


def pass_inspection(cast: Cast, arrival: Arrival) -> None:
    """Every report that goods which arrived today need, if any."""
    book = rulebook_for(arrival.product, arrival.arrived_on)
    rule = for_origin(book.warehouse.inspection, arrival.origin)
    if rule is None:
        return
    pass_precheck(cast, arrival.declaration)
    most = rule.lot_maximum or arrival.quantity
    lots = ceil(arrival.quantity / most)
    for index in range(lots):
        inspection = inspect_arrival(
            picker(cast, arrival.declaration),
            arrival,
            inspector=party_of(cast.inspector),
            lot=str(index + 1) if lots > 1 else "",
        )
        enter_report(
            cast.inspector,
            inspection,
            result="passed",
            weight=min(most, arrival.quantity - index * most),
            temperature=book.liquid.temperature.minimum + Decimal(5) if book.liquid else None,
            **paper(inspection),
        )
