"""The folder that holds an installation's database, uploads and key."""

import os
from pathlib import Path
from secrets import token_urlsafe

from toolkit.durable import sync

RULES = "rules"
"""The folder, inside the home, of the rulebook versions that the operator has added."""


def home_path() -> Path:
    return Path(os.environ.get("CANGDAN_HOME") or ".cangdan").expanduser().resolve()


def secret_key_in(home: Path) -> str:
    """Read the key, making it first if this is the first run."""
    path = home / "secret_key"
    if not path.exists():
        draft = home / f"secret_key.{os.getpid()}"
        draft.touch(0o600)
        with draft.open("w") as file:
            file.write(token_urlsafe(50))
            file.flush()
            os.fsync(file.fileno())
        try:
            # Unlike a rename, a link cannot replace the key of a process that started at the same moment.
            os.link(draft, path)
        except FileExistsError:
            pass
        finally:
            draft.unlink()
        sync(home)
    return path.read_text().strip()
