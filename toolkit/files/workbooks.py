"""Excel files, and the web pages and XML that pass for them, opened in a child process.

A damaged or very sparse workbook can make calamine ask for so much memory that Rust aborts the
process. Python can neither catch that nor interrupt a slow read, and the server must survive both.
"""

import os
import pickle
import re
import subprocess
import sys
from typing import Literal

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files.cells import Sheet
from toolkit.files.limits import MAX_WORKBOOK_SECONDS

Format = Literal["xlsx", "xls", "xml", "html", "mhtml"]

_ZIP_SIGNATURE = b"PK\x03\x04"
_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_OPENING_BYTES = 64 * 1024
_BEFORE_THE_TEXT = b"\xef\xbb\xbf\xfe\xff \t\r\n"
# A title may stand before the first tag, but nothing that could be a row of CSV or JSON.
_MARKUP = re.compile(
    rb"<(?:[!?]|(?:\w+:)?(?:workbook|html|head|body|meta|link|style|script|title|xml|table|thead|tbody|tr|caption"
    rb"|div|span|p|h[1-6]|center|font|form|section|b|br|hr|strong|img|frameset)[\s/>])"
    rb'|[^<,;|"\t\r\n]{1,200}\s*<(?:html|meta|style|table|div|br)[\s/>]',
    re.IGNORECASE,
)
_TABLE = re.compile(rb"<(?:t[dh]|x:WorksheetSource)[\s>]", re.IGNORECASE)
_XML_WORKBOOK = re.compile(rb"<(?:\w+:)?Workbook[\s>]")
_HTML = re.compile(rb"<(?:html|body|td)[\s>]", re.IGNORECASE)
_MIME = re.compile(
    rb"(?:[\w-]+:.*\n(?:[ \t].*\n)*+)*?content-type:\s*(?:multipart/related|text/html)", re.IGNORECASE
)
_CHILD = "from toolkit.files.workbook_process import main; main()"


def is_workbook(content: bytes) -> bool:
    return format_of(content) is not None


def format_of(content: bytes) -> Format | None:
    if content.startswith(_ZIP_SIGNATURE):
        return "xlsx"
    if content.startswith(_OLE_SIGNATURE):
        return "xls"
    # Without its zero bytes, a tag is the same in UTF-16 as in any other encoding.
    opening = content[:_OPENING_BYTES].replace(b"\0", b"").lstrip(_BEFORE_THE_TEXT)
    if _MIME.match(opening):
        return "mhtml"
    if not _MARKUP.match(opening):
        return None
    if (root := _XML_WORKBOOK.search(opening)) and not _HTML.search(opening, 0, root.start()):
        return "xml"
    return "html" if _TABLE.search(content.replace(b"\0", b"")) else None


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
