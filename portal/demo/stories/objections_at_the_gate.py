"""Gold fails its test before it leaves the vault, and one stainless coil is inspected on a complaint."""

from decimal import Decimal

from disputes.complaints.coils import inspect_coil
from disputes.complaints.services import complain
from disputes.sources.outbounds import object_to_outbound
from exchange.calendar.current import calendar
from portal.demo.cast import Cast, party_of
from portal.demo.goods import take_in
from portal.demo.inspecting import paper
from portal.demo.outbound import to_the_gate
from portal.demo.stories.script import Script
from receipts.gold.objecting import raise_objection
from receipts.outbound.inspection import inspect_outbound
from toolkit import clock
from warehouses.inspections.reports import enter_report


def gold_fails_at_the_vault(cast: Cast) -> Script:
    days_ago = 12
    yield days_ago
    yield days_ago - (calendar().working_day_on_or_after(clock.today()) - clock.today()).days
    inspector = party_of(cast.inspector)
    outbound = to_the_gate(cast, take_in(cast, "AU", owner=cast.owner2), cast.owner2)
    raise_objection(cast.owner2, outbound, statement="示例：金锭成色存疑")
    inspection = inspect_outbound(cast.owner2, outbound, inspector=inspector)
    enter_report(cast.inspector, inspection, result="failed", fee=Decimal(1500), **paper(inspection))
    report = paper(inspection)
    object_to_outbound(
        cast.owner2,
        outbound,
        statement="示例：金含量低于99.95%",
        inspector=inspector,
        report_number=report["report_number"],
        report=report["file"],
    )


def a_coil_is_pitted(cast: Cast) -> Script:
    yield 2
    [warrant] = take_in(cast, "SS", owner=cast.owner2)
    case = complain(cast.owner2, goods=[warrant], ground="surface", statement="示例：一卷表面有麻点")
    coil = warrant.pieces.earliest("pk").piece.number
    inspection = inspect_coil(cast.owner2, case, inspector=party_of(cast.inspector), coil=coil)
    enter_report(cast.inspector, inspection, result="failed", findings="示例：麻点", **paper(inspection))


STORIES = (gold_fails_at_the_vault, a_coil_is_pitted)
