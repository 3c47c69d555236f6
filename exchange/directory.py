"""Participants and facilities as a file names them: by code, by name, or by both."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, Generic, Protocol, TypeVar

from rulebook.text import Phrase
from toolkit.forms.fields import half_width

MOST_CANDIDATES = 8
_IGNORED = re.compile(r"[\s()\[\]【】·:/_-]")


class Named(Protocol):
    # A model's fields are descriptors, which a type checker does not take for `str`.
    code: Any
    name: Any


N = TypeVar("N", bound=Named)


class Directory(Generic[N]):
    def __init__(self, records: Iterable[N]) -> None:
        self.by_code: dict[str, N] = {}
        self._codes_by_name: dict[str, dict[str, None]] = {}
        for record in records:
            self.add(record)

    def add(self, record: N) -> None:
        self.by_code[record.code] = record
        for name in (record.name, record.code + record.name, record.name + record.code):
            self._codes_by_name.setdefault(_plain(name), {})[record.code] = None

    def find(self, text: str, fits: Callable[[N], bool] | None = None) -> list[N]:
        """All that it may mean. A code means one; of namesakes, those that `fit` the column are meant."""
        if record := self.by_code.get(half_width(text).upper()):
            return [record]
        found = [self.by_code[code] for code in self._codes_by_name.get(_plain(text), ())]
        return list(filter(fits, found)) or found

    def resembling(self, text: str) -> list[N]:
        """For a message only: part of a name proves too little, since its company may not be here yet."""
        plain = _plain(text)
        names = (name for name in self._codes_by_name if len(plain) > 1 and plain in name)
        codes = (code for name in islice(names, 3 * MOST_CANDIDATES) for code in self._codes_by_name[name])
        return [self.by_code[code] for code in dict.fromkeys(codes)]


def candidates(records: Iterable[Named]) -> str:
    return ", ".join(f"{record.code} {record.name}" for record in islice(records, MOST_CANDIDATES))


def fits_several(names: str) -> Phrase:
    return Phrase("That fits several: %(names)s. Write the code.", names=names)


def _plain(text: str) -> str:
    return _IGNORED.sub("", unicodedata.normalize("NFKC", text).casefold())
