"""What was made of a file: each filled cell is in a column or a fact that was read, or is named as unread."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum
from hashlib import sha256
from typing import Any

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.files.columns import Column
from toolkit.files.concerns import Concern, concern_of_text

MOST_LISTED = 100
IGNORE = "ignore"
# A dismissal is remembered with marks of the values that seemed to matter, so that it covers no others.
OVERRULED = "overruled"


@dataclass
class ColumnUse:
    """`name` is what a user calls it in a mapping. `choice` is what the user has said about it."""

    name: str
    place: str
    key: str | None
    signature: str = ""
    choice: str = ""
    is_remembered: bool = False
    is_settled: bool = False
    is_known: bool = False
    filled: int = 0
    samples: list[str] = field(default_factory=list)
    concern: Concern | None = None
    marks: set[str] = field(default_factory=set)

    def suspect(self, concern: Concern | None, values: Iterable[str] = ()) -> None:
        """`values` are those that make it seem so. Weights differ in every file, so they do not count."""
        self.concern = self.concern or concern
        if concern:
            suspect = [concern.value] if concern is Concern.WEIGHT else values
            self.marks.update(sha256(text.encode(errors="replace")).hexdigest()[:8] for text in suspect)
        choice, *overruled = self.choice.split() or [""]
        is_covered = not self.is_remembered or self.marks <= set(overruled)
        self.is_settled = bool(self.key) or (choice in (IGNORE, OVERRULED) and is_covered)

    def as_remembered(self) -> str:
        if self.choice == IGNORE and self.marks and not self.is_remembered:
            return " ".join((OVERRULED, *sorted(self.marks)[:MOST_LISTED]))
        return self.choice


@dataclass(frozen=True)
class Fact:
    """A value that is written once, outside the table, for rows of it. `row` is where it stands."""

    key: str
    label: str
    value: Any
    place: str
    row: int


class Kind(Enum):
    TEXT = "text"
    UNUSED_ROWS = "unused rows"
    SHEET = "sheet"
    HIDDEN = "hidden"
    FORMULA = "formula"
    CARRIED = "carried"
    LEFT_BLANK = "left blank"
    NUMBERED_ON = "numbered on"
    UNCHECKED = "unchecked"


_WORTH_A_LOOK = (Kind.SHEET, Kind.HIDDEN, Kind.UNCHECKED)


@dataclass
class Remark:
    """Anything else that was not read, or not as it stands. One with a `name` can be dismissed by it.

    `about` is the text that was not read, or the key of the column whose blanks it speaks of.
    """

    kind: Kind
    message: Phrase
    name: str = ""
    concern: Concern | None = None
    is_settled: bool = False
    about: str = ""

    @property
    def can_be_dismissed(self) -> bool:
        """Only what would otherwise hold the file back is worth a user's decision."""
        return bool(self.name and (self.concern or self.kind in _WORTH_A_LOOK))


@dataclass
class Account:
    file: str = ""
    wanted: Collection[Column] = ()
    columns: list[ColumnUse] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)

    @property
    def unread(self) -> list[ColumnUse]:
        return [use for use in self.columns if not use.key]

    def label_of(self, key: str) -> str:
        return next(column.label for column in self.wanted if column.key == key)

    def notes(self) -> list[Problem]:
        """Nothing for a clean file, and nothing about what the user has just dismissed."""
        remarks = (remark.message for remark in self.remarks if not remark.is_settled)
        return [Problem(one) for one in (*self._about_unread_columns(), *self.about_facts(), *remarks)]

    def about_facts(self) -> Iterator[Phrase]:
        for fact in self.facts[:MOST_LISTED]:
            yield Phrase(
                "%(place)s gives “%(label)s” for the rows that have none: %(value)s.",
                place=fact.place,
                label=fact.label,
                value=fact.value,
            )

    def _about_unread_columns(self) -> Iterator[Phrase]:
        if unread := [use for use in self.unread if not use.is_settled]:
            yield Phrase("Columns that were not read: %(columns)s.", columns=_with_samples(unread))
        if left := [use for use in self.unread if use.is_settled and use.is_remembered and use.filled]:
            yield Phrase("Left out, as chosen before: %(columns)s.", columns=_with_samples(left))

    def second_looks(self) -> list[Phrase]:
        """What a person should see before the rows count: goods may be missing, or not meant."""
        found = [one.message for one in self.remarks if one.kind in _WORTH_A_LOOK and not one.is_settled]
        strange = (
            use
            for use in self.unread
            if (use.concern is Concern.WEIGHT and not use.is_known) or any(map(concern_of_text, use.samples))
        )
        return [*found, *(_suggestion(use) for use in strange if not use.is_settled)]

    def undecided(self, concerns: Collection[Concern] = tuple(Concern)) -> list[Problem]:
        """For a file that must not go in while something unread may decide title."""
        found = [_suggestion(use) for use in self.unread if use.concern in concerns and not use.is_settled]
        found += [
            Phrase(
                "%(remark)s It may give %(what)s. Put that in a column, or dismiss “%(name)s”.",
                remark=one.message,
                what=one.concern.wording,
                name=one.name,
            )
            for one in self.remarks
            if one.concern and one.concern in concerns and not one.is_settled
        ]
        return [Problem(message) for message in found]

    def explain(self) -> dict[str, Any]:
        return {
            "file": self.file,
            "sheets": self.sheets,
            "columns": [
                {
                    "name": use.name,
                    "place": use.place,
                    "read_as": use.key,
                    "filled": use.filled,
                    "samples": use.samples,
                    "suggests": use.concern and use.concern.value,
                    "chosen": bool(use.choice),
                    "remembered": use.is_remembered,
                    "dismissed": use.is_settled and not use.key,
                }
                for use in self.columns
            ],
            "facts": [
                {"place": fact.place, "label": fact.label, "value": str(fact.value), "read_as": fact.key}
                for fact in self.facts
            ],
            "remarks": [
                {
                    "kind": one.kind.value,
                    "name": one.name or None,
                    "message": str(one.message),
                    "suggests": one.concern and one.concern.value,
                    "dismissed": one.is_settled,
                }
                for one in self.remarks
            ],
            "keys": [column.key for column in self.wanted],
        }


def explained(accounts: Sequence[Account]) -> dict[str, Any]:
    """The fields of a JSON answer."""
    notes = [
        str(Phrase("%(file)s: %(note)s", file=account.file, note=note.message))
        for account in accounts
        for note in account.notes()
    ]
    return {"reading": [account.explain() for account in accounts], "file_notes": notes}


def _with_samples(uses: Sequence[ColumnUse]) -> str:
    listed = [f"{use.name} ({', '.join(use.samples)})" if use.samples else use.name for use in uses]
    return "; ".join(listed[:MOST_LISTED] + ["…"] * (len(listed) > MOST_LISTED))


def _suggestion(use: ColumnUse) -> Phrase:
    return Phrase(
        "Column “%(name)s” was not read, but may give %(what)s: %(samples)s. Assign it, or dismiss it.",
        name=use.name,
        what=(use.concern or Concern.WEIGHT).wording,
        samples=", ".join(use.samples),
    )
