"""Writing files so that a restore that fails can take them back."""

import os
import shutil
from contextlib import ExitStack
from pathlib import Path
from typing import IO
from uuid import uuid4

from toolkit.durable import sync


def place(path: Path, content: IO[bytes], undo: ExitStack) -> None:
    """Write a private file. One that was already there is kept beside it, under another name."""
    for folder in reversed(path.parents):
        if not folder.exists():
            folder.mkdir(0o700)
            undo.callback(folder.rmdir)
    if path.exists():
        aside = path.rename(path.with_name(f"{path.name}.before-restore-{uuid4().hex[:8]}"))
        undo.callback(aside.replace, path)
    path.touch(0o600, exist_ok=False)
    undo.callback(path.unlink)
    with path.open("wb") as file:
        shutil.copyfileobj(content, file)
        file.flush()
        os.fsync(file.fileno())
    sync(path.parent)
