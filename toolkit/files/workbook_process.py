"""The child process of `workbooks`: a workbook on standard input, its sheets on standard output."""

import gc
import pickle
import sys
from contextlib import suppress

from python_calamine import PasswordError

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files.cells import Sheet
from toolkit.files.decoding import damaged, decode_markup, encrypted, unknown_format
from toolkit.files.formats.web_pages import read_html, read_mhtml
from toolkit.files.formats.xls import read_xls
from toolkit.files.formats.xlsx import read_xlsx
from toolkit.files.formats.xml_2003 import read_xml_2003
from toolkit.files.limits import MAX_WORKBOOK_MEMORY, too_many_cells
from toolkit.files.workbooks import format_of


def main() -> None:
    _limit_resources()
    # The process is short-lived, and looking for cycles among millions of cells only slows it.
    gc.disable()
    result: list[Sheet] | Phrase
    try:
        result = read_sheets(sys.stdin.buffer.read())
    except BaseException as error:  # A Rust panic is not an Exception.
        result = _refusal_for(error).problems[0].message
    pickle.dump(result, sys.stdout.buffer)


def read_sheets(content: bytes) -> list[Sheet]:
    match format_of(content):
        case "xlsx":
            return read_xlsx(content)
        case "xls":
            return read_xls(content)
        case "xml":
            return read_xml_2003(decode_markup(content))
        case "html":
            return read_html(decode_markup(content))
        case "mhtml":
            return read_mhtml(content)
    raise unknown_format()


def _refusal_for(error: BaseException) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, PasswordError):
        return encrypted()
    # Calamine has a cell limit of its own, but no exception class for it.
    return too_many_cells() if "Cell limit" in str(error) else damaged()


def _limit_resources() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (MAX_WORKBOOK_MEMORY, MAX_WORKBOOK_MEMORY))
