"""Made-up goods that come by the truck, and are cut into warrants on their declaration."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.files.base import ContentFile

from portal.demo import goods
from portal.demo.cast import Cast, party_of
from portal.demo.inspecting import paper, pass_precheck, picker
from receipts.issues.from_warehouse import apply_on_declaration
from receipts.issues.models import Issue
from receipts.warrants.models import Warrant
from rulebook.schema import for_origin
from toolkit import clock
from toolkit.actors import Actor
from toolkit.db.records import about
from warehouses.cutting.many_trucks import checks_on, papers_for, sign_checklist, upload_documents
from warehouses.cutting.shared_lots import inspect_lots
from warehouses.declarations.models import Declaration
from warehouses.declarations.services import approve, close_intake
from warehouses.inspections.models import Inspection
from warehouses.inspections.reports import enter_report
from warehouses.intake.models import Arrival
from warehouses.intake.services import log_arrival
from warehouses.transport import Mode

TRUCK_LOAD, WAGON_LOAD, TARE = Decimal("32.5"), Decimal(70), Decimal("15.2")
BY_RAIL = ("AO", "HC", "WR")


def loads_of(product: str, pieces: int) -> list[range]:
    """The numbers of the sample's pieces on each truck or wagon. Bars all fit on one."""
    payload = WAGON_LOAD if product in BY_RAIL else TRUCK_LOAD
    fit = int(payload / Decimal(goods.sample_of(product).weight)) if product not in ("AU", "AG") else pieces
    return [range(first, min(first + fit, pieces + 1)) for first in range(1, pieces + 1, fit)]


def log_truck(cast: Cast, declaration: Declaration, net: Decimal, **inputs: Any) -> Arrival:
    turn = declaration.arrivals.count() + 1
    ticket: dict[str, Any] = {
        "ticket": f"示例-{declaration.number}-{turn}",
        "gross": TARE + net,
        "tare": TARE,
    }
    logged = log_arrival(
        cast.warehouse,
        declaration,
        quantity=net,
        arrived_on=clock.today(),
        vehicle=f"示A{declaration.pk % 100:02d}{turn:03d}",
        mode=Mode.RAIL if declaration.product in BY_RAIL else Mode.TRUCK,
        **(ticket if declaration.unit == "t" else {}),
        **inputs,
    )
    return getattr(logged, "subject", logged)


def truck_in(
    cast: Cast,
    declaration: Declaration,
    load: Sequence[int] | Decimal,
    *,
    last: bool = False,
    produced_on: date | None = None,
) -> Arrival:
    """The load is the numbers of the sample's pieces or, for a tank, a weight."""
    product = declaration.product
    dated = produced_on or declaration.opened_on - goods.DAYS_OLD * clock.DAY
    usual = {"last": last, "goods_date": dated, **goods.register(cast, product)}
    if isinstance(load, Decimal):
        return log_truck(cast, declaration, load, slot=f"{product}-T1", **usual)
    net, listed = (
        len(load) * Decimal(goods.sample_of(product).weight),
        goods.list_of(product, load, declaration.number),
    )
    return log_truck(cast, declaration, net, file=listed, commit=True, **usual)


def clear(cast: Cast, declaration: Declaration) -> None:
    """The documents, the checklist and any inspection, once for all the trucks."""
    made_up = "示例单证 A made-up document.".encode()
    if papers := {item.key: ContentFile(made_up, f"{item.key}.txt") for item in papers_for(declaration)}:
        upload_documents(cast.warehouse, declaration, **papers)
    if checks := [check.key for check in checks_on(declaration)]:
        sign_checklist(cast.warehouse, declaration, checks=checks)
    book = declaration.book
    if not for_origin(book.warehouse.inspection, "domestic"):
        return
    pass_precheck(cast, declaration)
    inspect_lots(picker(cast, declaration), declaration, inspector=party_of(cast.inspector))
    heat = book.liquid.temperature.minimum + Decimal(5) if book.liquid else None
    for lot in Inspection.objects.filter(**about(declaration), state=Inspection.State.REQUESTED):
        enter_report(
            cast.inspector, lot, result="passed", weight=lot.quantity, temperature=heat, **paper(lot)
        )


def make_warrants(
    cast: Cast, declaration: Declaration, owner: Actor | None = None, slot: str = ""
) -> list[Warrant]:
    clear(cast, declaration)
    issue = apply_on_declaration(cast.warehouse, declaration, slot=slot).subject
    assert isinstance(issue, Issue)
    goods.see_through(cast, issue, cast.warehouse, owner or cast.owner)
    return list(issue.warrants.order_by("pk"))


def take_in(
    cast: Cast, product: str, count: int = 1, owner: Actor | None = None, *, produced_on: date | None = None
) -> list[Warrant]:
    """As `goods.take_in`, by the truck or wagon. Only for goods in pieces."""
    declaration = goods.declare(cast, product, goods.weight_of(product, count), owner=owner)
    approve(cast.exchange, declaration)
    for load in loads_of(product, count * goods.sample_of(product).pieces):
        truck_in(cast, declaration, load, produced_on=produced_on)
    close_intake(cast.warehouse, declaration)
    return make_warrants(cast, declaration, owner)
