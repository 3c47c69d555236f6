"""Which of the wanted columns a header names."""

from collections.abc import Iterable, Mapping, Sequence

from toolkit.files.columns import Column
from toolkit.files.spellings import KNOWN, header_text, spelling, spellings_of
from toolkit.files.units import split_header

CHOSEN_RANK = -1


class Meanings:
    def __init__(self, columns: Sequence[Column]) -> None:
        self.columns = columns
        self.by_key = {column.key: column for column in columns}
        whole: dict[str, dict[str, int]] = {}
        unitless: dict[str, dict[str, int]] = {}
        for column in columns:
            for rank, name in enumerate((*column.names, column.key)):
                whole.setdefault(spelling(name), {}).setdefault(column.key, rank)
                bare = spelling(split_header(header_text(name))[0])
                unitless.setdefault(bare, {}).setdefault(column.key, rank)
        self._ranks = unitless | whole

    def word(self, rows: tuple[str, ...], spans: bool = False) -> str:
        """The header as a word that some import knows, or "" if it is none."""
        return next((one for one in spellings_of(rows, spans) if one in self._ranks or one in KNOWN), "")

    def word_in(self, cell: object) -> str:
        return self.word((cell,)) if isinstance(cell, str) and cell else ""

    def ranks(self, word: str) -> Mapping[str, int]:
        """The keys that answer to it, and how far down their names it comes."""
        return self._ranks.get(word, {})

    def column(self, word: str) -> Column | None:
        ranks = self.ranks(word)
        return self.by_key[min(ranks, key=ranks.__getitem__)] if ranks else None


def match(claims: Iterable[tuple[int, Mapping[str, int]]]) -> dict[str, list[int]]:
    """From the ranks of each position, the positions of each key: two where it is ambiguous."""
    candidates: dict[tuple[int, str], list[int]] = {}
    for position, ranks in claims:
        for key, rank in ranks.items():
            candidates.setdefault((rank, key), []).append(position)
    found: dict[str, list[int]] = {}
    taken: set[int] = set()
    for (_, key), positions in sorted(candidates.items()):
        if key not in found and taken.isdisjoint(positions):
            found[key] = positions
            taken.update(positions)
    return found
