"""The sample packing lists dealt onto trucks, through either channel."""

from datetime import date
from pathlib import Path

from portal.demo import goods
from tests.support.arrivals import bundles, sheet
from tests.support.steps import key_of, see_issue_through, upload
from toolkit import clock
from warehouses.brands.checks import find_brand
from warehouses.brands.services import register_brand
from warehouses.cutting.many_trucks import trucks_of
from warehouses.declarations.models import Declaration
from warehouses.intake.checklist import checks_for
from warehouses.intake.papers import required_papers

SAMPLES = Path(__file__).parents[1] / "warehouses/packing/samples"
SAMPLE_DAY = date(2026, 11, 2)


def dealt(name, *sizes):
    """A file for each truck. The last size repeats."""
    header, *rows = (SAMPLES / name).read_text("utf-8-sig").splitlines()
    files, sizes = [], list(sizes)
    while rows:
        size = sizes.pop(0) if len(sizes) > 1 else sizes[0]
        files.append(sheet(header, *rows[:size]))
        rows = rows[size:]
    return files


def register_the_samples_brands(world):
    goods.register(world, "RB")
    goods.register(world, "CU")
    if not find_brand("CU", "示例江北铜业有限公司", "江北"):
        names = {"product": "CU", "producer": "示例江北铜业有限公司", "name": "江北"}
        register_brand(world.exchange, **names, effective_from=clock.today())


def truck(portal, declaration, file, **inputs):
    usual = {"last": False, "commit": True, "mode": "truck"}
    return portal.do("warehouse", declaration, "log-arrival", file=file, **usual | inputs)


def clear(portal, declaration):
    last = trucks_of(Declaration.objects.get(pk=declaration.pk))[-1]
    if papers := {item.key: upload() for item in required_papers(last)}:
        portal.do("warehouse", declaration, "upload-documents", **papers)
    portal.do("warehouse", declaration, "sign-checklist", checks=[check.key for check in checks_for(last)])


def cut(portal, declaration, **inputs):
    """The accepted warrants, as the API gives them."""
    issue = portal.do("warehouse", declaration, "apply-for-warrants", **inputs)
    return [portal.read("owner", f"warrants/{one}") for one in see_issue_through(portal, issue, "warehouse")]


def report(portal, inspection, result="passed", **inputs):
    paper = {"report_number": "示例-1", "file": upload(), "result": result}
    portal.do("inspector", f"inspections/{key_of(inspection)}", "report", **paper | inputs)


def copper(world, portal, declaration, count, series, **inputs):
    return truck(portal, declaration, bundles(count, series=series), **goods.register(world, "CU") | inputs)
