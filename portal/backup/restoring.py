import os
from contextlib import ExitStack
from hashlib import file_digest
from io import BytesIO
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from django.conf import settings
from django.core.management.color import no_style
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from portal.backup import tables
from portal.backup.archive import damaged, open_checked, table_member, too_new
from portal.backup.disk import place
from portal.backup.schema import known_migrations, models_at
from portal.setup import is_blank, migrate
from rulebook.errors import Refusal
from rulebook.text import Phrase

OLD_KEYS = "old_secret_keys"


def restore(path: Path) -> Path | None:
    """Fill an empty database, all or nothing. Returns the file of older keys, if the settings lack them."""
    if not is_blank():
        message = Phrase(
            "%(place)s is not empty. Restore into a new database, or a new CANGDAN_HOME.",
            place=str(settings.DATABASES["default"]["NAME"]),
        )
        raise Refusal(message)
    with open_checked(path) as (archive, manifest), ExitStack() as undo:
        if not manifest["migrations"] <= known_migrations():
            raise too_new(path)
        old_keys = _restore_keys(manifest["keys"], undo)
        _restore_uploads(archive, manifest["sha256"], undo)
        _restore_rules(archive, manifest["sha256"], undo)
        try:
            _restore_database(archive, manifest)
        except (LookupError, TypeError, ValueError, StopIteration):
            raise damaged(path) from None
        undo.pop_all()
    # Migrations may have to read what is encrypted.
    settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS = manifest["keys"]
    migrate()
    return old_keys


def _restore_keys(keys: list[str], undo: ExitStack) -> Path | None:
    home, configured = settings.HOME, {settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS}
    key, *older = keys
    if os.environ.get("CANGDAN_SECRET_KEY"):
        if key not in configured:
            raise Refusal(Phrase("CANGDAN_SECRET_KEY is not the backup's key. Correct it, or unset it."))
    elif key != settings.SECRET_KEY:
        other_database = connection.vendor != "sqlite" and (home / "cangdan.sqlite3").exists()
        if other_database or any(Path(settings.MEDIA_ROOT).glob("*")):
            raise Refusal(
                Phrase("%(home)s belongs to another installation. Set a new CANGDAN_HOME.", home=str(home))
            )
        place(home / "secret_key", BytesIO(key.encode()), undo)
    if configured.issuperset(older):
        return None
    place(home / OLD_KEYS, BytesIO(",".join(older).encode()), undo)
    return home / OLD_KEYS


def _restore_uploads(archive: ZipFile, checksums: dict[str, str], undo: ExitStack) -> None:
    for name, checksum in checksums.items():
        folder, _, stored = name.partition("/")
        if folder == "uploads" and not _holds(path := Path(settings.MEDIA_ROOT) / stored, checksum):
            with archive.open(name) as member:
                place(path, member, undo)


def _restore_rules(archive: ZipFile, checksums: dict[str, str], undo: ExitStack) -> None:
    for name, checksum in checksums.items():
        folder, _, stored = name.partition("/")
        if folder == "rules" and not _holds(path := settings.RULES_FOLDER / stored, checksum):
            if path.exists():
                raise Refusal(
                    Phrase("%(file)s differs from the backup's. Move it away first.", file=str(path))
                )
            with archive.open(name) as member:
                place(path, member, undo)


def _holds(path: Path, checksum: str) -> bool:
    if not path.exists():
        return False
    with path.open("rb") as file:
        return file_digest(file, "sha256").hexdigest() == checksum


def _restore_database(archive: ZipFile, manifest: dict[str, Any]) -> None:
    """One transaction. Indexes, foreign keys and triggers are added at its end, after the rows."""
    models = models_at(manifest["migrations"])
    members = {table_member(model._meta.db_table): model for model in models}
    if set(members) != {name for name in manifest["sha256"] if name.startswith("tables/")}:
        raise ValueError("The tables are not those of the migrations")
    recorder = MigrationRecorder(connection)
    recorder.ensure_schema()
    with connection.schema_editor() as editor:
        for model in models:
            if not model._meta.auto_created:
                editor.create_model(model)
        for name, model in members.items():
            with archive.open(name) as lines:
                tables.load(model, lines)
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            editor.execute(statement)
        recorder.flush()
        for app, name in sorted(manifest["migrations"]):
            recorder.record_applied(app, name)
        if connection.vendor == "postgresql":
            editor.execute("ANALYZE")
