"""One package's Chinese catalogue."""

import re
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path

from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from portal.language.catalogues.placeholders import expand, mismatch
from portal.language.catalogues.sources import Key
from portal.language.packages import LOCALE, PACKAGES, catalogue_path

HEADER = f"""\
msgid ""
msgstr ""
"Language: {LOCALE}\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Plural-Forms: nplurals=1; plural=0;\\n"

""".encode()


class _Undated(Catalog):
    """With a fixed header, the same translations always compile to the same bytes."""

    @property  # type: ignore[misc]
    def mime_headers(self) -> list[tuple[str, str]]:
        return re.findall(r'"(.+?): (.+)\\n"', HEADER.decode())


class Catalogue:
    def __init__(self, root: Path, package: str) -> None:
        self.package = package
        self.path = catalogue_path(root, package)
        self.entries: dict[Key, str] = {}
        if self.path.exists():
            for message in read_po(BytesIO(self.path.read_bytes()), abort_invalid=True):
                texts = (message.id,) if isinstance(message.id, str) else message.id
                chinese = message.string if isinstance(message.string, str) else (message.string or [""])[0]
                if message.id:
                    key = Key(texts[0], "".join(texts[1:]), message.context or "")
                    self.entries[key] = "" if message.fuzzy else chinese

    def _messages(self) -> Catalog:
        messages = _Undated(locale=LOCALE, fuzzy=False, creation_date=datetime.fromtimestamp(0, UTC))
        for key, chinese in self.entries.items():
            english = (key.text, key.plural) if key.plural else key.text
            messages.add(english, (chinese,) if key.plural else chinese, context=key.context or None)
        for message in messages:
            message.flags.clear()
        return messages

    def _compiled(self) -> bytes:
        compiled = BytesIO()
        write_mo(compiled, self._messages())
        return compiled.getvalue()

    def save(self) -> None:
        text = BytesIO()
        write_po(text, self._messages(), width=0, no_location=True, omit_header=True)
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.path.write_bytes((HEADER + text.getvalue()).rstrip() + b"\n")
        self.path.with_suffix(".mo").write_bytes(self._compiled())

    def update(self, marked: dict[str, dict[Key, Path]], catalogues: dict[str, "Catalogue"]) -> None:
        """Follow the source. A translation that moves is kept here until its new package has taken it."""
        known = {key: text for each in catalogues.values() for key, text in each.entries.items() if text}
        moving = {
            key: text
            for key, text in self.entries.items()
            if text
            and any(key in marked[name] and not catalogues[name].entries.get(key) for name in PACKAGES)
        }
        own = {key: self.entries.get(key) or known.get(key, "") for key in marked[self.package]}
        self.entries = own | moving

    def fill(self, lines: Iterable[str]) -> list[str]:
        """Take lines of a number and its translation. Returns why any were left out."""
        numbered = {str(number): key for number, key in enumerate(self.entries, 1)}
        faults = []
        for line in filter(str.strip, lines):
            number, _space, typed = line.strip().partition(" ")
            if number not in numbered or not typed:
                faults.append(f"not a string's number and its translation: {line.strip()}")
                continue
            key = numbered[number]
            chinese = expand(typed.strip(), key.plural or key.text)
            if fault := mismatch(key.plural or key.text, chinese):
                faults.append(f"{number}: {fault}: {key.text}")
            else:
                self.entries[key] = chinese
        return faults

    def faults(self, marked: dict[Key, Path]) -> Iterator[str]:
        for key, path in marked.items():
            if not self.entries.get(key):
                yield f"{path}: untranslated: {key.text}"
            elif fault := mismatch(key.plural or key.text, self.entries[key]):
                yield f"{self.package}: {fault}: {key.text}"
        yield from (f"{self.package}: stale: {key.text}" for key in self.entries if key not in marked)
        compiled = self.path.with_suffix(".mo")
        if not compiled.exists() or compiled.read_bytes() != self._compiled():
            yield f"{self.package}: django.mo is out of date"
