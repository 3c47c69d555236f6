"""The little of CSS that changes what a cell means: whether it is hidden, and its number format."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from toolkit.files.formats.format_codes import printed_texts

_VALUE = r"""\s*:\s*("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(?:\\.|[^;}\\])*)"""
_DECLARATION = re.compile(
    r"(?<![\w-])(display|visibility|height|width|mso-number-format|vnd\.ms-excel\.numberformat)" + _VALUE,
    re.IGNORECASE,
)
_PRINTED = re.compile(r"mso-(?:header|footer)-data" + _VALUE)
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_BRACE = re.compile(r"([{}])")
_SELECTOR = re.compile(r"([a-z0-9]*)([.#][\w-]+)?")
# Excel always writes four digits, and no space after them.
_ESCAPE = re.compile(r"\\(?:((?![dD][89a-fA-F])[0-9a-fA-F]{4})|(.))")
_NOTHING = re.compile(r"0(?:\.0*)?(?:p[tx])?")


class Style(NamedTuple):
    is_hidden: bool
    has_no_height: bool
    has_no_width: bool
    number_format: str


class Styles:
    """Only simple selectors count, as in Excel: `td`, `.name`, `td.name` and `#name`."""

    def __init__(self, shared: "Styles | None" = None) -> None:
        self._shared = shared
        self._rules: dict[str, dict[str, str]] = {}
        self._resolve = lru_cache(maxsize=4096)(self._resolved)
        self.printed: list[str] = []

    def add(self, css: str) -> None:
        css = _COMMENT.sub("", css)
        self.printed += [text for code in _PRINTED.findall(css) for text in printed_texts(_unescaped(code))]
        pieces, depth = _BRACE.split(css), 0
        for selectors, brace, block in zip(pieces[::2], pieces[1::2], pieces[2::2], strict=False):
            depth = depth + 1 if brace == "{" else max(depth - 1, 0)
            # Deeper rules are for other media, such as the printer.
            if brace == "{" and depth == 1 and (declared := _declarations(block)):
                for selector in selectors.rpartition(";")[2].lower().split(","):
                    if _SELECTOR.fullmatch(selector.strip()):
                        self._rules.setdefault(selector.strip(), {}).update(declared)
        self._resolve.cache_clear()

    def of(self, tag: str, attributes: Mapping[str, str]) -> Style:
        if not attributes:
            return self._resolve(tag)
        get = attributes.get
        return self._resolve(
            tag, get("class", ""), get("id", ""), get("style", ""), get("height"), get("width"), get("hidden")
        )

    def _resolved(
        self,
        tag: str,
        classes: str = "",
        name: str = "",
        inline: str = "",
        height: str | None = None,
        width: str | None = None,
        hidden: str | None = None,
    ) -> Style:
        values = {"height": height or "", "width": width or "", "display": "" if hidden is None else "none"}
        marks = [f".{word}" for word in classes.lower().split()] + [f"#{name.lower()}"]
        for selector in (tag, *(prefix + mark for mark in marks for prefix in ("", tag))):
            if self._shared:
                values |= self._shared._rules.get(selector, {})
            values |= self._rules.get(selector, {})
        values |= _declarations(inline)
        return Style(
            values["display"].lower() == "none" or values.get("visibility") in ("hidden", "collapse"),
            bool(_NOTHING.fullmatch(values["height"])),
            bool(_NOTHING.fullmatch(values["width"])),
            values.get("mso-number-format") or values.get("vnd.ms-excel.numberformat", ""),
        )


def _declarations(block: str) -> dict[str, str]:
    return {name.lower(): _unescaped(value) for name, value in _DECLARATION.findall(block)}


def _unescaped(value: str) -> str:
    bare = value.strip().removesuffix("!important").strip().strip("\"'")
    return _ESCAPE.sub(lambda escape: escape[2] or chr(int(escape[1], 16)), bare)
