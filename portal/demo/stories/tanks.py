"""Samples on the way into and out of tanks, and oil that has outlived its warrants."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.core.files.base import ContentFile

from portal.demo import goods, outbound
from portal.demo.cast import Cast, party_of
from portal.demo.inspecting import paper
from portal.demo.stories.script import Script, tonnes
from receipts.moving_in.importing import import_warrants
from receipts.outbound.inspection import inspect_outbound
from receipts.tanks.sealed_samples import record_seal
from toolkit import clock
from warehouses.declarations.services import approve
from warehouses.declarations.terms import set_terms
from warehouses.inspections.reports import enter_report
from warehouses.liquids.cargo_samples import sample_cargo


def bitumen_is_held_at_the_gate(cast: Cast) -> Script:
    yield 3
    declaration = goods.declare(cast, "BU", tonnes(120))
    approve(cast.exchange, declaration)
    yield 0
    sample_cargo(cast.warehouse, declaration, vehicle="示例C00031", reason="示例：罐口铅封有动过的痕迹。")
    least: dict[str, Any] = {"inbound_minimum": tonnes(100), "outbound_minimum": tonnes(30)}
    from_day = clock.today() + 30 * clock.DAY
    set_terms(
        cast.exchange,
        product="BU",
        effective_from=from_day,
        less_by_agreement=True,
        notice="示例公告",
        **least,
    )


def bitumen_leaves_a_sealed_sample(cast: Cast) -> Script:
    yield 8
    warrants = goods.take_in(cast, "BU", 3)
    yield 2
    leaving, password = outbound.apply(warrants, cast.owner)
    outbound.make_ready(cast, leaving)
    inspection = inspect_outbound(cast.owner, leaving, inspector=party_of(cast.inspector))
    figures: dict[str, Any] = {"weight": tonnes(30), "temperature": Decimal(140)}
    enter_report(cast.inspector, inspection, result="passed", **figures, **paper(inspection))
    outbound.hand_over(cast, leaving, password)
    sample = inspection.sealed_sample
    record_seal(cast.inspector, sample, tank=sample.tank, seal="示例封0031", kept_at="示例检验有限公司留样室")


def fuel_oil_has_expired(cast: Cast) -> Script:
    """The warehouse has yet to move it to a spot tank."""
    yield 2
    issued = date(clock.today().year - 2, 6, 1)
    rows = ["number,product,facility,holder,issued on,slot"]
    rows += [f"OLD-FU-{number},FU,DEPOT,C002,{issued},F-02" for number in (1, 2)]
    import_warrants(cast.exchange, files=[ContentFile("\n".join(rows).encode(), "示例燃料油仓单.csv")])


STORIES = (bitumen_is_held_at_the_gate, bitumen_leaves_a_sealed_sample, fuel_oil_has_expired)
