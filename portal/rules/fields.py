"""Form fields for a calculator's inputs. They hand on text, and the calculator itself judges it."""

from datetime import date
from decimal import Decimal
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from exchange.products import ProductField
from portal.rules.labels import CHOICES, HELP, label_of
from rulebook.calc.inputs import Inputs
from toolkit.forms.rows import RowsField


class KeyedRows(RowsField):
    """Two columns, given on as a mapping from the first to the second."""

    def clean(self, value: Any) -> dict[str, str]:
        rows = super().clean(value)
        mapping = dict(tuple(row.values()) for row in rows)
        if len(mapping) < len(rows):
            raise ValidationError(_("Two rows start with the same value."))
        return mapping


class ListedRows(RowsField):
    """One column, given on as a list."""

    def clean(self, value: Any) -> list[str]:
        return [cell for row in super().clean(value) for cell in row.values()]


class EntryRows(RowsField):
    def clean(self, value: Any) -> list[dict[str, Any]]:
        return [given(row) for row in super().clean(value)]


def given(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value != ""}


def fields_of(model: type[Inputs], calculator: str, *, in_row: bool = False) -> dict[str, forms.Field]:
    return {
        name: _field(calculator, name, _bare(info.annotation), required=info.is_required(), in_row=in_row)
        for name, info in model.model_fields.items()
    }


def _bare(annotation: Any) -> Any:
    while get_origin(annotation) in (Annotated, Union, UnionType):
        annotation = get_args(annotation)[0]
    return annotation


def _field(calculator: str, name: str, kind: Any, *, required: bool, in_row: bool = False) -> forms.Field:
    if name == "product":
        return ProductField(required=required)
    options: dict[str, Any] = {
        "label": label_of(calculator, name),
        "required": required,
        "help_text": HELP.get(name, ""),
    }
    container, parts = get_origin(kind), [_bare(part) for part in get_args(kind)]
    if container is dict:
        key = "date" if parts[0] is date else "size"
        columns = {
            key: _field(calculator, key, parts[0], required=True),
            "quantity": _field(calculator, "quantity", Decimal, required=True),
        }
        return KeyedRows(columns, **options)
    if container is frozenset:
        return ListedRows({"date": _field(calculator, "date", date, required=True)}, **options)
    if container is list:
        return EntryRows(fields_of(parts[0], calculator, in_row=True), **options)
    if name in CHOICES:
        return forms.ChoiceField(choices=[("", "—"), *CHOICES[name].items()], **options)
    if kind is bool and in_row:
        # An unticked box is not sent, which would shift the rows.
        return forms.TypedChoiceField(choices=[("", _("No")), ("yes", _("Yes"))], coerce=bool, **options)
    if kind is bool:
        return forms.BooleanField(**options)
    widget = forms.TextInput({"type": "date"} if kind is date else {})
    return forms.CharField(max_length=40, widget=widget, **options)
