"""Searching a sheet's XML for what is rare, which is many times faster than parsing it a second time."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from toolkit.files.formats.grid import address, column_of

_LONGEST_TAG = 2000
_SHEET_DATA = re.compile(rb"<(\w+:)?sheetData\b")
_TAG = re.compile(rb"<(?:\w+:)?(\w+)([^<>]*)>")
_REFERENCE = re.compile(rb"""\sr=["']([A-Z]{0,3})(\d{1,7})["']""")


@dataclass(slots=True)
class Place:
    """A cell or a row, with its tag's attributes and the match that led to it."""

    row: int
    column: int
    attributes: bytes
    match: re.Match[bytes]


class SheetXml:
    """A pattern is fast only if it starts with plain letters. In a pattern, ~ stands for the tags' prefix."""

    def __init__(self, xml: bytes) -> None:
        self.xml = xml
        self._has_all_references = False
        self._prefix = (data[1] or b"") if (data := _SHEET_DATA.search(xml)) else b""

    def find(self, pattern: bytes) -> Iterator[re.Match[bytes]]:
        return re.finditer(pattern.replace(b"~", self._prefix), self.xml)

    def places(self, name: bytes, pattern: bytes) -> Iterator[Place]:
        """Each `c` or `row` that has the pattern as an attribute, or as its first child."""
        for index, (match, attributes) in enumerate(self._tags(name, pattern)):
            if reference := _REFERENCE.search(attributes):
                yield Place(int(reference[2]) - 1, column_of(reference[1]), attributes, match)
            elif not self._has_all_references:
                self._add_references()
                yield from islice(self.places(name, pattern), index, None)
                return

    def _tags(self, name: bytes, pattern: bytes) -> Iterator[tuple[re.Match[bytes], bytes]]:
        xml, is_child = self.xml, pattern.startswith(b"<")
        for match in self.find(pattern):
            start = match.start()
            tag = _TAG.match(xml, max(xml.rfind(b"<", max(start - _LONGEST_TAG, 0), start), 0))
            if tag and tag[1] == name and (is_child or (tag.end() > start and xml[start - 1] in b" \t\r\n")):
                yield match, tag[2]

    def _add_references(self) -> None:
        """Some programs leave them out, so that each row and cell follows the one before."""
        row = column = -1

        def referenced(tag: re.Match[bytes]) -> bytes:
            nonlocal row, column
            given = _REFERENCE.search(tag[3])
            if tag[2] == b"row":
                row, column = int(given[2]) - 1 if given else row + 1, -1
                reference = str(row + 1)
            else:
                column = column_of(given[1]) if given else column + 1
                reference = address(row, column)
            return tag[0] if given else b'%s r="%s"%s' % (tag[1], reference.encode(), tag[3])

        self.xml = re.sub(rb"(<%s(row|c))(?=[\s/>])([^<>]*)" % self._prefix, referenced, self.xml)
        self._has_all_references = True
