"""A list of trucks: typed into a form, sent as JSON, or read from a file."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.base import File
from django.utils.translation import gettext_lazy as _

from exchange.products import Origin
from receipts.pickups.shipment_forms import DETAILS, ShipmentForm, details_asked
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.schema import Rulebook
from rulebook.text import Phrase, plain
from toolkit.files import DATE, NUMBER, TEXT, Column, Table, Weight, read_table, refuse_file_if_any
from toolkit.forms.fields import QuantityField
from toolkit.forms.files import FileForm
from toolkit.forms.rows import RowsField
from toolkit.forms.uploads import DataFileField
from warehouses.transport import VehicleField

Truck = dict[str, Any]
MAX_TRUCKS = 1000
BY_THE_TRUCK = ("vehicle", "quantity", "size", "temperature", "sample_seal")
ORIGINS = {"国产": Origin.DOMESTIC, "国内": Origin.DOMESTIC, "进口": Origin.IMPORTED}
COLUMNS = (
    Column("vehicle", ("车号", "车牌号", "车牌", "车牌号码", "车辆", "车船号", "plate", "truck"), TEXT),
    Column(
        "quantity",
        ("净重", "重量", "发货重量", "实发重量", "发货量", "吨数", "net weight", "net", "weight", "数量"),
        Weight("t"),
        required=True,
    ),
    Column(
        "day",
        ("发货日期", "发货日", "出库日期", "过磅日期", "发货时间", "过磅时间", "日期", "shipped on", "date"),
        DATE,
    ),
    Column("origin", ("国产或进口", "来源"), TEXT),
    Column("goods_date", ("生产日期", "最早生产日期", "到港日期", "production date", "port date"), DATE),
    Column("last_produced_on", ("最晚生产日期", "latest production date"), DATE),
    Column("size", ("直径或厚度", "直径", "厚度", "diameter", "thickness"), NUMBER, adds_up=False),
    Column("producer", ("生产企业", "生产厂家", "厂家"), TEXT),
    Column("brand", ("品牌", "商标"), TEXT),
    Column("certificate", ("质量证明书编号", "质量证明书号", "质保书号", "合格证号"), TEXT),
    Column("temperature", ("温度", "出库温度"), NUMBER, adds_up=False),
    Column("sample_seal", ("封样编号", "封样号", "封签号", "seal"), TEXT),
    Column("warrants", ("仓单号", "仓单编号", "仓单", "warrant"), TEXT),
)


def _optional(name: str) -> forms.Field:
    field = deepcopy(ShipmentForm.base_fields[name])
    field.required, field.initial = False, None
    return field


CELLS: dict[str, forms.Field] = {
    "vehicle": VehicleField(required=False),
    "quantity": QuantityField(label=_("Weight (t)")),
    **{name: _optional(name) for name in ("day", *DETAILS)},
    "warrants": forms.CharField(label=_("Warrants served"), required=False, max_length=2000),
}


class TrucksField(RowsField):
    def describe(self, rows: list[Truck]) -> str:
        return "; ".join(f"{row.get('vehicle') or ''} {plain(row['quantity'])}".strip() for row in rows)


class TrucksForm(ShipmentForm, FileForm):
    """The fields of a shipment hold for each truck that does not say otherwise."""

    field_order = ("day", "trucks", "file", "refuse_repeats")

    quantity = vehicle = None  # type: ignore[assignment]
    trucks = TrucksField(CELLS, label=_("Trucks"), required=False, max_rows=MAX_TRUCKS)
    file = DataFileField(label=_("Or a file of trucks"), required=False)
    refuse_repeats = forms.BooleanField(
        label=_("Stop if the same vehicle, weight and day come twice"),
        required=False,
        help_text=_("Untick this if a truck really came twice with the same weight."),
    )

    def prepare(self) -> None:
        super().prepare()
        for name in self.fields.keys() & DETAILS:
            field = self.fields[name]
            field.help_text = (
                _("Needed, here or for each truck.")
                if field.required
                else _("For every truck that gives none.")
            )
            field.required = False
        # A phone has room for what changes from truck to truck. The API and a file take every column.
        shown = (name for name in BY_THE_TRUCK if name in self.fields or name not in DETAILS)
        self.choices_of("trucks").widget.columns = {name: CELLS[name] for name in shown}

    def prepare_page(self) -> None:
        self.initial["refuse_repeats"] = True


def truck_columns(book: Rulebook | None) -> list[Column]:
    """With no product, or one that has no factories, those that all products share."""
    asked = details_asked(book) if book and book.factory else set()
    return [column for column in COLUMNS if column.key in asked or column.key not in DETAILS]


def read_trucks(book: Rulebook, file: "File[bytes]") -> dict[int, Truck]:
    """By the file's own row numbers."""
    file.seek(0)
    name = file.name or ""
    try:
        table = read_table(name, file.read(), truck_columns(book))
        if len(table.rows) + len(table.rejected) > MAX_TRUCKS:
            raise Refusal(Phrase("Give at most %(limit)s rows.", limit=MAX_TRUCKS))
        trucks: dict[int, Truck] = {row.number: {} for row in table.rows}
        refuse_file_if_any(name, [*table.problems, *_clean_into(trucks, table)])
    except Refusal as refusal:
        refuse_if_any(replace(problem, field="file") for problem in refusal.problems)
    return trucks


def _clean_into(trucks: dict[int, Truck], table: Table) -> Iterator[Problem]:
    """A cell in a file has the limits of one that is typed."""
    for row in table.rows:
        for key, cell in row.values.items():
            try:
                value = ORIGINS.get(cell, cell.lower()) if key == "origin" and cell else cell
                trucks[row.number][key] = CELLS[key].clean(value)
            except ValidationError as error:
                message = Phrase(
                    "%(column)s: %(message)s", column=table.headers[key], message=" ".join(error.messages)
                )
                yield Problem(message, row=row.number)
