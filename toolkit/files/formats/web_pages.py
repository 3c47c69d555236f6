"""A web page saved as a workbook: one HTML file, or MHTML, which packs a page for each sheet."""

import email
import html
import re
from dataclasses import dataclass
from email.message import Message
from http import HTTPStatus
from urllib.parse import unquote

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files.cells import Sheet
from toolkit.files.decoding import damaged, decode_markup, is_wide, web_page
from toolkit.files.formats.grid import Book
from toolkit.files.formats.html_parser import Page
from toolkit.files.formats.html_styles import Styles
from toolkit.files.formats.html_tables import BREAK, Layout, text_lines
from toolkit.files.limits import EXCEL_ROWS, MAX_CELLS, too_many_cells, too_many_rows

# Excel keeps these in comments, which a browser passes over.
_LISTED_SHEET = re.compile(r"<x:ExcelWorksheet>((?:(?!</?x:ExcelWorksheet>).)*+)", re.IGNORECASE | re.DOTALL)
_NAME = re.compile(r"<x:Name>([^<]*)", re.IGNORECASE)
_SOURCE = re.compile(r"""<x:WorksheetSource\s+HRef=(?:"([^"<>]*)|'([^'<>]*)|([^\s<>]*))""", re.IGNORECASE)
_HIDDEN = re.compile(r"<x:Visible>\s*Sheet(?:Very)?Hidden")
_TEXT_BOX = re.compile(r"<v:textbox\b[^<>]*(?<!/)>((?:(?!</?v:|-->).)*+)", re.DOTALL)
_LINE_END = re.compile(r"<br\b[^<>]*>|</(?:div|p)>")
_TAG = re.compile(r"<[^<>]*>")

_STATUSES = "|".join(rf"{status.value}\W+(?:\d\W+)?{status.phrase}" for status in HTTPStatus if status >= 400)
_FAILED_DOWNLOAD = re.compile(rf"""<title>[^<]{{0,60}}(?:{_STATUSES})|\stype=["']?password""", re.IGNORECASE)
_LONGEST_ERROR_PAGE = 200_000
_CLOSING = re.compile(r"</(?:table|body|html)\s*>")


@dataclass
class _ListedSheet:
    name: str
    source: str
    is_hidden: bool


def read_html(text: str) -> list[Sheet]:
    book, listed = Book(), _listed_sheets(text)
    if not _add_page(book, _own_name(listed), text, Styles()):
        raise _sheets_elsewhere() if any(sheet.source for sheet in listed) else web_page()
    return book.sheets


def read_mhtml(content: bytes) -> list[Sheet]:
    if is_wide(content):
        content = decode_markup(content).encode()
    parts = list(email.message_from_bytes(content.removeprefix(b"\xef\xbb\xbf").lstrip()).walk())
    styles = Styles()
    for part in parts:
        if part.get_content_type() == "text/css":
            styles.add(_payload(part).decode("latin-1"))
    pages = [part for part in parts if part.get_content_type() == "text/html" and _payload(part).strip()]
    # Some systems get the last boundary wrong, so its absence alone does not prove a cut.
    if not pages or (parts[0].defects and parts[-1] is pages[-1] and not _ends_closed(_text(pages[-1]))):
        raise damaged()
    book, first = Book(), _text(pages[0])
    listed = _listed_sheets(first)
    has_table = _add_page(book, _own_name(listed), first, styles)
    by_name = {name: part for part in pages[1:] for name in _names(part)}
    unlisted = dict.fromkeys(pages[1:])
    for sheet in (sheet for sheet in listed if sheet.source):
        if (page := by_name.get(sheet.source)) not in unlisted or page is None:
            raise damaged()
        del unlisted[page]
        if sheet.is_hidden or _HIDDEN.search(text := _text(page)):
            book.add_hidden(sheet.name)
        else:
            _add_page(book, sheet.name, text, styles, even_without_table=True)
        has_table = True
    for page in unlisted:
        # Excel draws the row of sheet names as one more page.
        if not (name := _names(page)[0]).startswith("tabstrip."):
            has_table |= _add_page(book, name, _text(page), styles)
    if not has_table:
        raise web_page()
    return book.sheets


def _add_page(book: Book, name: str, text: str, shared: Styles, *, even_without_table: bool = False) -> bool:
    """Whether the page was added, which it is if it has a table."""
    if len(text) < _LONGEST_ERROR_PAGE and _FAILED_DOWNLOAD.search(text):
        return False
    lowered = text.lower()
    if lowered.count("<tr") > EXCEL_ROWS:
        raise too_many_rows()
    if lowered.count("<td") + lowered.count("<th") > MAX_CELLS:
        raise too_many_cells()
    is_cut_off = _is_cut_off(lowered)
    del lowered
    styles = Styles(shared)
    page = Page(text, styles)
    if not page.has_table and not even_without_table:
        return False
    if is_cut_off or not (page.has_table or _ends_closed(text)):
        raise damaged()
    grid = book.new_grid(name)
    Layout(grid).add_content(page.content)
    for note in page.notes:
        grid.add_aside("\n".join(text_lines(note.texts)), note.address)
    for box in _TEXT_BOX.findall(text):
        grid.add_aside("\n".join(text_lines([html.unescape(_TAG.sub("", _LINE_END.sub(BREAK, box)))])))
    for printed in styles.printed:
        grid.add_aside(printed)
    book.add(grid)
    return True


def _is_cut_off(page: str) -> bool:
    """End tags may be left out. But a page that has written them all along does not just stop."""
    if (last_cell := _last_cell(page)) < 0 or _CLOSING.search(page, last_cell):
        return False
    if page.rfind("<") > page.rfind(">"):
        return True
    if "</tr>" in page:
        return "<html" in page or "<body" in page or page.rfind("</tr>") < last_cell
    return 0 <= page.rfind("</td>") < last_cell


def _ends_closed(text: str) -> bool:
    page = text.lower()
    return bool(_CLOSING.search(page, _last_cell(page) + 1))


def _last_cell(page: str) -> int:
    return max(page.rfind("<td"), page.rfind("<th"), page.rfind("<tr"))


def _listed_sheets(text: str) -> list[_ListedSheet]:
    return [
        _ListedSheet(
            html.unescape(name[1]).strip() if (name := _NAME.search(entry)) else "",
            _file_name(html.unescape("".join(source.groups(""))))
            if (source := _SOURCE.search(entry))
            else "",
            bool(_HIDDEN.search(entry)),
        )
        for entry in _LISTED_SHEET.findall(text)
    ]


def _own_name(listed: list[_ListedSheet]) -> str:
    return next((sheet.name for sheet in listed if not sheet.source), "")


def _sheets_elsewhere() -> Refusal:
    return Refusal(
        Phrase(
            "Excel saved it as a web page, so its sheets are in a folder beside it and not in the file. "
            "Open it in Excel where that folder is, and save it as .xlsx."
        )
    )


def _payload(part: Message) -> bytes:
    payload = part.get_payload(decode=True)
    return payload if isinstance(payload, bytes) else b""


def _text(part: Message) -> str:
    text = decode_markup(_payload(part), part.get_content_charset())
    page, _, last_line = text.rstrip().rpartition("\n")
    is_faulty_boundary = last_line.startswith("-") and page.rstrip().lower().endswith("</html>")
    return page if is_faulty_boundary else text


def _names(part: Message) -> list[str]:
    """What the list of sheets may call this part. A header may hold raw bytes, which `get` would replace."""
    headers = {name.lower(): value for name, value in part.raw_items()}
    return [_file_name(headers.get(name, "")) for name in ("content-location", "content-id")]


def _file_name(location: str) -> str:
    raw = location.encode(errors="surrogateescape")
    try:
        location = raw.decode()
    except UnicodeDecodeError:
        location = raw.decode("gb18030", errors="replace")
    return re.split(r"[/\\:]", unquote(location))[-1].strip("<> \t\r\n").lower()
