"""A header of one row or several, and which of its cells is which column."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files import vocabulary
from toolkit.files.account import IGNORE, OVERRULED
from toolkit.files.blocks import Block, side_by_side
from toolkit.files.cells import Line, is_filled, shown
from toolkit.files.choices import Choices, signature
from toolkit.files.columns import Column
from toolkit.files.limits import HEADER_SEARCH_COLUMNS, HEADER_SEARCH_ROWS
from toolkit.files.meanings import CHOSEN_RANK, Meanings, match
from toolkit.files.places import letter
from toolkit.files.spellings import LONGEST_HEADER, PRODUCTION_DATES, VAGUE, spelling, unnumbered

Stated = Mapping[str, str]
"""By key, the word under which a title gives it."""

_STAND_INS = frozenset(map(spelling, vocabulary.STAND_IN_DATES))
_LAST_RANK = 1000


@dataclass(frozen=True)
class Heading:
    """What stands over one column, from the top down. If it `spans`, the top text stands over others too."""

    rows: tuple[str, ...] = ()
    spans: bool = False

    @property
    def text(self) -> str:
        return shown(" ".join(" ".join(self.rows).split()), LONGEST_HEADER)


class Header:
    """`depth` lines from `index` on, taken as the header. `stated` is what is given above it.

    It `knows_rows` if `lines` are the whole sheet's.
    """

    def __init__(
        self,
        lines: Sequence[Line],
        index: int,
        depth: int,
        meanings: Meanings,
        choices: Choices,
        stated: Stated,
        *,
        knows_rows: bool = False,
    ) -> None:
        self.index, self.depth, self.meanings = index, depth, meanings
        self.stated = dict(stated)
        self._dated = {key for key, word in stated.items() if word in PRODUCTION_DATES}
        self.lines = lines[index : index + depth]
        self.headings = _stacked([cells for _, cells in self.lines])
        self.words = [meanings.word(heading.rows, heading.spans) for heading in self.headings]
        self.remembered: dict[int, str] = {}
        self.given: dict[int, str] = {}
        self._take(choices)
        self._empty = self._empty_twins(lines[index + depth :]) if knows_rows else set()
        self.blocks = self._blocks()
        self.keys = {key for block in self.blocks for key in block.positions}
        self.missing = tuple(
            column
            for column in meanings.columns
            if column.required
            and column.key not in stated
            and not all(column.key in block.positions for block in self.blocks)
        )

    @cached_property
    def names(self) -> list[str]:
        """What a user calls each column: its header or, where that is blank or repeated, with its letter."""
        texts = [heading.text for heading in self.headings]
        uses = Counter(map(spelling, texts))
        return [
            text if spelling(text) and uses[spelling(text)] == 1 else f"{text} [{letter(position)}]".strip()
            for position, text in enumerate(texts)
        ]

    @cached_property
    def signature(self) -> str:
        return signature(self.meanings.columns, [heading.text for heading in self.headings])

    @property
    def is_complete(self) -> bool:
        return bool(self.keys) and not self.missing

    @property
    def fit(self) -> tuple[bool, int]:
        return self.is_complete, len(self.keys)

    @property
    def end(self) -> int:
        return self.index + self.depth

    @property
    def plain_names(self) -> set[str]:
        """The keys that say which thing a row is, where the header gives them under no vague word."""
        positions, columns = self.blocks[0].positions, self.meanings.by_key
        return {
            key for key, at in positions.items() if columns[key].identifies and self.words[at[0]] not in VAGUE
        }

    @property
    def is_labels_and_values(self) -> bool:
        """As in 商标 | 云岭 | 编号 | MD-0931, where every second cell is a value."""
        known = [bool(word) for word, heading in zip(self.words, self.headings, strict=True) if heading.rows]
        if self.depth > 1 or self.given or self.remembered:
            return False
        return len(known) % 2 == 0 and any(known[::2]) and not any(known[1::2])

    def knows(self, position: int) -> bool:
        """Not a 净重 that stands under an unknown word, which may make it any weight."""
        heading, word = self.headings[position], self.words[position]
        is_only_its_end = heading.spans and not self.meanings.word(heading.rows[:1])
        return bool(word) and not (is_only_its_end and self.meanings.ranks(word))

    def choice(self, position: int) -> str:
        return self.given.get(position, self.remembered.get(position, ""))

    def _take(self, choices: Choices) -> None:
        earlier = choices.recall().get(self.signature, {}) if choices.recall() else {}
        if not (earlier or choices.given):
            return
        kinds = (IGNORE, OVERRULED, *self.meanings.by_key)
        for position, name in enumerate(self.names):
            if (given := choices.given_for(name, self.headings[position].text or name)) is not None:
                self.given[position] = given
            elif (choice := earlier.get(spelling(name), "")).partition(" ")[0] in kinds:
                self.remembered[position] = choice

    def _empty_twins(self, rows: Sequence[Line]) -> set[int]:
        """Of two columns for one thing, one that is empty gives way."""

        def is_empty(position: int) -> bool:
            return not any(position < len(cells) and is_filled(cells[position]) for _, cells in rows)

        by_key: dict[str, dict[str, int]] = {}
        for position, word in enumerate(self.words[:HEADER_SEARCH_COLUMNS]):
            if column := self.meanings.column(word):
                by_key.setdefault(column.key, {}).setdefault(word, position)
        twins = (list(one.values()) for one in by_key.values() if len(one) > 1)
        empties = ((positions, set(filter(is_empty, positions))) for positions in twins)
        return {one for positions, empty in empties if len(empty) < len(positions) for one in empty}

    def _claims(self, words: Sequence[str]) -> list[Mapping[str, int]]:
        claims = list(map(self.meanings.ranks, words))
        for position in (position for position, word in enumerate(words) if word in _STAND_INS):
            claims[position] = {key: rank for key, rank in claims[position].items() if key not in self._dated}
        for position in self._empty:
            claims[position] = {key: rank + _LAST_RANK for key, rank in claims[position].items()}
        for position in (*self.given, *self.remembered):
            if choice := self.choice(position):
                claims[position] = {choice: CHOSEN_RANK} if choice in self.meanings.by_key else {}
        return claims

    def _blocks(self) -> list[Block]:
        whole = [Block(match(enumerate(self._claims(self.words))), range(len(self.words)))]
        words = [
            word or self.meanings.word(unnumbered(heading.rows), heading.spans)
            for word, heading in zip(self.words, self.headings, strict=True)
        ]
        chosen = [self.choice(position) or word for position, word in enumerate(words)]
        return side_by_side(chosen, self._claims(words), self.meanings) or whole


def _stacked(lines: Sequence[Sequence[object]]) -> list[Heading]:
    """A text in an upper line also stands over the blank cells to its right, while there is text below."""
    width = max(map(len, lines), default=0)
    texts = [
        [str(cell)[:LONGEST_HEADER] if is_filled(cell) else "" for cell in cells]
        + [""] * (width - len(cells))
        for cells in lines
    ]
    spanning: set[int] = set()
    for upper, lower in reversed(list(pairwise(texts))):
        for position in range(1, width):
            if not upper[position] and upper[position - 1] and lower[position] and lower[position - 1]:
                upper[position] = upper[position - 1]
                spanning |= {position - 1, position}
    return [
        Heading(tuple(dict.fromkeys(filter(None, column))), position in spanning)
        for position, column in enumerate(zip(*texts, strict=True))
    ]


def check_header(header: Header) -> None:
    columns = header.meanings.columns
    if not header.lines:
        raise Refusal(Phrase("It is empty."))
    if not header.keys:
        raise Refusal(
            Phrase(
                "No header was found in its first %(limit)s rows. One row must name the columns: %(names)s.",
                limit=HEADER_SEARCH_ROWS,
                names=_listed([column for column in columns if column.required] or columns),
            )
        )
    row = header.lines[0][0]
    if header.missing:
        raise Refusal(
            Phrase(
                "The header in row %(row)s lacks required columns: %(names)s.",
                row=row,
                names=_listed(header.missing),
            )
        )
    for first, *others in (positions for block in header.blocks for positions in block.positions.values()):
        if others:
            raise Refusal(
                Phrase(
                    "Columns %(first)s and %(second)s of row %(row)s are both “%(name)s”. "
                    "Rename or dismiss one.",
                    first=first + 1,
                    second=others[0] + 1,
                    row=row,
                    name=header.choice(first) or header.headings[first].text,
                )
            )


def _listed(columns: Sequence[Column]) -> str:
    return ", ".join(
        column.key if column.label == column.key else f"{column.label} ({column.key})" for column in columns
    )
