"""The backup file: a ZIP whose manifest gives the format, the migrations and every member's SHA-256."""

import json
import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from hashlib import file_digest, sha256
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from rulebook.errors import Refusal
from rulebook.loading import ADDED_NAME
from rulebook.text import Phrase

KIND, FORMAT = "cangdan-backup", 1
MANIFEST, KEYS = "manifest.json", "keys.json"
MEMBER = re.compile(
    rf"keys\.json|tables/\w+\.jsonl|uploads/[0-9a-f]{{2}}/[0-9a-f]{{64}}|rules/{ADDED_NAME.pattern}", re.ASCII
)
MANIFEST_LIMIT = 512 * 2**20
DAMAGE = (BadZipFile, zlib.error, EOFError, LookupError, TypeError, ValueError, RuntimeError, OSError)


def table_member(table: str) -> str:
    return f"tables/{table}.jsonl"


class Writer:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self.checksums: dict[str, str] = {}

    def add(self, name: str, chunks: Iterable[bytes]) -> None:
        digest = sha256()
        with self.archive.open(name, "w", force_zip64=True) as member:
            for chunk in chunks:
                digest.update(chunk)
                member.write(chunk)
        self.checksums[name] = digest.hexdigest()

    def finish(self, facts: dict[str, Any]) -> None:
        manifest = {"kind": KIND, "format": FORMAT, **facts, "sha256": self.checksums}
        self.archive.writestr(MANIFEST, json.dumps(manifest, indent=1))


def damaged(path: object) -> Refusal:
    return Refusal(Phrase("%(file)s is damaged, or is not a Cangdan backup.", file=str(path)))


def too_new(path: object) -> Refusal:
    return Refusal(Phrase("%(file)s is from a later version of Cangdan. Upgrade first.", file=str(path)))


@contextmanager
def open_checked(path: Path) -> Iterator[tuple[ZipFile, dict[str, Any]]]:
    """The archive and its manifest, once all of it has been read and found whole."""
    with path.open("rb") as file:
        try:
            archive = ZipFile(file)
            manifest = _checked_manifest(path, archive)
        except DAMAGE:
            raise damaged(path) from None
        with archive:
            yield archive, manifest


def _checked_manifest(path: Path, archive: ZipFile) -> dict[str, Any]:
    if archive.getinfo(MANIFEST).file_size > MANIFEST_LIMIT:
        raise damaged(path)
    manifest = json.loads(archive.read(MANIFEST))
    if manifest["kind"] != KIND:
        raise damaged(path)
    if manifest["format"] > FORMAT:
        raise too_new(path)
    names = archive.namelist()
    names.remove(MANIFEST)
    if sorted(names) != sorted(manifest["sha256"]) or not all(map(MEMBER.fullmatch, names)):
        raise damaged(path)
    for name in names:
        member: Any
        with archive.open(name) as member:
            if file_digest(member, "sha256").hexdigest() != manifest["sha256"][name]:
                raise damaged(path)
    manifest["migrations"] = {(app, name) for app, name in manifest["migrations"]}
    manifest["keys"] = keys = json.loads(archive.read(KEYS))
    if not (isinstance(keys, list) and keys and all(isinstance(key, str) for key in keys)):
        raise damaged(path)
    return manifest
