"""Reading a packing list. Needs no Django, since `cangdan precheck` runs without it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby

from rulebook.errors import Problem
from rulebook.intake import ListedPiece
from rulebook.intake.records import DEFAULTED
from rulebook.intake.terms import require_pieces
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit.files import MAX_PROBLEMS, Row, read_table, unreadable
from toolkit.files.account import Fact
from toolkit.files.stray_dates import unread_dates
from toolkit.files.table import Part
from warehouses.packing.columns import checked_columns, packing_columns
from warehouses.packing.descriptions import read_descriptions
from warehouses.packing.entries import CONTROL, LONGEST, LONGEST_TEXT, Entry
from warehouses.packing.gaps import Gap, gaps_in
from warehouses.packing.made_at import read_makers
from warehouses.packing.makers import Makers
from warehouses.packing.notes import is_our_own, note_on, notes_on
from warehouses.packing.row_faults import RowFaults, part_of, spare_the_pieces
from warehouses.packing.short_forms import spell_out_titles
from warehouses.packing.totals import Sums, Total, open_totals

__all__ = [
    "CONTROL",
    "LONGEST",
    "LONGEST_TEXT",
    "Entry",
    "PackingFile",
    "PackingList",
    "packing_columns",
    "read_packing_list",
]


@dataclass(frozen=True)
class PackingList:
    """`problems` are bad cells and totals that disagree.

    The rows of bad cells are in `unread` by number alone, and whole in `rejected`. `totals` are those that
    disagree, or that such rows kept from being checked. `facts`, `gaps` and the `days` of arrival are still
    to be compared with the form. `second_looks` are what a person should see before the list is committed.
    """

    pieces: list[ListedPiece]
    problems: list[Problem]
    notes: list[Problem]
    unread: list[ListedPiece] = field(default_factory=list)
    rejected: list[Entry] = field(default_factory=list)
    totals: list[Total] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    days: list[date] = field(default_factory=list)
    second_looks: list[Phrase] = field(default_factory=list)
    is_our_own: bool = False
    unread_dates: list[tuple[str, date]] = field(default_factory=list)


def read_packing_list(name: str, content: bytes, book: Rulebook, makers: Makers | None = None) -> PackingList:
    """All its sheets together. Raises Refusal if the file cannot be read at all."""
    file = PackingFile(name, content, book, makers or Makers())
    return file.list_of(file.rows)


class PackingFile:
    """A file that has been read. It makes one list, or one for each of its trucks."""

    def __init__(self, name: str, content: bytes, book: Rulebook, makers: Makers) -> None:
        require_pieces(book)
        table = self.table = read_table(name, content, (*packing_columns(book), *checked_columns(book)))
        if not {"label_weight", "measured_weight", "count"} & set(table.keys):
            raise unreadable(name, Phrase("It has no weight column, such as 标签重量, 净重 or label weight."))
        if not table.rows and not table.problems:
            raise unreadable(name, Phrase("It lists no pieces."))
        self.rows = sorted((*table.rows, *table.rejected), key=lambda row: row.number)
        self._numbers = [row.number for row in self.rows]
        self._totals = [(total, *self._span_of(total)) for total in open_totals(table)]
        spell_out_titles(table, self.rows, makers)
        of_makers = read_makers(table, self.rows, makers)
        read_descriptions(table, self.rows, book)
        spare_the_pieces(table)
        self._notes = [*notes_on(table), *of_makers]
        self._faults = RowFaults(table, self.rows, book)
        self._gaps = list(self._find_gaps())
        self._has_unread = any(entry.unread for entry in self._faults.entries.values())
        self._disputes, self._others = self._tell_disputes_apart()

    def _tell_disputes_apart(self) -> tuple[dict[Total, Problem], list[Problem]]:
        """The reader checks no total once it has rejected a row, be it only for its vehicle."""
        others = {(one.row, one.field): one for one in self._faults.others}
        sums, disputes = Sums([entry.piece for entry in self._faults.entries.values()]), {}
        for total, _first, _last in self._totals:
            if problem := others.pop((total.row, total.key), None):
                disputes[total] = problem
            elif message := sums.disagreement(total):
                disputes[total] = Problem(message, total.key, row=total.row)
        return disputes, [one for one in self._faults.others if (one.row, one.field) in others]

    def by_sheet(self, rows: Sequence[Row]) -> dict[Part, list[Row]]:
        return {part: list(some) for part, some in groupby(rows, lambda row: part_of(self.table, row.number))}

    def list_of(self, rows: Sequence[Row]) -> PackingList:
        """Of all its rows, or of some of them in their order."""
        entries = [self._faults.entries[row.number] for row in rows]
        rejected = [entry for entry in entries if entry.unread]
        sheets = self.by_sheet(rows)
        facts = self._facts_for(sheets)
        numbers = [row.number for row in rows]
        own, shared = self._share_totals(numbers)
        waits = any(entry.piece.row in self.table.unread for entry in rejected)
        totals = [one for one in own if one in self._disputes]
        totals = [*totals, *(one for one in own if waits and one not in self._disputes)][:MAX_PROBLEMS]
        problems = [one for row in rows for one in self._faults.of_rows.get(row.number, ())]
        problems += [one for one in self._others if self._concerns(one, sheets, waits)]
        problems += [self._disputes[one] for one in totals if one in self._disputes and not waits]
        problems += [self._disputes[one] for one in shared if not self._has_unread]
        unchecked = [
            Phrase("The total in row %(row)s is of several trucks, and could not be checked.", row=one.row)
            for one in shared
            if self._has_unread
        ]
        return PackingList(
            pieces=[entry.piece for entry in entries if not entry.unread],
            problems=problems,
            notes=[*self._notes, *map(Problem, (*map(note_on, facts), *unchecked))],
            unread=[ListedPiece(one.piece.row, one.piece.number) for one in rejected if one.piece.number],
            rejected=rejected,
            totals=totals,
            facts=facts,
            gaps=[part for gap in self._gaps if (part := gap.among(numbers)).above],
            days=sorted({day for row in rows if (day := row["arrived_on"])}),
            second_looks=[*self.table.account.second_looks(), *unchecked],
            is_our_own=is_our_own(self.table),
            unread_dates=list(unread_dates(self.table.account)),
        )

    def _concerns(self, problem: Problem, sheets: Mapping[Part, object], waits: bool) -> bool:
        """The one with no row stands for the problems that were too many to list."""
        if problem.row is None:
            return waits or not self.table.rejected
        return not sheets or part_of(self.table, problem.row) in sheets

    def _facts_for(self, sheets: Mapping[Part, Sequence[Row]]) -> list[Fact]:
        facts = [fact for fact in self.table.account.facts if part_of(self.table, fact.row) in sheets]
        keys = {fact.key for fact in facts}
        said = {(part, key, row[key]) for part, rows in sheets.items() for key in keys for row in rows}
        return [fact for fact in facts if (part_of(self.table, fact.row), fact.key, fact.value) in said]

    def _span_of(self, total: Total) -> tuple[int, int]:
        """Its section or, if that is empty, its sheet."""
        part = part_of(self.table, total.row)
        spans = (total.section, (part.first, part.last))
        return next((one for one in spans if _count(self._numbers, *one)), (total.first, total.last))

    def _share_totals(self, numbers: Sequence[int]) -> tuple[list[Total], list[Total]]:
        """Those that are of these rows alone, and those in dispute that are of other rows too."""
        own, shared = [], []
        lowest, highest = (numbers[0], numbers[-1]) if numbers else (0, 0)
        for total, first, last in (one for one in self._totals if one[1] <= highest and one[2] >= lowest):
            if (mine := _count(numbers, first, last)) == _count(self._numbers, first, last):
                own.append(total)
            elif mine and total in self._disputes:
                shared.append(total)
        return own, shared[:MAX_PROBLEMS]

    def _find_gaps(self) -> Iterator[Gap]:
        entries, sheets = self._faults.entries, self.by_sheet(self.rows)
        for key in (key for key in DEFAULTED if key in self.table.headers):
            cells = (
                [(row.number, row[key]) for row in rows if key not in entries[row.number].unread]
                for rows in sheets.values()
            )
            yield from gaps_in(key, self.table.headers[key], cells, set(self.table.carried.get(key, ())))


def _count(numbers: Sequence[int], first: int, last: int) -> int:
    return max(bisect_right(numbers, last) - bisect_left(numbers, first), 0)
