"""The folder that holds an installation's database, uploads and key."""

import os
from pathlib import Path
from secrets import token_urlsafe


def secret_key_in(home: Path) -> str:
    """Read the key, making it first if this is the first run."""
    path = home / "secret_key"
    if not path.exists():
        draft = home / f"secret_key.{os.getpid()}"
        draft.touch(0o600)
        draft.write_text(token_urlsafe(50))
        try:
            # Unlike a rename, a link cannot replace the key of a process that started at the same moment.
            os.link(draft, path)
        except FileExistsError:
            pass
        finally:
            draft.unlink()
    return path.read_text().strip()
