"""Tariffs, premiums and tax rates. Every figure is made up."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from exchange.ledger.charges import record_payment
from exchange.ledger.models import Charge
from portal.demo.cast import Cast
from portal.demo.stories.script import Script
from receipts.storage.models import Bill
from rulebook.catalog import product_codes, rulebook_for
from warehouses.tariffs.fees import collected_by_exchange
from warehouses.tariffs.models import FeeKind, TaxRate
from warehouses.tariffs.services import set_premium, set_tariff, set_tax_rate

MADE_UP = "示例数据 (made up)"
# CNY for one of each unit, in this order.
KINDS = (FeeKind.STORAGE, FeeKind.INBOUND, FeeKind.OUTBOUND, FeeKind.TRANSFER, FeeKind.TRANSPORT)
RATES = {
    "t": ("0.5", "18", "15", "1", "0"),
    "kg": ("0.011", "0.09", "0.09", "0.02", "0"),
    "g": ("0.0018", "0.002", "0.002", "0.001", "0.04"),
}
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


def bills_are_paid(cast: Cast) -> Script:
    """All but the last one."""
    yield 0
    earlier = Bill.objects.order_by("-pk").values_list("number", flat=True)[1:]
    for charge in Charge.objects.filter(bill_number__in=list(earlier), state=Charge.State.UNPAID):
        record_payment(cast.exchange, charge, amount=charge.outstanding, reference=MADE_UP)


STORIES = (published_figures, bills_are_paid)
