"""What Excel shows of an .xlsx but calamine leaves out: zeros, errors, hidden parts and text beside cells."""

import html
import re
from typing import Any

from toolkit.files.cells import Sheet
from toolkit.files.formats.excel import read_excel
from toolkit.files.formats.format_codes import padded_width, printed_texts, with_zeros
from toolkit.files.formats.grid import FORMULA_ERROR, Grid, columns_between
from toolkit.files.formats.xlsx_formulas import mark_unsaved
from toolkit.files.formats.xlsx_package import WORKBOOK, Package
from toolkit.files.formats.xlsx_search import SheetXml

_ERROR = rb"""t=["']e["']"""
_HIDDEN = rb"""hidden=["'](?:1|true)["']"""
_ZERO = rb"""=["']0(?:\.0*)?["']"""
_HIDDEN_COLUMN = re.compile(rb"\s(?:%s|width%s)" % (_HIDDEN, _ZERO))
_COLUMN_BOUND = re.compile(rb"""\sm(?:in|ax)=["'](\d{1,7})["']""")
_PRINTED = rb"<~(?:odd|even|first)(?:Header|Footer)\b[^<>]*>(?:<!\[CDATA\[)?([^<]*?)(?:\]\]>)?<"
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f])_")


def read_xlsx(content: bytes) -> list[Sheet]:
    package = Package(content)
    return read_excel(package.for_calamine(), _Details(package).add_to)


class _Details:
    def __init__(self, package: Package) -> None:
        self.package = package
        workbook, links = package.parse(WORKBOOK), package.links(WORKBOOK)
        self.paths = {
            sheet.get("name"): links[link][1]
            for sheet in workbook.iterfind("{*}sheets/{*}sheet")
            for attribute, link in sheet.items()
            if attribute.endswith("}id") and link in links
        }
        self.recalculates = any(
            options.get("fullCalcOnLoad") in ("1", "true") for options in workbook.iterfind("{*}calcPr")
        )
        styles = package.parse("xl/styles.xml")
        self.padded_styles, self.struck_styles = _padded_styles(styles), _struck_styles(styles)

    def add_to(self, grid: Grid) -> None:
        path = self.paths[grid.name]
        xml = SheetXml(self.package.read(path))
        mark_unsaved(grid, xml, recalculates_on_opening=self.recalculates)
        for place in xml.places(b"c", _ERROR):
            grid.put(place.row, place.column, FORMULA_ERROR)
        self._add_zeros(grid, xml)
        if self.struck_styles:
            struck = xml.places(b"c", rb"""s=["'](%s)["']""" % b"|".join(self.struck_styles))
            grid.struck_rows.update(one.row for one in struck if grid.get(one.row, one.column) != "")
        _add_hidden(grid, xml)
        self._add_comments_and_boxes(grid, path)
        for match in xml.find(_PRINTED):
            for text in printed_texts(_unescaped(html.unescape(match[1].decode(errors="replace")))):
                grid.add_aside(text)

    def _add_zeros(self, grid: Grid, xml: SheetXml) -> None:
        if not self.padded_styles:
            return
        for place in xml.places(b"c", rb"""s=["'](%s)["']""" % b"|".join(self.padded_styles)):
            if (cell := grid.get(place.row, place.column)) != "":
                grid.put(place.row, place.column, with_zeros(cell, self.padded_styles[place.match[1]]))

    def _add_comments_and_boxes(self, grid: Grid, path: str) -> None:
        links = dict.fromkeys(self.package.links(path, despite_damage=True).values())

        def elements(kind: str, tag: str) -> list[Any]:
            parts = (
                self.package.parse(part, despite_damage=True) for its_kind, part in links if its_kind == kind
            )
            return [element for part in parts for element in part.iter("{*}" + tag)]

        threads = elements("threadedComment", "threadedComment")
        for reply in threads:
            grid.add_aside(reply.findtext("{*}text", ""), reply.get("ref", ""))
        # For older versions of Excel, each thread is repeated as a note.
        repeated = {reply.get("ref") for reply in threads}
        for note in elements("comments", "comment"):
            if note.get("ref") not in repeated:
                grid.add_aside(_text_of(note), note.get("ref", ""))
        for box in elements("drawing", "txBody"):
            grid.add_aside("\n".join(map(_text_of, box.iterfind("{*}p"))))


def _padded_styles(styles: Any) -> dict[bytes, int]:
    widths = {
        number_format.get("numFmtId"): padded_width(number_format.get("formatCode", ""))
        for number_format in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    return {
        b"%d" % index: width
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if (width := widths.get(style.get("numFmtId")))
    }


def _struck_styles(styles: Any) -> list[bytes]:
    fonts = {
        str(index)
        for index, font in enumerate(styles.iterfind("{*}fonts/{*}font"))
        if any(strike.get("val") not in ("0", "false") for strike in font.iterfind("{*}strike"))
    }
    cells = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return [b"%d" % index for index, style in cells if style.get("fontId") in fonts]


def _add_hidden(grid: Grid, xml: SheetXml) -> None:
    for pattern in (_HIDDEN, b"ht" + _ZERO):
        grid.hidden_rows.update(place.row for place in xml.places(b"row", pattern))
    for column in xml.find(rb"<~col\s[^<>]*"):
        if _HIDDEN_COLUMN.search(column[0]) and (bounds := list(map(int, _COLUMN_BOUND.findall(column[0])))):
            grid.hidden_columns.update(columns_between(min(bounds) - 1, max(bounds) - 1))


def _text_of(element: Any) -> str:
    runs = element.iter("{*}t", "{*}br")
    return _unescaped("".join("\n" if run.tag.endswith("br") else run.text or "" for run in runs))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
