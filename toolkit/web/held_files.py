"""A user's last few uploads, kept for a day with what was made of them, so that none is chosen twice."""

import json
import os
import re
import shutil
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from time import time
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.core.files.base import ContentFile
from django.utils.datastructures import MultiValueDict

from toolkit.actions.hooks import nightly
from toolkit.actors import Actor

MOST_A_USER = 3
SECONDS_KEPT = 24 * 60 * 60
_TOKEN = re.compile("[0-9a-f]{32}")
_ABOUT = "about.json"


@dataclass(frozen=True)
class Held:
    """`about` has the `names` of the files by input, and whatever else was given to `hold`."""

    folder: Path
    about: dict[str, Any]

    @property
    def token(self) -> str:
        return self.folder.name

    @property
    def names(self) -> list[str]:
        return [name for names in self.about["names"].values() for name in names]

    def files(self, field: str) -> list["ContentFile[bytes]"]:
        names = self.about["names"].get(field, ())
        return [
            ContentFile((self.folder / f"{field}.{at}").read_bytes(), name) for at, name in enumerate(names)
        ]


def _root() -> Path:
    return settings.HOME / "held"


def hold(user: Any, files: MultiValueDict[str, Any], **about: Any) -> Held:
    """Where the disk fails, the user only has to choose the files again."""
    folder = _root() / str(user.pk) / uuid4().hex
    about["names"] = {field: [upload.name for upload in uploads] for field, uploads in files.lists()}
    try:
        folder.mkdir(parents=True, mode=0o700)
        for field, uploads in files.lists():
            for at, upload in enumerate(uploads):
                with (folder / f"{field}.{at}").open("wb") as copy:
                    copy.writelines(upload.chunks())
        (folder / _ABOUT).write_text(json.dumps(about))
        os.utime(folder, (time(), time()))
        by_age = sorted(folder.parent.iterdir(), key=lambda one: (one == folder, one.stat().st_ctime_ns))
        for old in by_age[:-MOST_A_USER]:
            shutil.rmtree(old, ignore_errors=True)
    except OSError:
        about["names"] = {}
    return Held(folder, about)


def held_for(user: Any, token: str) -> Held | None:
    if _TOKEN.fullmatch(token):
        folder = _root() / str(user.pk) / token
        with suppress(OSError, ValueError):
            if not _is_old(folder):
                return Held(folder, json.loads((folder / _ABOUT).read_text()))
    return None


def _is_old(folder: Path) -> bool:
    return time() - folder.stat().st_mtime > SECONDS_KEPT


@nightly
def clear_away(actor: Actor) -> None:
    for folder in _root().glob("*/*"):
        with suppress(OSError):
            if _is_old(folder):
                shutil.rmtree(folder)
