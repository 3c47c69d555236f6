import json
import os
from functools import partial
from importlib.metadata import version
from pathlib import Path
from tempfile import NamedTemporaryFile
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from portal.backup import tables
from portal.backup.archive import KEYS, Writer, table_member
from portal.backup.schema import Migrations, known_migrations, models_at
from portal.rules.added import lost_or_altered
from portal.rules.models import AdoptedVersion
from portal.security.stored_secrets import missing_keys
from rulebook.errors import Refusal
from rulebook.loading import added_files
from rulebook.text import Phrase
from toolkit.db.locking import snapshot
from toolkit.documents import Document
from toolkit.durable import sync


def back_up(path: Path) -> list[str]:
    """Write the installation as of one moment. Returns the uploads that were missing or damaged."""
    if os.path.lexists(path):
        raise Refusal(Phrase("%(file)s already exists. Choose another name.", file=str(path)))
    if not path.parent.is_dir():
        raise Refusal(Phrase("There is no folder %(folder)s.", folder=str(path.parent)))
    # A temporary file is private to its owner from the start, and gets its name only when it is whole.
    with NamedTemporaryFile(dir=path.parent, prefix=".cangdan-", suffix=".part", delete=False) as draft:
        try:
            with ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=1) as archive:
                lost = _write(Writer(archive))
            draft.flush()
            os.fsync(draft.fileno())
            os.replace(draft.name, path)
        finally:
            Path(draft.name).unlink(missing_ok=True)
    sync(path.parent)
    return lost


def keys_left_out() -> list[Phrase]:
    """A backup holds this host's keys, which a scheduled job may have been started without."""
    with snapshot():
        return list(missing_keys(models_at(_applied_migrations())))


def rules_left_out() -> list[Phrase]:
    """Likewise it holds this host's added versions."""
    if AdoptedVersion._meta.db_table not in connection.introspection.table_names():
        return []
    return [
        Phrase("%(file)s has changed or gone since it was adopted, so the backup lacks it.", file=name)
        for name in lost_or_altered()
    ]


def _applied_migrations() -> Migrations:
    return set(MigrationRecorder.Migration.objects.values_list("app", "name"))


def _write(writer: Writer) -> list[str]:
    with snapshot():
        made_at = timezone.now()
        migrations = _applied_migrations()
        if not migrations <= known_migrations():
            raise Refusal(Phrase("The database is from a later version of Cangdan. Upgrade first."))
        for model in models_at(migrations):
            writer.add(table_member(model._meta.db_table), tables.dump(model))
        digests = set(Document.objects.values_list("sha256", flat=True).iterator())
    # A file is stored before its row commits and never changes, so the snapshot's files are all there.
    lost = [digest for digest in sorted(digests) if not _add_upload(writer, digest)]
    for path in added_files(settings.RULES_FOLDER):
        writer.add(f"rules/{path.name}", [path.read_bytes()])
    writer.add(KEYS, [json.dumps([settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS]).encode()])
    writer.finish(
        {"release": version("cangdan"), "made_at": made_at.isoformat(), "migrations": sorted(migrations)}
    )
    return lost


def _add_upload(writer: Writer, digest: str) -> bool:
    stored = Document(sha256=digest).path
    try:
        file = (Path(settings.MEDIA_ROOT) / stored).open("rb")
    except FileNotFoundError:
        return False
    with file:
        writer.add(f"uploads/{stored}", iter(partial(file.read, 2**20), b""))
    return writer.checksums[f"uploads/{stored}"] == digest
