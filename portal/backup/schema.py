"""The tables as they stood after a given set of migrations."""

from typing import Any

from django.apps import apps
from django.db import connection
from django.db.migrations.loader import MigrationLoader

Migrations = set[tuple[str, str]]


def known_migrations() -> Migrations:
    loader = MigrationLoader(None)
    return {*loader.graph.nodes, *(old for new in loader.replacements.values() for old in new.replaces)}


def models_at(migrations: Migrations) -> list[Any]:
    """Every model that has a table, those of many-to-many fields included."""
    loader = MigrationLoader(None, replace_migrations=False)
    registry: Any = apps
    if not migrations >= set(MigrationLoader(None).graph.nodes):
        # A squashed migration repeats those that it replaces.
        nodes = [
            node for node in migrations if node in loader.graph.nodes and node not in loader.replacements
        ]
        registry = loader.project_state(nodes).apps
    models = registry.get_models(include_auto_created=True)
    return [model for model in models if model._meta.can_migrate(connection)]
