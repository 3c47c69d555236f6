"""A small warehouse whose insurance is running out has a leak, and is suspended."""

from decimal import Decimal

from django.core.files.base import ContentFile

from disputes.losses.reporting import report_loss
from disputes.losses.ruling import rule_on_loss
from disputes.rulings.services import approve
from portal.demo.cast import BRAND, PRODUCER, Cast, party_of
from portal.demo.stories.script import Script
from receipts.count_orders.services import order_count
from receipts.freezes.services import freeze_warrants
from receipts.moving_in.importing import import_warrants
from receipts.pledges import services as pledges
from receipts.warrants.models import Warrant
from toolkit.clock import DAY, today
from warehouses.facilities.services import add_facility, set_capacity
from warehouses.insurance.services import record_policy
from warehouses.suspensions.services import suspend

NUMBERS = ("OLD-PB-101", "OLD-PB-102", "OLD-PB-103", "OLD-PB-104")


def depot_is_insured(cast: Cast) -> Script:
    yield 59
    record_policy(
        cast.warehouse,
        facility=cast.depot,
        insurer="示例财产保险有限公司",
        reference="示例保单-001",
        amount=Decimal(800_000_000),
        starts_on=today(),
        ends_on=today() + 364 * DAY,
    )


def small_warehouse_has_a_leak(cast: Cast) -> Script:
    yield 5
    exchange = cast.exchange
    shed = add_facility(
        exchange, operator=party_of(cast.warehouse), code="SHED", name="示例南汇库", region="上海"
    )
    set_capacity(exchange, shed, product="PB", effective_from=today(), approved=Decimal(500))
    record_policy(
        cast.warehouse,
        facility=shed,
        insurer="示例财产保险有限公司",
        reference="示例保单-002",
        amount=Decimal(10_000_000),
        starts_on=today() - 340 * DAY,
        ends_on=today() + 24 * DAY,
        products=["PB"],
    )
    rows = (f"{number},PB,SHED,C002,{today() - 30 * DAY},{PRODUCER},{BRAND}" for number in NUMBERS)
    register = "\n".join(["number,product,facility,holder,issued on,producer,brand", *rows])
    import_warrants(exchange, files=[ContentFile(register.encode(), "示例仓单.csv")])
    pawned, wet, _dry, seized = Warrant.objects.filter(number__in=NUMBERS).order_by("number")
    pledge = pledges.offer(
        cast.owner2,
        warrants=[pawned],
        bank=party_of(cast.bank),
        reference="示例质字004号",
        secured=Decimal(30_000),
    )
    pledges.accept(cast.bank, pledge)
    yield 3
    statement = "示例：夜间屋顶漏雨，部分铅锭受潮锈蚀。"
    report_loss(cast.warehouse, warrants=[pawned, wet], ground="quality", statement=statement)
    suspend(exchange, facility=shed, stops=["intake", "issue"], reason="示例：库房修复前暂停入库和签发仓单。")
    yield 1
    case = pawned.objections.get()
    rule_on_loss(
        exchange, case, reason="示例：锈蚀严重，不再符合交割标准。", amount=Decimal(42_000), spoiled=[pawned]
    )
    approve(cast.exchange2, case, ruling=case.rulings.get())
    _frozen_goods_are_missing(cast, seized)
    order_count(exchange, facility=shed, product="PB", reason="示例：核实其余货物。")


def _frozen_goods_are_missing(cast: Cast, warrant: Warrant) -> None:
    """The exchange holds the compensation for the court."""
    exchange, order = cast.exchange, ContentFile("示例裁定书".encode(), "示例裁定书.txt")
    freeze_warrants(
        exchange, warrants=[warrant], authority="示例法院", reference="示例执104号", document=order
    )
    report_loss(exchange, warrants=[warrant], ground="quantity", statement="示例：现场核查未见货物。")
    case = warrant.objections.get()
    rule_on_loss(exchange, case, reason="示例：货物灭失。", amount=Decimal(420_000), destroyed=[warrant])
    approve(cast.exchange2, case, ruling=case.rulings.get())


STORIES = (depot_is_insured, small_warehouse_has_a_leak)
