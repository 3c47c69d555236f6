"""OpenAPI schemas, derived from facts and forms."""

from datetime import date, datetime
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin

from django import forms
from django.db import models

from rulebook.working import Working
from toolkit.db.fields import ExactField, WorkingField
from toolkit.forms.base import takes_list
from toolkit.forms.files import ColumnsField
from toolkit.forms.rows import RowsField
from toolkit.forms.uploads import UploadsField
from toolkit.web.facts import Fact, Grid

Schema = dict[str, Any]
STRING: Schema = {"type": "string"}
DATE: Schema = {"type": "string", "format": "date"}
DECIMAL: Schema = {"type": "string", "format": "decimal"}
FILE: Schema = {"type": "string", "format": "binary"}
OBJECT: Schema = {"type": "object", "additionalProperties": True}
BY_TYPE: list[tuple[Any, Schema]] = [
    ((bool, models.BooleanField, forms.BooleanField), {"type": "boolean"}),
    ((ExactField, forms.DecimalField), DECIMAL),
    ((int, models.IntegerField, forms.IntegerField), {"type": "integer"}),
    ((datetime, models.DateTimeField), {"type": "string", "format": "date-time"}),
    ((date, models.DateField, forms.DateField), DATE),
    ((Working, WorkingField), OBJECT),
    (ColumnsField, {"type": "object", "additionalProperties": STRING}),
    (Grid, {"type": "array", "items": OBJECT}),
    ((list, tuple), {"type": "array", "items": STRING}),
    (UploadsField, {"type": "array", "items": FILE}),
    (forms.FileField, FILE),
]


def _of_type(kind: Any) -> Schema:
    if get_origin(kind) in (Union, UnionType):
        kind = next(option for option in get_args(kind) if option is not NoneType)
    kind = get_origin(kind) or kind
    matches = (schema for kinds, schema in BY_TYPE if isinstance(kind, type) and issubclass(kind, kinds))
    return dict(next(matches, STRING))


def of_fact(fact: Fact) -> Schema:
    return _of_type(type(fact.field) if fact.field else fact.returns) | {
        "nullable": True,
        "title": str(fact.label),
    }


def of_fields(fields: dict[str, forms.Field]) -> Schema:
    schema: Schema = {
        "type": "object",
        "properties": {name: _of_input(field) for name, field in fields.items()},
        "additionalProperties": False,
    }
    required = [name for name, field in fields.items() if field.required and field.initial is None]
    return schema | {"required": required} if required else schema


def _of_input(field: Any) -> Schema:
    kind = list if takes_list(field) else type(field)
    schema = _of_type(kind) | {"title": str(field.label), "description": str(field.help_text)}
    if isinstance(field, RowsField):
        schema |= {"type": "array", "items": of_fields(field.columns)}
    elif type(field) is forms.ChoiceField and (values := [value for value, _label in field.choices if value]):  # type: ignore[union-attr,misc]
        schema["enum"] = [str(value) for value in values]
    return schema
