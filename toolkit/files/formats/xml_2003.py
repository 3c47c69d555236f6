"""Excel 2003 XML (SpreadsheetML), read a row at a time."""

import io
import re
from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

from lxml import etree

from toolkit.files.cells import Sheet, Unsaved, is_blank
from toolkit.files.decoding import damaged
from toolkit.files.formats.format_codes import day_or_moment, formatted_number, printed_texts
from toolkit.files.formats.grid import FORMULA_ERROR, Book, Grid, address, columns_between
from toolkit.files.limits import EXCEL_ROWS, MAX_COLUMNS, too_many_columns, too_many_rows

_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")
_HIDDEN_STATES = ("SheetHidden", "SheetVeryHidden")
_BOOLEANS = {"1": True, "true": True, "0": False, "false": False}
_DAY_OF_A_BARE_TIME = date(1899, 12, 31)


def read_xml_2003(text: str) -> list[Sheet]:
    if "<!ENTITY" in text:
        raise damaged()
    # The text is decoded already, whatever the declaration says.
    xml = _DECLARATION.sub("", text).encode()
    hidden = _hidden_sheets(xml) if any(state in text for state in _HIDDEN_STATES) else set()
    book, styles, sheet = Book(), _Styles(), None
    for tag, element in _elements(xml, "Style", "Date1904", "Column", "Row", "Header", "Footer", "Worksheet"):
        if tag in ("Style", "Date1904"):
            styles.add(tag, element)
            continue
        sheet = sheet or _Worksheet(book.new_grid(_sheet_name(element)), styles)
        if tag != "Worksheet":
            if sheet.grid.name not in hidden:
                sheet.add(tag, element)
            continue
        if sheet.grid.name in hidden:
            book.add_hidden(sheet.grid.name)
        else:
            book.add(sheet.grid)
        sheet = None
    return book.sheets


def _elements(xml: bytes, *tags: str) -> Iterator[tuple[str, Any]]:
    """Each such element once it is complete. It is then dropped, to keep the tree small."""
    wanted = ["{*}" + tag for tag in tags]
    ends = etree.iterparse(io.BytesIO(xml), tag=wanted, resolve_entities=False, no_network=True)
    try:
        for _, element in ends:
            yield element.tag.rpartition("}")[2], element
            element.clear()
            if (before := element.getprevious()) is not None and before.tag == element.tag:
                element.getparent().remove(before)
    except etree.XMLSyntaxError:
        raise damaged() from None


def _hidden_sheets(xml: bytes) -> set[str]:
    """A sheet says that it is hidden only after its rows."""
    return {
        _sheet_name(element)
        for tag, element in _elements(xml, "Row", "Visible")
        if tag == "Visible" and (element.text or "").strip() in _HIDDEN_STATES
    }


class _Styles:
    def __init__(self) -> None:
        self.formats: dict[str | None, str] = {}
        self.counts_from_1904 = False

    def add(self, tag: str, element: Any) -> None:
        if tag == "Date1904":
            self.counts_from_1904 = True
        elif "ID" in (style := _attributes(element)):
            own = element.find("{*}NumberFormat")
            inherited = self.formats.get(style.get("Parent"), "")
            self.formats[style["ID"]] = inherited if own is None else _attributes(own).get("Format", "")


class _Worksheet:
    def __init__(self, grid: Grid, styles: _Styles) -> None:
        self.grid = grid
        self.styles = styles
        self.column_styles: dict[int, str] = {}
        self.next_row = self.next_column = 0

    def add(self, tag: str, element: Any) -> None:
        attributes = _attributes(element)
        if tag == "Row":
            self._add_row(element, attributes)
        elif tag == "Column":
            self._add_column(attributes)
        else:
            for text in printed_texts(attributes.get("Data", "")):
                self.grid.add_aside(text)

    def _add_column(self, attributes: dict[str, str]) -> None:
        first = _position(attributes, self.next_column)
        self.next_column = first + 1 + _count(attributes, "Span")
        columns = columns_between(first, self.next_column - 1)
        if _is_hidden(attributes, "Width"):
            self.grid.hidden_columns.update(columns)
        if "StyleID" in attributes:
            self.column_styles.update(dict.fromkeys(columns, attributes["StyleID"]))

    def _add_row(self, element: Any, row_attributes: dict[str, str]) -> None:
        row, next_column = _position(row_attributes, self.next_row), 0
        self.next_row = row + 1 + _count(row_attributes, "Span")
        if row >= EXCEL_ROWS:
            raise too_many_rows()
        if _is_hidden(row_attributes, "Height"):
            self.grid.hidden_rows.add(row)
        for cell in element.iterchildren("{*}Cell"):
            attributes = _attributes(cell)
            column = _position(attributes, next_column)
            next_column = column + 1 + _count(attributes, "MergeAcross")
            if column >= MAX_COLUMNS:
                raise too_many_columns()
            style = (
                attributes.get("StyleID") or row_attributes.get("StyleID") or self.column_styles.get(column)
            )
            value: object = None
            for child in cell.iterchildren("{*}Data", "{*}Comment"):
                if child.tag.endswith("Data"):
                    value = self._value(child, style)
                else:
                    self.grid.add_aside(_text(child), address(row, column))
            if value is None and attributes.get("Formula"):
                value = Unsaved()
            if not is_blank(value):
                self.grid.put(row, column, value)
                if below := _count(attributes, "MergeDown"):
                    self.grid.merge_down(row, row + below, column)

    def _value(self, data: Any, style: str | None) -> object:
        kind, text = _attributes(data).get("Type"), _text(data)
        if kind == "String":
            return text
        if not (written := text.strip()):
            return None
        if kind == "Number":
            code = self.styles.formats.get(style, "")
            return formatted_number(written, code, counts_from_1904=self.styles.counts_from_1904)
        if kind == "DateTime":
            return _moment(written)
        if kind == "Boolean":
            return _BOOLEANS.get(written.lower(), written)
        return FORMULA_ERROR if kind == "Error" else text


def _moment(written: str) -> object:
    try:
        moment = datetime.fromisoformat(written)
    except ValueError:
        return written
    if moment.tzinfo:
        return written
    return moment.time() if moment.date() == _DAY_OF_A_BARE_TIME else day_or_moment(moment)


def _attributes(element: Any) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}


def _text(element: Any) -> str:
    return "".join(element.itertext()) if len(element) else element.text or ""


def _sheet_name(element: Any) -> str:
    sheet = next(element.iterancestors("{*}Worksheet"), element)
    return _attributes(sheet).get("Name", "")


def _position(attributes: dict[str, str], following: int) -> int:
    position = _count(attributes, "Index") - 1 if "Index" in attributes else following
    # Going back would put one value over another. Excel refuses that too.
    if position < following:
        raise damaged()
    return position


def _count(attributes: dict[str, str], name: str) -> int:
    try:
        return max(int(attributes.get(name) or 0), 0)
    except ValueError:
        raise damaged() from None


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    return attributes.get("Hidden") in ("1", "true") or attributes.get(size) in ("0", "0.0", "0.00")
