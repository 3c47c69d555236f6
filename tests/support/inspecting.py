"""Inspections, through either channel."""

from portal.demo.cast import BRAND, PRODUCER
from tests.support.steps import declare, upload
from toolkit import clock
from warehouses.intake.models import Arrival

INDICATORS = ("density", "viscosity", "sulphur", "water", "flash_point")


def approved(portal, product, quantity):
    declaration = declare(portal, product, quantity, expected_on=clock.today() + 15 * clock.DAY)
    portal.do("exchange", declaration, "approve")
    return declaration


def arrive(portal, declaration, quantity, **inputs):
    usual = {"producer": PRODUCER, "brand": BRAND, "slot": "T-01", "last": False}
    path = portal.do("warehouse", declaration, "log-arrival", quantity=quantity, **usual | inputs)
    return Arrival.objects.get(number=path.rpartition("/")[2])


def paper(**inputs):
    return {"report_number": "示例-1", "file": upload(), **inputs}


def inspect(portal, arrival, lot="", result="passed", **inputs):
    inspection = portal.do("owner", arrival, "request-inspection", inspector="I001", lot=lot)
    portal.do("inspector", inspection, "report", **paper(result=result, **inputs))
    return inspection


def precheck(portal, declaration, **results):
    inspection = portal.do("owner", declaration, "request-precheck", inspector="I001")
    portal.do(
        "inspector", inspection, "report-precheck", **paper(**dict.fromkeys(INDICATORS, "passed") | results)
    )
    return inspection


def worded(problems):
    return "\n".join(map(str, problems))
