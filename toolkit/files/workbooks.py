"""Excel files, opened in a child process.

A damaged or very sparse workbook can make calamine ask for so much memory that Rust aborts the
process. Python can neither catch that nor interrupt a slow read, and the server must survive both.
"""

import os
import pickle
import subprocess
import sys

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files.cells import Sheet
from toolkit.files.limits import MAX_WORKBOOK_SECONDS

ZIP_SIGNATURE = b"PK\x03\x04"
_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_CHILD = "from toolkit.files.workbook_process import main; main()"


def is_workbook(content: bytes) -> bool:
    return content.startswith((ZIP_SIGNATURE, _OLE_SIGNATURE))


def read_workbook(content: bytes) -> list[Sheet]:
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-c", _CHILD],
            input=content,
            capture_output=True,
            timeout=MAX_WORKBOOK_SECONDS,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "RUST_BACKTRACE": "0"},
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise Refusal(
            Phrase(
                "It did not open in %(limit)s seconds. Save it again, or split it.",
                limit=MAX_WORKBOOK_SECONDS,
            )
        ) from None
    if child.returncode == 1:
        # Python's own exit status: the installation is at fault, not the file.
        raise RuntimeError(child.stderr.decode(errors="replace"))
    if child.returncode:
        raise Refusal(
            Phrase(
                "It is damaged, or spans too many cells. Copy the table into a new workbook and save that."
            )
        )
    result: list[Sheet] | Phrase = pickle.loads(child.stdout)
    if isinstance(result, Phrase):
        raise Refusal(result)
    return result
