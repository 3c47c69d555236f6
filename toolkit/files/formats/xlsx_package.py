"""The zip archive of an .xlsx, and the links between its parts."""

import io
import posixpath
from typing import Any
from zipfile import ZipFile

from lxml import etree

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files.decoding import encrypted, unknown_format
from toolkit.files.limits import MAX_UNZIPPED_BYTES, MEGABYTE

WORKBOOK = "xl/workbook.xml"
_MAIN_LINKS = ("_rels/.rels", "xl/_rels/workbook.xml.rels")


class Package:
    """Like Excel, it finds a part whichever way the slashes lean and in any letter case."""

    def __init__(self, content: bytes) -> None:
        self._content = content
        self._archive = ZipFile(io.BytesIO(content))
        members = self._archive.infolist()
        self._members = {_tidy(member.filename): member for member in members}
        if any(member.flag_bits & 1 for member in members):
            raise encrypted()
        if WORKBOOK not in self._members:
            raise unknown_format()
        if sum(member.file_size for member in members) > MAX_UNZIPPED_BYTES:
            limit = MAX_UNZIPPED_BYTES // MEGABYTE
            raise Refusal(Phrase("Unzipped, it is larger than %(limit)s MB. Split it.", limit=limit))
        # The checksums also prove the declared sizes, and calamine does not look at them.
        if damaged := self._archive.testzip():
            raise ValueError(damaged)

    def read(self, path: str) -> bytes:
        return self._archive.read(self._members[path])

    def parse(self, path: str, *, despite_damage: bool = False) -> Any:
        """A missing part is an empty one."""
        parser = etree.XMLParser(resolve_entities=False, no_network=True, recover=despite_damage)
        xml = self.read(path).lstrip() if path in self._members else b""
        root = etree.fromstring(xml, parser) if xml else None
        return etree.Element("missing") if root is None else root

    def links(self, path: str, *, despite_damage: bool = False) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that this one refers to, by the link's id."""
        folder, name = posixpath.split(path)
        links = self.parse(f"{folder}/_rels/{name}.rels", despite_damage=despite_damage)
        return {
            link.get("Id"): (
                link.get("Type", "").rpartition("/")[2],
                _tidy(posixpath.join("/", folder, link.get("Target", "").replace("\\", "/"))),
            )
            for link in links.iterfind("{*}Relationship")
        }

    def for_calamine(self) -> bytes:
        """The archive with plain paths. Calamine does not find all the others."""
        links = {path: self.read(path) for path in self._members if path in _MAIN_LINKS}
        is_plain = list(self._members) == [name.lower().rstrip("/") for name in self._archive.namelist()]
        if is_plain and not any(b"\\" in xml for xml in links.values()):
            return self._content
        target = io.BytesIO()
        with ZipFile(target, "w") as archive:
            for path in self._members:
                archive.writestr(path, links[path].replace(b"\\", b"/") if path in links else self.read(path))
        return target.getvalue()


def _tidy(path: str) -> str:
    return posixpath.normpath(path.replace("\\", "/")).lstrip("/").lower()
