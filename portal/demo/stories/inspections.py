"""Declarations that do not go straight through, brands, and inspections that find something."""

from decimal import Decimal

from portal.demo.cast import PRODUCER, Cast, party_of
from portal.demo.goods import declare
from portal.demo.inspecting import paper, pass_precheck
from portal.demo.stories.script import Script, tonnes
from portal.demo.trucks import take_in
from receipts.reinspection.services import request_reinspection
from toolkit import clock
from toolkit.db.records import about
from warehouses.brands.services import register_brand, set_standing
from warehouses.declarations.corrections import return_for_correction
from warehouses.declarations.extensions import ask_extension
from warehouses.declarations.services import approve
from warehouses.declarations.terms import set_terms
from warehouses.inspections.models import Inspection
from warehouses.inspections.on_arrival import inspect_arrival
from warehouses.inspections.reports import enter_report
from warehouses.intake.services import log_arrival
from warehouses.liquids.precheck import request_precheck
from warehouses.liquids.samples import report_samples


def brand_is_suspended(cast: Cast) -> Script:
    yield 50
    brand = register_brand(
        cast.exchange,
        product="ZN",
        producer="示例西岭锌业有限公司",
        name="西岭",
        effective_from=clock.today(),
    )
    yield 6
    set_standing(cast.exchange, brand, standing="suspended", effective_from=clock.today(), notice="示例公告")


def declaration_is_returned(cast: Cast) -> Script:
    yield 1
    set_terms(cast.exchange, product="SN", effective_from=clock.today(), approval_days=20, notice="示例公告")
    return_for_correction(cast.exchange, declare(cast, "SN", tonnes(20)), reason="示例：请补填生产企业。")


def tanker_is_late(cast: Cast) -> Script:
    """The member wants more time, and the inspector has a pre-check to enter."""
    yield 12
    declaration = declare(cast, "FU", tonnes(1500))
    approve(cast.exchange, declaration)
    yield 0
    ask_extension(cast.member, declaration, through=clock.today() + 10 * clock.DAY, reason="示例：船期延误。")
    request_precheck(cast.owner, declaration, inspector=party_of(cast.inspector))


def mixed_tank_fails(cast: Cast) -> Script:
    """The cargo proves sound, so the warehouse is liable and pays for the tests."""
    yield 20
    declaration = declare(cast, "FU", tonnes(1000))
    yield 18
    approve(cast.exchange, declaration)
    yield 5
    pass_precheck(cast, declaration)
    weight = tonnes("1004.2")
    arrival = log_arrival(
        cast.warehouse, declaration, quantity=weight, arrived_on=clock.today(), producer=PRODUCER, slot="F-09"
    )
    inspection = inspect_arrival(cast.owner, arrival, inspector=party_of(cast.inspector))
    enter_report(
        cast.inspector,
        inspection,
        result="failed",
        weight=weight,
        temperature=Decimal(42),
        **paper(inspection),
    )
    yield 3
    report_samples(
        cast.inspector,
        inspection,
        holds=4,
        holds_failed=0,
        blend="passed",
        old_stock="failed",
        cargo_fee=Decimal(6000),
        old_stock_fee=Decimal(1500),
        **paper(inspection),
    )


def rubber_fails_reinspection(cast: Cast) -> Script:
    """The warrant has no certificate now, and the owner has asked again."""
    yield 40
    warrants = take_in(cast, "RU")
    yield 4
    case = request_reinspection(cast.owner, warrants=warrants, inspector=party_of(cast.inspector))
    inspection = Inspection.objects.get(**about(case))
    enter_report(
        cast.inspector, inspection, result="failed", findings="示例：部分胶包受潮。", **paper(inspection)
    )
    yield 0
    request_reinspection(cast.owner, warrants=warrants, inspector=party_of(cast.inspector))


STORIES = (
    rubber_fails_reinspection,
    brand_is_suspended,
    declaration_is_returned,
    tanker_is_late,
    mixed_tank_fails,
)
