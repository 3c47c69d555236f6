"""A form's inputs as JSON, kept until the correction is agreed."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django.apps import apps
from django.db.models import Model


def to_json(value: object) -> Any:
    match value:
        case None | bool() | int() | str():
            return value
        case Decimal():
            return {"number": str(value)}
        case date():
            return {"day": value.isoformat()}
        case Model():
            return {"record": [value._meta.label_lower, value.pk]}
        case Mapping():
            return {"named": {name: to_json(item) for name, item in value.items()}}
        case Iterable():
            return [to_json(item) for item in value]
    raise TypeError(f"A correction cannot keep a {type(value).__name__}")


def from_json(stored: Any) -> Any:
    match stored:
        case {"number": text}:
            return Decimal(text)
        case {"day": text}:
            return date.fromisoformat(text)
        case {"record": [label, key]}:
            return apps.get_model(label)._default_manager.get(pk=key)
        case {"named": items}:
            return {name: from_json(item) for name, item in items.items()}
        case list():
            return [from_json(item) for item in stored]
    return stored
