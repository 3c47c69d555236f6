"""Records as JSON."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from toolkit.actors import Actor
from toolkit.api import schemas
from toolkit.documents import documents_of
from toolkit.web.display import as_json, is_provisional
from toolkit.web.facts import Fact
from toolkit.web.filters import filter_name
from toolkit.web.resources import Resource

DETAIL_EXTRAS: dict[str, schemas.Schema] = {
    "url": schemas.STRING,
    "actions": {"type": "array", "items": schemas.STRING},
    "related": schemas.OBJECT,
    "documents": {"type": "array", "items": schemas.OBJECT},
    "timeline": {"type": "array", "items": schemas.OBJECT},
}


def summary(record: Any, facts: Iterable[Fact]) -> dict[str, Any]:
    values = {fact.name: fact.read(record) for fact in facts}
    return {
        "key": record.key,
        **{name: as_json(value) for name, value in values.items()},
        "provisional": [name for name, value in values.items() if is_provisional(value)],
    }


def detail(resource: Resource, actor: Actor, record: Any) -> dict[str, Any]:
    return summary(record, resource.all_facts) | {
        "url": reverse(f"api:{record.slug}-detail", args=[record.key]),
        "actions": [
            action.name for action in resource.offered(actor, record) if not action.obstacle(actor, record)
        ],
        "related": {
            child.model.slug: reverse(f"api:{child.model.slug}", query={filter_name(path): record.key})
            for child, path in resource.children()
        },
        "documents": [
            {
                "label": str(document.label),
                "name": document.name,
                "url": reverse("api:document", args=[document.pk]),
            }
            for document in documents_of(record)
        ],
        "timeline": [
            {
                "day": as_json(entry.day),
                "recorded_at": as_json(entry.recorded_at),
                "user": as_json(entry.user),
                "text": str(entry.text),
                "details": {str(label): str(value) for label, value in entry.details},
            }
            for entry in resource.timeline(actor, record)
        ],
    }


@cache
def documented(resource: Resource, *, in_full: bool) -> type[serializers.Serializer[Any]]:
    """A serializer that only names the shape in the OpenAPI document."""
    facts = resource.all_facts if in_full else resource.column_facts
    shapes = {"key": schemas.STRING} | {fact.name: schemas.of_fact(fact) for fact in facts}
    shapes["provisional"] = {"type": "array", "items": schemas.STRING}
    fields = {
        name: extend_schema_field(shape)(type("Shape", (serializers.Field,), {}))(read_only=True)
        for name, shape in (shapes | DETAIL_EXTRAS if in_full else shapes).items()
    }
    return type(
        resource.model.slug.title().replace("-", "") + ("" if in_full else "Summary"),
        (serializers.Serializer,),
        fields,
    )
