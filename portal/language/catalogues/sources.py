"""Finds the strings that the source marks for translation."""

import ast
import tomllib
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

from babel.messages.extract import extract_python
from django.utils.translation.template import templatize

from portal.language.packages import PACKAGES

# Which of Key's fields each function's leading arguments are.
MARKERS = {
    **dict.fromkeys(("_", "gettext", "gettext_lazy", "gettext_noop", "Phrase"), ("text",)),
    **dict.fromkeys(("ngettext", "ngettext_lazy"), ("text", "plural")),
    **dict.fromkeys(("pgettext", "pgettext_lazy"), ("context", "text")),
    **dict.fromkeys(("npgettext", "npgettext_lazy"), ("context", "text", "plural")),
}


class Key(NamedTuple):
    text: str
    plural: str = ""
    context: str = ""


def marked_strings(root: Path) -> dict[str, dict[Key, Path]]:
    """Each package's strings, with the file that first uses each. A shared string goes to the lowest."""
    found: dict[str, dict[Key, Path]] = {package: {} for package in PACKAGES}
    seen = set()
    for package in PACKAGES:
        for folder in (package, "templates") if package == "portal" else (package,):
            for path in sorted((root / folder).rglob("*.*")):
                for key in _keys_in(path):
                    if key.text and (key.context, key.text) not in seen:
                        seen.add((key.context, key.text))
                        found[package][key] = path.relative_to(root)
    return found


def _keys_in(path: Path) -> Iterator[Key]:
    if path.suffix == ".py" and "migrations" not in path.parts:
        yield from _in_python(path.read_text("utf-8"))
    elif path.suffix in (".html", ".txt") and "templates" in path.parts:
        yield from _in_template(path.read_text("utf-8"))
    elif path.suffix == ".toml":
        yield from _labels(tomllib.loads(path.read_text("utf-8")))


def _key(function: str, arguments: list[Any]) -> Iterator[Key]:
    given = {
        name: text for name, text in zip(MARKERS[function], arguments, strict=False) if type(text) is str
    }
    if len(given) == len(MARKERS[function]):
        yield Key(**given)


def _in_python(source: str) -> Iterator[Key]:
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        function = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
        if function in MARKERS:
            yield from _key(function, [isinstance(node, ast.Constant) and node.value for node in call.args])


def _in_template(source: str) -> Iterator[Key]:
    code = "\n".join(line.strip() for line in templatize(source).splitlines())
    for _line, function, texts, _comments in extract_python(
        BytesIO(code.encode()), dict.fromkeys(MARKERS), (), {}
    ):
        yield from _key(str(function), list(texts) if isinstance(texts, tuple) else [texts])


def _labels(value: Any) -> Iterator[Key]:
    if isinstance(value, dict):
        if isinstance(value.get("label"), str):
            yield Key(value["label"])
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from _labels(item)
