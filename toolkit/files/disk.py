from pathlib import Path

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files import MAX_BYTES


def read_file(path: Path) -> bytes:
    """Reads just past the size limit at most, which is enough for a reader to refuse the file."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Refusal(Phrase("%(file)s cannot be read: %(cause)s", file=path, cause=error.strerror)) from None
