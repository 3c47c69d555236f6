"""What an import reads, written out so that it imports again."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from rulebook.text import Phrase
from toolkit.exports.wording import header_of, in_chinese, words_of
from toolkit.files import BOOLEAN, TEXT, Column, Weight
from toolkit.files.units import WEIGHT_UNITS

Source = Callable[[], Iterable[Mapping[str, object]]]
Spellings = Mapping[str, str] | Callable[[], Mapping[str, str]]
Caveat = Callable[[], Phrase | None]
ROWS_A_QUERY = 2000
UNIT_COLUMN = Column("unit", ("单位",), TEXT)

EXPORTERS: "dict[str, Exporter]" = {}
WARNINGS: dict[str, Caveat] = {}


@dataclass(frozen=True)
class Exporter:
    """A whole register, so it is only for those who may import it."""

    columns: Sequence[Column]
    source: Source
    spellings: Mapping[str, Spellings]

    def headers(self) -> list[str]:
        return [header_of(column) for column in self.columns]

    def rows(self) -> Iterator[list[object]]:
        yes, no = ("是", "否") if in_chinese() else ("yes", "no")
        words = {
            key: words_of(given() if callable(given) else given) for key, given in self.spellings.items()
        }
        words |= {column.key: {True: yes, False: no} for column in self.columns if column.kind is BOOLEAN}
        keys = [column.key for column in self.columns]
        for row in self.source():
            worded = {key: known[row[key]] for key, known in words.items() if row.get(key) in known}
            yield [worded.get(key) or row.get(key) for key in keys]


def exporter(kind: str, columns: Sequence[Column], /, **spellings: Spellings) -> Callable[[Source], Source]:
    """Declare the rows of `cangdan export KIND`, each by column key. A row with weights gives its `unit`."""
    if any(isinstance(column.kind, Weight) for column in columns):
        columns, spellings = (*columns, UNIT_COLUMN), spellings | {"unit": WEIGHT_UNITS}

    def declare(source: Source) -> Source:
        EXPORTERS[kind] = Exporter(columns, source, spellings)
        return source

    return declare


def export_warning(kind: str) -> Callable[[Caveat], Caveat]:
    """Declare what `cangdan export KIND` says when its file cannot carry everything."""
    return lambda caveat: WARNINGS.setdefault(kind, caveat)
