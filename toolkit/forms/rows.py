"""A small table typed into a form, or sent as a JSON array of objects."""

import json
from itertools import zip_longest
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from rulebook.text import store


class RowsInput(forms.Widget):
    template_name = "parts/rows_input.html"
    use_fieldset = True
    columns: dict[str, forms.Field]
    faulty: frozenset[tuple[int, str]] = frozenset()
    """The row numbers and columns of the cells that were refused."""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        if name in data:
            try:
                return json.loads(data[name], parse_float=str, parse_int=str)
            except (ValueError, RecursionError):
                return data[name]
        typed = zip_longest(*(data.getlist(f"{name}.{column}") for column in self.columns), fillvalue="")
        return [dict(zip(self.columns, cells, strict=True)) for cells in typed if any(cells)]

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        rows = [row for row in value if isinstance(row, dict)] if isinstance(value, list) else []
        return {
            "labels": [field.label for field in self.columns.values()],
            "rows": [
                [self._cell(name, number, column, row.get(column)) for column in self.columns]
                for number, row in enumerate(rows or [{}], 1)
            ],
        }

    def _cell(self, name: str, number: int, column: str, value: Any) -> tuple[Any, str]:
        field = self.columns[column]
        attrs = {"aria-label": field.label, "aria-invalid": (number, column) in self.faulty and "true"}
        return field.label, field.widget.render(f"{name}.{column}", value, attrs)


class RowsField(forms.Field):
    widget = RowsInput

    def __init__(self, columns: dict[str, forms.Field], *, max_rows: int = 400, **options: Any) -> None:
        super().__init__(**options)
        self.columns = self.widget.columns = columns
        self.max_rows = max_rows

    def to_python(self, value: Any) -> list[dict[str, Any]]:
        rows = value or []
        if not isinstance(rows, list) or not all(self._is_row(row) for row in rows):
            names = {"names": ", ".join(self.columns)}
            raise ValidationError(_("Give a list of rows, each with: %(names)s."), params=names)
        if len(rows) > self.max_rows:
            raise ValidationError(_("Give at most %(limit)s rows."), params={"limit": self.max_rows})
        errors: list[ValidationError] = []
        cleaned = [self._clean_row(number, row, errors) for number, row in enumerate(rows, 1)]
        if errors:
            raise ValidationError(errors)
        return cleaned

    def _is_row(self, row: object) -> bool:
        return (
            isinstance(row, dict)
            and row.keys() <= self.columns.keys()
            and all(isinstance(cell, str | None) for cell in row.values())
        )

    def _clean_row(self, number: int, row: dict[str, Any], errors: list[ValidationError]) -> dict[str, Any]:
        cleaned = {}
        for column, field in self.columns.items():
            try:
                cleaned[column] = field.clean(row.get(column))
            except ValidationError as error:
                self.widget.faulty |= {(number, column)}
                where = {"row": number, "column": field.label, "message": " ".join(error.messages)}
                errors.append(ValidationError(_("Row %(row)s, %(column)s: %(message)s"), params=where))
        return cleaned

    def describe(self, rows: list[dict[str, Any]]) -> str:
        return "; ".join(
            " ".join(str(store(cell)) for cell in row.values() if cell is not None) for row in rows
        )
