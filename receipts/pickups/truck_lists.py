"""A list of trucks: typed into a form, sent as JSON, or read from a file."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.base import File
from django.utils.translation import gettext_lazy as _

from exchange.products import Origin
from receipts.pickups.shipment_forms import DETAILS, ShipmentForm
from receipts.pickups.truck_files import (
    Truck,
    account_for_blanks,
    besides_the_size,
    contradictions,
    is_another,
    read_truck_table,
    size_in,
    truck_columns,
    undecided,
)
from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.schema import Rulebook
from rulebook.text import Phrase, plain
from toolkit.files import Table, refuse_file_if_any
from toolkit.forms.fields import QuantityField
from toolkit.forms.files import FileForm
from toolkit.forms.rows import RowsField
from toolkit.forms.uploads import DataFileField
from warehouses.transport import VehicleField

__all__ = ["CELLS", "Truck", "TrucksForm", "read_trucks", "truck_columns"]

MAX_TRUCKS = 1000
BY_THE_TRUCK = ("vehicle", "quantity", "size", "pieces", "temperature", "tank", "sample_seal")
ORIGINS = {"国产": Origin.DOMESTIC, "国内": Origin.DOMESTIC, "进口": Origin.IMPORTED}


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
        super().prepare_page()
        self.initial["refuse_repeats"] = True


def read_trucks(book: Rulebook, file: "File[bytes]", form: Truck | None = None) -> dict[int, Truck]:
    """By the file's own row numbers. `form` holds what the form says for every truck."""
    file.seek(0)
    name, form = file.name or "", form or {}
    try:
        table = read_truck_table(name, file.read(), book)
        if len(table.rows) + len(table.rejected) > MAX_TRUCKS:
            raise Refusal(Phrase("Give at most %(limit)s rows.", limit=MAX_TRUCKS))
        trucks: dict[int, Truck] = {row.number: {} for row in table.rows}
        problems = [*table.problems, *_clean_into(trucks, table, book)]
        problems = problems or account_for_blanks(table, trucks, form)
        refuse_file_if_any(name, [*problems, *contradictions(table, trucks, form), *undecided(table)])
    except Refusal as refusal:
        refuse_if_any(replace(problem, field="file") for problem in refusal.problems)
    return trucks


def _clean_into(trucks: dict[int, Truck], table: Table, book: Rulebook) -> Iterator[Problem]:
    """A cell in a file has the limits of one that is typed."""
    for row in table.rows:
        for key, cell in row.values.items():
            try:
                value = ORIGINS.get(cell, cell.lower()) if key == "origin" and cell else cell
                value = size_in(cell, book) if key == "size" and cell else value
                trucks[row.number][key] = CELLS[key].clean(value)
            except ValidationError as error:
                message = Phrase(
                    "%(column)s: %(message)s", column=table.headers[key], message=" ".join(error.messages)
                )
                yield Problem(message, row=row.number)
        truck = trucks[row.number]
        for key, value in besides_the_size(row.values.get("size") or "", book).items():
            if not truck.get(key):
                truck[key] = value
            elif is_another(key, truck[key], value):
                message = Phrase(
                    "“%(size)s” does not agree with %(column)s.",
                    size=row.values["size"],
                    column=table.headers[key],
                )
                yield Problem(message, row=row.number)
