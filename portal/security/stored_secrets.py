"""Whether this host's keys open everything that is stored encrypted."""

from collections.abc import Iterable, Iterator
from typing import Any

from cryptography.fernet import InvalidToken
from django.db import connection

from portal.backup.values import stream
from rulebook.text import Phrase
from toolkit.db.fields import SecretField


def missing_keys(models: Iterable[Any]) -> Iterator[Phrase]:
    cipher, unreadable = SecretField.cipher(), 0
    for stored in _encrypted_values(models):
        try:
            cipher.decrypt(stored)
        except InvalidToken:
            unreadable += 1
    if unreadable:
        yield Phrase(
            "The secret keys here do not open every encrypted value (%(count)s cannot be read). "
            "Set CANGDAN_SECRET_KEY and CANGDAN_OLD_SECRET_KEYS as the web servers have or had them.",
            count=unreadable,
        )


def _encrypted_values(models: Iterable[Any]) -> Iterator[str]:
    for model in models:
        for field in model._meta.local_concrete_fields:
            if isinstance(field, SecretField):
                table, column = map(connection.ops.quote_name, (model._meta.db_table, str(field.column)))
                yield from (row[0] for row in stream(f"SELECT {column} FROM {table} WHERE {column} <> ''"))
