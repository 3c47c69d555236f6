"""Facilities, with a row for each product that one is approved for."""

from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.directory import Directory
from exchange.import_rows import LONG_AGO, Cells, Register, spellings
from exchange.participants.access import EXCHANGE, Role
from exchange.participants.models import Participant
from rulebook.catalog import rulebook_for
from rulebook.text import Phrase
from toolkit.actions.imports import Tally, importer
from toolkit.actors import Actor
from toolkit.files import DATE, TEXT, Carry, Column, Weight, vocabulary
from toolkit.files.account import Kind
from toolkit.files.progress import counted
from toolkit.files.vocabulary import named
from warehouses.facilities.models import Facility
from warehouses.facilities.services import add_facility, edit_facility, facilities, set_capacity

COLUMNS = (
    Column(
        "code",
        named("代码", "交割库代码", "仓库代码", "facility code", vocabulary.CODE, vocabulary.ANY_NUMBER),
        TEXT,
        required=True,
        carry=Carry.ALWAYS,
        identifies=True,
        counts=("家", "个"),
    ),
    Column(
        "name",
        named("名称", "交割库名称", "仓库名称", vocabulary.NAME),
        TEXT,
        required=True,
        carry=Carry.ALWAYS,
    ),
    Column(
        "operator",
        ("运营方", "运营方代码", "经营单位", "所属单位", "operator code", "运营单位"),
        TEXT,
        required=True,
        carry=Carry.ALWAYS,
    ),
    Column("kind", named("类型", vocabulary.KIND), TEXT),
    Column("region", ("地区", "区域", "省份"), TEXT, required=True, carry=Carry.ALWAYS),
    Column("address", ("地址", "存放地址"), TEXT, carry=Carry.WITH_OTHERS),
    Column("product", named("品种", vocabulary.PRODUCT), TEXT, carry=Carry.WITH_OTHERS),
    Column("approved", ("核定库容", "库容", "approved capacity", "capacity"), Weight("t")),
    Column("daily", ("日发货量", "daily capacity"), Weight("t")),
    Column("effective_from", named("生效日期", vocabulary.EFFECTIVE_FROM), DATE, carry=Carry.WITH_OTHERS),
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
    _look_over_blanks(register)
    operators = Directory(Participant.objects.all())
    known = Facility.objects.in_bulk(field_name="code")
    for cells in counted(register.rows()):
        code, operator = cells.code("code"), cells.record("operator", operators, _can_operate)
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
    register.finish()
    tally.skipped += register.table.skipped


def _can_operate(party: Participant) -> bool:
    return party.role in Facility.Kind.values


def _look_over_blanks(register: Register) -> None:
    """A facility's name and address may be left out of its own later rows, but are never another's."""
    rows = register.rows()
    carried = {key: set(register.table.carried.get(key, ())) for key in ("name", "address")}
    for above, cells in pairwise(rows):
        is_another = cells["code"] != above["code"]
        if is_another and cells.row.number in carried["name"]:
            cells.fault("name", Phrase("That is the name above it, but this row has another code."))
        if is_another and cells.row.number in carried["address"]:
            cells.note(Phrase("The address was taken from another facility, above."), Kind.UNCHECKED)
    register.accept_blanks("address")
    for key in ("product", "effective_from"):
        if all(cells[key] or cells["approved"] is None for cells in rows):
            register.accept_blanks(key)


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
    product = cells.product()
    if any(cells[key] is not None for key in ("product", "approved", "daily", "effective_from")):
        for key in ("product", "approved"):
            if cells[key] is None:
                cells.fault(key, Phrase("A capacity needs both a product and an approved quantity."))
    if product is None:
        return {}
    unit = rulebook_for(product, actor.day).unit
    return {
        "product": product,
        "effective_from": cells.day("effective_from", first=LONG_AGO) or actor.day,
        "approved": cells.weight("approved", unit, Decimal(0)),
        "daily": cells.weight("daily", unit, Decimal(0)) or None,
    }
