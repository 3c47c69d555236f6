"""A web page's tables, the text around them and its notes, gathered from lxml's stream of tags."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from lxml import etree

from toolkit.files.cells import Unsaved
from toolkit.files.decoding import damaged
from toolkit.files.formats.grid import columns_between
from toolkit.files.formats.html_styles import Style, Styles
from toolkit.files.formats.html_tables import BREAK, Cell, Note, Row, Table, text_lines
from toolkit.files.formats.html_values import cell_value, input_text
from toolkit.files.limits import EXCEL_ROWS, MAX_COLUMNS, too_many_columns

_BLOCKS = {
    *("address", "article", "blockquote", "br", "caption", "center", "dd", "div", "dl", "dt", "footer"),
    *("form", "h1", "h2", "h3", "h4", "h5", "h6", "header", "hr", "legend", "li", "p", "pre", "section"),
}
_UNSEEN = {"iframe", "noframes", "noscript", "rp", "rt", "script", "svg", "template", "title", "xml"}
_GROUPS = {"thead", "tbody", "tfoot"}
_TABLE_PARTS = _GROUPS | {"table", "tr", "td", "th", "col", "colgroup"}
_NEXT_CELL = re.compile(r"(?=<t[dhr][\s>])", re.IGNORECASE)
_CELL_END = re.compile(r"</t[dh]", re.IGNORECASE)
_ROW_WITHOUT_START = re.compile(r"</tr>(?=\s*<t[dh][\s>])", re.IGNORECASE)
_COUNT = re.compile(r"\s*([0-9]{1,9})")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_NOTE_LINK = "#_msocom_"
_DEEPEST_TABLE = 50


@dataclass
class _OpenTable:
    table: Table = field(default_factory=Table)
    row: Row | None = None
    cell: Cell | None = None
    attributes: Mapping[str, str] = field(default_factory=dict)
    number_format: str = ""
    starts_group: bool = False
    columns: int = 0


class Page:
    """The parser's target. Only start tags are trusted to shape a table, since end tags may be missing."""

    def __init__(self, text: str, styles: Styles) -> None:
        self.content: list[str | Table] = []
        self.notes: list[Note] = []
        self.has_table = False
        self._styles = styles
        self._is_excel = "schemas-microsoft-com:office:excel" in text
        self._counts_from_1904 = "<x:Date1904" in text
        self._tables: list[_OpenTable] = []
        self._linked_notes: dict[str, Note] = {}
        # Where text goes instead of the page, and whether it is hidden. Each open tag keeps the former state.
        self._diverted: list[str] | None = None
        self._is_hidden = False
        self._open: list[tuple[list[str] | None, bool, object]] = []
        parser = etree.HTMLParser(target=self, encoding="utf-8", no_network=True, huge_tree=True)
        etree.fromstring(_mended(text).encode(), parser)
        if parser.error_log.filter_from_fatals():
            raise damaged()

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        diverted, was_hidden = self._diverted, self._is_hidden
        style = self._styles.of(tag, attributes)
        # Some pages hide themselves until a script has run.
        self._is_hidden = was_hidden or (style.is_hidden and tag not in ("html", "body"))
        opened: object = None
        if tag in _TABLE_PARTS:
            self._diverted = None
            opened = self._start_table_part(tag, attributes, style)
        else:
            self._start_text(tag, attributes, is_newly_hidden=self._is_hidden and not was_hidden)
        self._open.append((diverted, was_hidden, opened))

    def end(self, tag: str) -> None:
        texts = self._diverted
        self._diverted, self._is_hidden, opened = self._open.pop()
        if opened is not None:
            self._end_table_part(opened)
        elif tag in _BLOCKS:
            self.data(BREAK)
        elif tag == "style":
            self._styles.add("".join(texts or ()))
        elif tag == "sup" and self._diverted is None:
            # A footnote mark must not become one more digit.
            self.data("".join(texts or ()).translate(_RAISED))

    def data(self, text: str) -> None:
        if self._diverted is not None:
            self._diverted.append(text)
        elif not self._tables:
            self.content.append(text)
        elif (cell := self._tables[-1].cell) and cell.content is not None:
            cell.content.append(text)
        else:
            self._add_stray(self._tables[-1].table.rows, text)

    def close(self) -> None:
        while self._tables:
            self._end_table()

    def _start_text(self, tag: str, attributes: Mapping[str, str], *, is_newly_hidden: bool) -> None:
        if tag in _BLOCKS:
            self.data(BREAK)
        if (
            tag in _UNSEEN
            or tag == "style"
            or (tag == "option" and "selected" not in attributes)
            or (tag == "sup" and self._diverted is None)
        ):
            self._diverted = []
        elif tag == "input":
            self.data(input_text(attributes))
        elif tag == "a" and (link := attributes.get("href", "")).startswith(_NOTE_LINK):
            self._add_note(self._linked_notes.setdefault(link.removeprefix(_NOTE_LINK), Note()))
            self._diverted = []
        elif tag == "a" and attributes.get("href", "").startswith("#_msoanchor_"):
            self._diverted = []
        elif tag == "div" and (name := attributes.get("id", "")).startswith("_com_"):
            note = self._linked_notes.get(name.removeprefix("_com_"))
            self._diverted = note.texts if note else self._add_note(Note())
        # Excel hides the end of a text that is too long for its column.
        elif tag == "comment" or (is_newly_hidden and not (self._is_excel and self._cell())):
            self._diverted = self._add_note(Note())

    def _add_note(self, note: Note) -> list[str]:
        self.notes.append(note)
        if cell := self._cell():
            cell.notes = cell.notes or []
            cell.notes.append(note)
        return note.texts

    def _cell(self) -> Cell | None:
        return self._tables[-1].cell if self._tables else None

    def _add_stray(self, rows: list[Row], text: str) -> None:
        """A caption, or other text between cells, goes after the rows so far."""
        if rows and rows[-1].is_stray and (texts := rows[-1].cells[0].content):
            texts.append(text)
        elif text != BREAK and not text.isspace():
            rows.append(Row([Cell([text])], is_stray=True))

    def _start_table_part(self, tag: str, attributes: Mapping[str, str], style: Style) -> object:
        if tag == "table" and self._tables and not self._cell():
            self._end_table()
        if tag == "table" or not self._tables:
            if len(self._tables) >= _DEEPEST_TABLE:
                raise damaged()
            self._tables.append(_OpenTable())
        current = self._tables[-1]
        if tag in ("td", "th"):
            return self._start_cell(current, attributes, style)
        if tag == "tr":
            return self._start_row(current, is_hidden=self._is_hidden or style.has_no_height)
        if tag in _GROUPS:
            self._end_row(current)
            current.starts_group = True
        elif tag == "col" or (tag == "colgroup" and "span" in attributes):
            first = current.columns
            current.columns += _count(attributes, "span") or 1
            if style.is_hidden or style.has_no_width:
                current.table.hidden_columns.update(columns_between(first, current.columns - 1))
        return current if tag == "table" else None

    def _end_table_part(self, opened: object) -> None:
        current = self._tables[-1] if self._tables else None
        if current is None:
            return
        if opened is current.cell:
            self._end_cell(current)
        elif opened is current.row:
            self._end_row(current)
        elif opened is current:
            self._end_table()

    def _start_row(self, current: _OpenTable, *, is_hidden: bool) -> Row:
        self._end_row(current)
        current.row, current.starts_group = Row([], is_hidden, current.starts_group), False
        current.table.rows.append(current.row)
        return current.row

    def _start_cell(self, current: _OpenTable, attributes: Mapping[str, str], style: Style) -> Cell:
        self._end_cell(current)
        self.has_table = True
        row = current.row or self._start_row(current, is_hidden=self._is_hidden and not style.is_hidden)
        cell = current.cell = Cell([], is_hidden=style.is_hidden and not row.is_hidden)
        if attributes:
            cell.columns = _count(attributes, "colspan") or 1
            cell.rows = _count(attributes, "rowspan") or EXCEL_ROWS  # 0 reaches to the end.
        current.attributes, current.number_format = attributes, style.number_format
        row.cells.append(cell)
        if len(row.cells) > MAX_COLUMNS:
            raise too_many_columns()
        return cell

    def _end_cell(self, current: _OpenTable) -> None:
        cell, current.cell = current.cell, None
        if cell is None or cell.content is None:
            return
        texts = [part for part in cell.content if isinstance(part, str)]
        text = ""
        if len(texts) == len(cell.content):
            text = "\n".join(text_lines(texts))
            cell.value, cell.content = text, None
        if current.attributes or current.number_format:
            value = cell_value(text, current.attributes, current.number_format, self._counts_from_1904)
            if cell.content is None or (value != "" and not isinstance(value, Unsaved)):
                cell.value, cell.content = value, None

    def _end_row(self, current: _OpenTable) -> None:
        self._end_cell(current)
        if current.row:
            current.row.absorb_small_tables()
        current.row = None

    def _end_table(self) -> None:
        self._end_row(self._tables[-1])
        table, cell = self._tables.pop().table, self._cell()
        (cell.content if cell and cell.content is not None else self.content).append(table)


def _mended(text: str) -> str:
    """Adds the tags that a browser would infer but libxml2 does not."""
    text = _ROW_WITHOUT_START.sub("</tr><tr>", text.removesuffix("/").removesuffix("<"))
    # With both <td> and a <div> in it left open, it would nest ever deeper and take quadratic time.
    if len(_CELL_END.findall(text)) < text.lower().count("<td"):
        return _NEXT_CELL.sub("</td></th>", text)
    return text


def _count(attributes: Mapping[str, str], name: str) -> int:
    return int(digits[1]) if name in attributes and (digits := _COUNT.match(attributes[name])) else 1
