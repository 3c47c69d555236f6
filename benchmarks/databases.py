"""The benchmarks' own databases, on the PostgreSQL server that DATABASE_URL names."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django
import psycopg
from psycopg.sql import SQL, Identifier

ROOT = Path(__file__).resolve().parent.parent
PREFIX = "cangdan_bench_"


def url_of(database: str) -> str:
    server = urlsplit(os.environ.get("DATABASE_URL", ""))
    if not server.scheme.startswith("postgres"):
        raise SystemExit("Set DATABASE_URL to a PostgreSQL server on which you may create databases.")
    return f"{server.scheme}://{server.netloc}/{database}" + (f"?{server.query}" if server.query else "")


def environment(database: str) -> dict[str, str]:
    """For a process that works on this database, and on nothing of a real installation's."""
    inherited = {
        name: value for name, value in os.environ.items() if not name.startswith(("CANGDAN_", "REDIS_"))
    }
    return inherited | {
        "DATABASE_URL": url_of(database),
        "DJANGO_SETTINGS_MODULE": "portal.settings",
        "CANGDAN_HOME": str(ROOT / ".bench" / "home"),
        "CANGDAN_USER_RATE": "1000000",
        "CANGDAN_STAFF_TOTP": "false",
        "CANGDAN_SECRET_KEY": "made-up data on loopback, which is no secret from anyone at all",
    }


def use(database: str) -> None:
    """Start Django on this database. Call it before importing any model."""
    variables = environment(database)
    os.environ.clear()
    os.environ.update(variables)
    django.setup()


def exists(database: str) -> bool:
    return bool(_run(SQL("SELECT 1 FROM pg_database WHERE datname = {}").format(database)).rowcount)


def drop(database: str) -> None:
    _run(SQL("DROP DATABASE IF EXISTS {} WITH (FORCE)").format(_ours(database)))


def create(database: str, template: str = "template0") -> None:
    drop(database)
    statement = SQL("CREATE DATABASE {} TEMPLATE {} ENCODING 'UTF8' STRATEGY FILE_COPY")
    _run(statement.format(_ours(database), Identifier(template)))


def rename(database: str, name: str) -> None:
    drop(name)
    _run(SQL("ALTER DATABASE {} RENAME TO {}").format(_ours(database), _ours(name)))


@contextmanager
def copy_of(template: str, purpose: str) -> Iterator[str]:
    """A copy to write to, dropped afterwards."""
    database = f"{template}_{purpose}"
    create(database, template)
    try:
        yield database
    finally:
        drop(database)


def _ours(database: str) -> Identifier:
    if not database.startswith(PREFIX):
        raise ValueError(f"{database} is not a benchmark's database")
    return Identifier(database)


def _run(statement: Any) -> psycopg.Cursor[Any]:
    with psycopg.connect(url_of("postgres"), autocommit=True) as server:
        return server.execute(statement)
