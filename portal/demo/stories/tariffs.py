"""Tariffs, premiums and tax rates. Every figure is made up."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from exchange.ledger.charges import record_payment
from exchange.ledger.models import Charge
from portal.demo import goods
from portal.demo.cast import Cast
from portal.demo.stories.script import Script
from receipts.issues.from_warehouse import apply_for_warrants
from receipts.service_charges import services
from receipts.storage.models import Bill
from rulebook.catalog import product_codes, rulebook_for
from toolkit import clock
from warehouses.declarations.services import approve
from warehouses.intake.grouping import place
from warehouses.intake.services import log_arrival
from warehouses.intake.stocking import commit_list
from warehouses.tariffs.areas import set_area
from warehouses.tariffs.fees import collected_by_exchange
from warehouses.tariffs.models import HANDLING, Area, FeeKind, Tariff, TaxRate
from warehouses.tariffs.services import set_premium, set_tariff, set_tax_rate, withdraw_tariff
from warehouses.transport import Mode

MADE_UP = "示例数据 (made up)"
# CNY for one of each unit, in this order.
KINDS = (FeeKind.STORAGE, FeeKind.INBOUND, FeeKind.OUTBOUND, FeeKind.TRANSFER, FeeKind.TRANSPORT)
RATES = {
    "t": ("0.5", "18", "15", "1", "0"),
    "kg": ("0.011", "0.09", "0.09", "0.02", "0"),
    "g": ("0.0018", "0.002", "0.002", "0.001", "0.04"),
}
BY_MODE = {Mode.RAIL: 26, Mode.CONTAINER: 30}
BY_AREA = {Area.INDOORS: ("SHED-", "0.8"), Area.YARD: ("YARD-", "0.4")}
FOR_WORK = {FeeKind.PACKING: 35, FeeKind.SORTING: 5, FeeKind.RUSH: 3}
VAT_PERCENT = 13
BONDED = {TaxRate.Kind.DUTY: 2, TaxRate.Kind.EXCISE: 0, TaxRate.Kind.IMPORT_FEES: 100}


def publish_rates(cast: Cast, products: Iterable[str] | None = None) -> None:
    """From today, for these products or all. Tests call this too."""
    staff = cast.exchange
    for product in products or product_codes():
        terms: dict[str, Any] = {"product": product, "effective_from": staff.day, "reference": MADE_UP}
        book = rulebook_for(product, staff.day)
        for kind, rate in zip(KINDS, RATES[book.unit], strict=True):
            if kind != FeeKind.TRANSPORT or collected_by_exchange(kind, product, staff.day):
                set_tariff(staff, kind=kind, rate=Decimal(rate), **terms)
        taxes = {TaxRate.Kind.VAT: VAT_PERCENT, **(BONDED if product in ("CU", "AL", "FU") else {})}
        for tax, figure in taxes.items():
            set_tax_rate(staff, kind=tax, rate=Decimal(figure), **terms)


def published_figures(cast: Cast) -> Script:
    publish_rates(cast)
    terms: dict[str, Any] = {"effective_from": cast.exchange.day, "reference": MADE_UP}
    set_premium(cast.exchange, product="RB", facility=cast.mill, amount=Decimal(-30), **terms)
    set_premium(cast.exchange, product="CU", brand="示例牌", amount=Decimal(110), **terms)
    yield 35
    terms["effective_from"] = cast.exchange.day
    set_tariff(
        cast.exchange, product="CU", kind=FeeKind.STORAGE, facility=cast.depot, rate=Decimal("0.6"), **terms
    )


def handling_and_services_are_priced(cast: Cast) -> Script:
    """An open truck has no tariff of its own, and so pays the usual one."""
    for product in ("CU", "RB", "SP"):
        terms: dict[str, Any] = {"product": product, "effective_from": clock.today(), "reference": MADE_UP}
        for kind in HANDLING:
            for mode, rate in BY_MODE.items():
                set_tariff(cast.exchange, kind=kind, mode=mode, rate=Decimal(rate), **terms)
        for kind, rate in FOR_WORK.items():
            set_tariff(cast.exchange, kind=kind, rate=Decimal(rate), **terms)
    yield 0


def pulp_pays_every_tariff(cast: Cast) -> Script:
    """It comes by rail and waits loose. Then one warrant lies in a shed, one in the yard, one in neither.

    The tariff for that last one is missing for a time, so bills warn of it until it is set again.
    """
    yield 44
    terms: dict[str, Any] = {"product": "SP", "effective_from": clock.today(), "reference": MADE_UP}
    usual = Tariff.known().get(product="SP", kind=FeeKind.STORAGE)
    withdraw_tariff(cast.exchange, usual, reason=MADE_UP)
    set_tariff(cast.exchange, kind=FeeKind.LOOSE_STORAGE, rate=Decimal("0.7"), **terms)
    for area, (slots, rate) in BY_AREA.items():
        set_tariff(cast.exchange, kind=FeeKind.STORAGE, area=area, rate=Decimal(rate), **terms)
        set_area(cast.warehouse, facility=cast.depot, slots=slots, area=area, effective_from=clock.today())
    weight = goods.weight_of("SP", 3)
    declaration = goods.declare(cast, "SP", weight)
    approve(cast.exchange, declaration)
    yield 41
    wagon = {"vehicle": "示例C70-0001", "mode": Mode.RAIL, "goods_date": clock.today() - 5 * clock.DAY}
    logged: dict[str, Any] = goods.register(cast, "SP") | wagon
    arrival = log_arrival(cast.warehouse, declaration, quantity=weight, arrived_on=clock.today(), **logged)
    goods.preview(cast, arrival, 3)
    for position, (slots, _rate) in enumerate(BY_AREA.values(), 1):
        place(cast.warehouse, arrival, slot=f"{slots}01", warrants=[position])
    commit_list(cast.warehouse, arrival)
    work: dict[str, Any] = {
        "kind": FeeKind.PACKING,
        "case": arrival.number,
        "note": "示例：两包铁丝断裂，重新打包",
    }
    mistyped = services.charge_service(cast.warehouse, quantity=Decimal(40), **work)
    services.withdraw(cast.warehouse, mistyped, reason="示例：数量录错")
    services.charge_service(cast.warehouse, quantity=Decimal("4.008"), **work)
    yield 37
    goods.clear(cast, arrival)
    issue = apply_for_warrants(cast.warehouse, arrival)
    goods.see_through(cast, issue, cast.warehouse, cast.owner)
    yield 1
    terms["effective_from"] = usual.effective_from
    set_tariff(cast.exchange, kind=FeeKind.STORAGE, rate=usual.rate, **terms)
    work = {"warrants": list(issue.warrants.all()), "quantity": Decimal(20)}
    services.charge_service(cast.warehouse, kind=FeeKind.SORTING, note="示例：按批号分拣", **work)
    rush = services.charge_service(cast.warehouse, kind=FeeKind.RUSH, note="示例：夜间作业", **work)
    services.contest(cast.owner, rush, reason="示例：未要求加急")


def bills_are_paid(cast: Cast) -> Script:
    """All but the last one."""
    yield 0
    earlier = Bill.objects.order_by("-pk").values_list("number", flat=True)[1:]
    for charge in Charge.objects.filter(bill_number__in=list(earlier), state=Charge.State.UNPAID):
        record_payment(cast.exchange, charge, amount=charge.outstanding, reference=MADE_UP)


STORIES = (published_figures, handling_and_services_are_priced, pulp_pays_every_tariff, bills_are_paid)
