"""Facilities, with a row for each product that one is approved for."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.import_rows import Cells, Register, product_spellings, spellings
from exchange.participants.access import EXCHANGE, Role
from exchange.participants.models import Participant
from rulebook.catalog import rulebook_for
from rulebook.text import Phrase
from toolkit.actions.imports import Tally, importer
from toolkit.actors import Actor
from toolkit.files import DATE, TEXT, Column, Weight
from toolkit.files.progress import counted
from warehouses.facilities.models import Facility
from warehouses.facilities.services import add_facility, edit_facility, facilities, set_capacity

COLUMNS = (
    Column("code", ("代码", "交割库代码", "仓库代码", "编码", "编号", "facility code"), TEXT, required=True),
    Column("name", ("名称", "交割库名称", "仓库名称"), TEXT, required=True),
    Column(
        "operator", ("运营方", "运营方代码", "经营单位", "所属单位", "operator code"), TEXT, required=True
    ),
    Column("kind", ("类型", "类别", "type"), TEXT),
    Column("region", ("地区", "区域", "省份"), TEXT, required=True),
    Column("address", ("地址", "存放地址"), TEXT),
    Column("product", ("品种", "品种代码"), TEXT),
    Column("approved", ("核定库容", "库容", "approved capacity", "capacity"), Weight("t")),
    Column("daily", ("日发货量", "daily capacity"), Weight("t")),
    Column("effective_from", ("生效日期", "生效日"), DATE),
)
KINDS = spellings({"warehouse": ("仓库", "交割仓库"), "factory": ("厂库", "交割厂库")})


@importer(
    facilities,
    "facilities",
    _("Import facilities"),
    by=EXCHANGE,
    help=_("Code, name, operator and region, on one row for each product with its approved capacity."),
)
def import_facilities(actor: Actor, name: str, content: bytes, tally: Tally) -> None:
    register = Register(name, content, COLUMNS)
    operators = Participant.objects.in_bulk(field_name="code")
    known = Facility.objects.in_bulk(field_name="code")
    for cells in counted(register.rows()):
        code, operator = cells.code("code"), cells.record("operator", operators)
        facility, capacity = known.get(code), _read_capacity(actor, cells)
        values = _read_facility(cells, facility, operator)
        cells.require_once(code, capacity.get("product"), cells["effective_from"])
        if not (cells.ok and operator):
            continue
        with cells.noting_refusals():
            created = facility is None
            if facility is None:
                facility = known[code] = add_facility(actor, operator=operator, code=code, **values)
            updated = any(getattr(facility, key) != value for key, value in values.items())
            if updated:
                edit_facility(actor, facility, **values)
            if capacity:
                standing = facility.capacity_on(capacity["product"], capacity["effective_from"])
                if not standing or (standing.approved, standing.daily) != (
                    capacity["approved"],
                    capacity["daily"],
                ):
                    set_capacity(actor, facility, **capacity)
                    created, updated = created or not standing, True
            tally.created += created
            tally.updated += updated and not created
            tally.unchanged += not (created or updated)
    register.refuse_if_any()
    tally.skipped += register.table.skipped


def _read_facility(cells: Cells, old: Facility | None, operator: Participant | None) -> dict[str, str]:
    address = old.address if old and not cells.has("address") else cells.text("address", 200)
    values = {"name": cells.text("name", 120), "region": cells.text("region", 40), "address": address}
    kind, code, row = cells.choice("kind", KINDS), cells["code"].upper(), cells.row.number
    if operator and kind and kind != operator.role:
        cells.fault("kind", Phrase("Its operator is registered as %(role)s.", role=Role(operator.role).label))
    if old and operator and old.operator_id != operator.pk:
        cells.fault("operator", Phrase("The facility has another operator, and that never changes."))
    first = cells.register.first_row_with(code, row)
    if cells.register.first_row_with((code, *values.values(), "described"), row) != first:
        cells.fault("code", Phrase("Row %(row)s gives it another name, region or address.", row=first))
    return values


def _read_capacity(actor: Actor, cells: Cells) -> dict[str, Any]:
    product = cells.choice("product", product_spellings())
    if any(cells[key] is not None for key in ("product", "approved", "daily", "effective_from")):
        for key in ("product", "approved"):
            if cells[key] is None:
                cells.fault(key, Phrase("A capacity needs both a product and an approved quantity."))
    if product is None:
        return {}
    unit = rulebook_for(product, actor.day).unit
    return {
        "product": product,
        "effective_from": cells.day("effective_from") or actor.day,
        "approved": cells.weight("approved", unit, Decimal(0)),
        "daily": cells.weight("daily", unit, Decimal(0)) or None,
    }
