"""The participants and facilities whose records are an actor's own, each for an `in` lookup.

Given keys, and not a join or a subquery, the database can pick an index for each side of an OR.
"""

from typing import Any

from django.apps import apps
from django.db.models import Q, QuerySet
from django.db.models.signals import post_save

from toolkit.scope import forget, remembered

MOST_KEYS_LISTED = 2000
PARTICIPANT, FACILITY = "exchange.Participant", "warehouses.Facility"


def with_clients(member_id: int) -> Any:
    return remembered(_with_clients, member_id)


def facilities_of(operator_id: int) -> Any:
    return remembered(_facilities_of, operator_id)


def _with_clients(member_id: int) -> Any:
    return _keys(apps.get_model(PARTICIPANT).objects.filter(Q(pk=member_id) | Q(member=member_id)))


def _facilities_of(operator_id: int) -> Any:
    return _keys(apps.get_model(FACILITY).objects.filter(operator=operator_id))


def _keys(rows: QuerySet[Any]) -> Any:
    keys = list(rows.values_list("pk", flat=True)[: MOST_KEYS_LISTED + 1])
    return keys if len(keys) <= MOST_KEYS_LISTED else rows


def _forget_keys(**_signal: Any) -> None:
    forget()


for _label in (PARTICIPANT, FACILITY):
    post_save.connect(_forget_keys, sender=_label)
