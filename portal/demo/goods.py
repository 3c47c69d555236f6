"""Made-up lawful goods of any product, brought from declaration to accepted warrants by the real services."""

import csv
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from io import StringIO
from typing import Any

from django.core.files.base import ContentFile

from portal.demo.cast import Cast, party_of
from portal.demo.inspecting import paper, pass_inspection
from receipts.issues import steps
from receipts.issues.from_warehouse import apply_for_warrants
from receipts.issues.models import Issue
from receipts.warrants.models import Warrant
from rulebook.catalog import rulebook_for
from rulebook.schema import for_origin
from toolkit import clock
from toolkit.actors import Actor
from toolkit.db.records import about
from warehouses.brands.checks import find_brand
from warehouses.brands.services import register_brand
from warehouses.declarations import services as declarations
from warehouses.declarations.models import Declaration
from warehouses.inspections.models import Inspection
from warehouses.inspections.reports import enter_report
from warehouses.intake.checklist import checks_for, sign_checklist
from warehouses.intake.depositors import register_depositor
from warehouses.intake.grouping import place
from warehouses.intake.listing import enter_packing_list
from warehouses.intake.lots import inspect_lots, lots_of
from warehouses.intake.models import Arrival, Depositor
from warehouses.intake.papers import required_papers, upload_documents
from warehouses.intake.services import log_arrival
from warehouses.intake.stocking import commit_list
from warehouses.transport import Mode

DAYS_OLD = 5
DEPOSITOR = "SHILI-1"


@dataclass(frozen=True)
class Sample:
    """A maker's goods: `pieces` rows of this weight make one warrant."""

    producer: str
    brand: str
    grade: str
    size: str = ""
    pieces: int = 0
    weight: str = ""
    columns: dict[str, str] = field(default_factory=dict)

    @property
    def described(self) -> dict[str, str]:
        return {"producer": self.producer, "brand": self.brand, "grade": self.grade, "size": self.size}


SAMPLES = {
    "CU": Sample("示例云岭铜业有限公司", "云岭", "Cu-CATH-1", "大板", 10, "2.506"),
    "AL": Sample("示例青川铝业有限公司", "青川", "Al99.70", "20kg锭", 23, "1.08", {"块数": "54"}),
    "ZN": Sample("示例南山锌业有限公司", "南山", "Zn99.995", "25kg锭", 25, "1", {"块数": "40"}),
    "PB": Sample("示例南山铅业有限公司", "南山", "Pb99.994", "48kg锭", 21, "1.2", {"块数": "25"}),
    "NI": Sample("示例金岭镍业有限公司", "金岭", "Ni9996", "整板", 4, "1.505"),
    "SN": Sample("示例云岭锡业有限公司", "云岭", "Sn99.90A", "25kg锭", 2, "1.002", {"块数": "40"}),
    "AO": Sample("示例青川氧化铝有限公司", "青川", "AO-1", "吨袋", 10, "30", {"袋数": "20"}),
    "AD": Sample("示例青川合金有限公司", "青川", "383Y.3", "6kg锭", 31, "0.96", {"块数": "160"}),
    "RB": Sample("示例东江钢铁有限公司", "东江", "HRB400E", "Φ20×9m", 120, "2.49"),
    "WR": Sample("示例东江钢铁有限公司", "东江", "HPB300", "Φ8", 120, "2.5"),
    "HC": Sample("示例东江钢铁有限公司", "东江", "Q235B", "5.75×1500", 12, "25.1"),
    "SS": Sample("示例东江不锈钢有限公司", "东江", "06Cr19Ni10", "2.0×1219 切边", 6, "10.05"),
    "AU": Sample("示例金岭黄金有限公司", "金岭", "Au99.95", "3000g", 1, "3012.4", {"成色": "99.96%"}),
    "AG": Sample("示例金岭白银有限公司", "金岭", "IC-Ag99.99", "15kg", 2, "15.2"),
    "FU": Sample("示例船燃有限公司", "", "RMG 380"),
    "BU": Sample("示例石化有限公司", "东海岸", "70号A级"),
    "BR": Sample("示例合成橡胶有限公司", "东海岸", "BR9000", "25kg袋", 2, "5", {"包数": "200"}),
    "RU": Sample("示例南岭橡胶有限公司", "南岭", "SCR WF", "33.3kg包", 2, "5", {"包数": "150"}),
    "SP": Sample("示例北林浆业有限公司", "北林", "漂针浆", "250kg包", 10, "2.004"),
    "OP": Sample("示例北林纸业有限公司", "北林", "双胶纸", "70g×889", 50, "0.8"),
}


def sample_of(product: str) -> Sample:
    """A product with no sample of its own gets ten like pieces a warrant."""
    tenth = rulebook_for(product, clock.today()).warrant.quantity / 10
    return SAMPLES.get(product) or Sample("示例实业有限公司", "示例", "一级", "", 10, f"{tenth:f}")


def register(cast: Cast, product: str, origin: str = "domestic") -> dict[str, Any]:
    """List the sample's brand and any depositor, and return what its arrival is logged with."""
    book, sample = rulebook_for(product, clock.today()), sample_of(product)
    logged: dict[str, Any] = dict(sample.described)
    if (grades := book.goods.grades) and sample.grade not in grades.of(origin):
        logged["grade"] = grades.of(origin)[0]
    rule = for_origin(book.goods.brands, "domestic")
    if rule and not find_brand(product, sample.producer, sample.brand):
        names = {"product": product, "producer": sample.producer, "name": sample.brand}
        register_brand(cast.exchange, **names, standing=rule.lists[0], effective_from=clock.today())
    if book.bullion:
        logged["depositor"] = Depositor.objects.filter(code=DEPOSITOR).first() or register_depositor(
            cast.exchange, code=DEPOSITOR, name="示例存货人", id_ending="0000", company=sample.producer
        )
    return logged


def packing_list(product: str, count: int, series: str) -> ContentFile[bytes]:
    return list_of(product, range(1, count * sample_of(product).pieces + 1), series)


def list_of(product: str, numbers: Iterable[int], series: str) -> ContentFile[bytes]:
    sample, unit = sample_of(product), rulebook_for(product, clock.today()).unit
    text = StringIO()
    sheet = csv.writer(text)
    sheet.writerow(["捆号", "批号", f"标签重量({unit})", f"复磅重量({unit})", *sample.columns])
    for number in numbers:
        sheet.writerow(
            [f"{series}-{number:04d}", series, sample.weight, sample.weight, *sample.columns.values()]
        )
    return ContentFile(text.getvalue().encode(), f"示例码单-{series}.csv")


def weight_of(product: str, count: int) -> Decimal:
    sample, book = sample_of(product), rulebook_for(product, clock.today())
    return count * (book.warrant.quantity if book.liquid else sample.pieces * Decimal(sample.weight))


def declare(
    cast: Cast,
    product: str,
    quantity: Decimal,
    expected_on: date | None = None,
    *,
    owner: Actor | None = None,
) -> Declaration:
    rule = rulebook_for(product, clock.today()).declaration
    return declarations.declare(
        cast.member,
        owner=party_of(owner or cast.owner),
        facility=cast.depot,
        product=product,
        quantity=max(quantity, rule.minimum or quantity),
        expected_on=expected_on or clock.today() + (rule.days_ahead or 3) * clock.DAY,
    )


def arrive(
    cast: Cast, declaration: Declaration, quantity: Decimal, produced_on: date | None = None
) -> Arrival:
    product = declaration.product
    return log_arrival(
        cast.warehouse,
        declaration,
        quantity=quantity,
        arrived_on=clock.today(),
        goods_date=produced_on or clock.today() - DAYS_OLD * clock.DAY,
        slot=f"{product}-T1" if declaration.book.liquid else "",
        mode=Mode.VESSEL if declaration.book.liquid else "",
        **register(cast, product),
    )


def preview(cast: Cast, arrival: Arrival, count: int) -> None:
    enter_packing_list(cast.warehouse, arrival, file=packing_list(arrival.product, count, arrival.number))
    place(cast.warehouse, arrival, slot=f"{arrival.product}-01")


def clear(cast: Cast, arrival: Arrival) -> None:
    """The documents, the checklist and any inspection."""
    made_up = "示例单证 A made-up document.".encode()
    if papers := {item.key: ContentFile(made_up, f"{item.key}.txt") for item in required_papers(arrival)}:
        upload_documents(cast.warehouse, arrival, **papers)
    if checks := [check.key for check in checks_for(arrival)]:
        sign_checklist(cast.warehouse, arrival, checks=checks)
    if not lots_of(arrival):
        pass_inspection(cast, arrival)
        return
    inspect_lots(cast.warehouse, arrival, inspector=party_of(cast.inspector))
    for inspection in Inspection.objects.filter(**about(arrival), state=Inspection.State.REQUESTED):
        enter_report(
            cast.inspector, inspection, result="passed", weight=inspection.quantity, **paper(inspection)
        )


def see_through(cast: Cast, issue: Issue, facility: Actor, owner: Actor) -> None:
    steps.approve(cast.exchange, issue)
    steps.issue_warrants(facility, issue)
    steps.accept(owner, issue)


def make_warrants(cast: Cast, arrival: Arrival, count: int, owner: Actor | None = None) -> list[Warrant]:
    if arrival.in_pieces:
        preview(cast, arrival, count)
        commit_list(cast.warehouse, arrival)
    clear(cast, arrival)
    issue = apply_for_warrants(cast.warehouse, arrival, count=count)
    see_through(cast, issue, cast.warehouse, owner or cast.owner)
    return list(issue.warrants.order_by("pk"))


def take_in(
    cast: Cast, product: str, count: int = 1, owner: Actor | None = None, *, produced_on: date | None = None
) -> list[Warrant]:
    """All on one day, for `cast.owner` unless another of the member's clients is named.

    Not for goods that need notice, which cannot `arrive` before their declaration's `first_day`.
    """
    quantity = weight_of(product, count)
    declaration = declare(cast, product, quantity, owner=owner)
    declarations.approve(cast.exchange, declaration)
    return make_warrants(cast, arrive(cast, declaration, quantity, produced_on), count, owner)
