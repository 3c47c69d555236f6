"""A packing list as it was entered and has since been edited, before any rule is put to it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import count

from django.db.models import Q

from rulebook.errors import Problem
from rulebook.intake import ListedPiece
from rulebook.text import Phrase
from warehouses.intake.models import Arrival, Finding, ListedRow
from warehouses.intake.preview import as_entered
from warehouses.packing.reading import Entry, PackingList
from warehouses.packing.totals import Total


@dataclass
class Draft:
    """`problems`, `notes` and `totals` come from reading files. `stored` are the rows as last checked."""

    entries: dict[int, Entry] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    totals: list[Total] = field(default_factory=list)
    stored: list[ListedRow] = field(default_factory=list)

    @classmethod
    def of(cls, arrival: Arrival) -> "Draft":
        draft = cls(stored=list(arrival.rows.order_by("row", "pk")))
        for finding in arrival.findings.filter(Q(kind=Finding.Kind.FILE) | Q(of_file=True)).order_by("pk"):
            if finding.total:
                draft.totals.append(Total.from_json(finding.total))
            else:
                kept = draft.problems if finding.kind == Finding.Kind.FILE else draft.notes
                kept.append(Problem(finding.message, None, finding.citation, finding.row))
        spare = count(max([*draft.rows, *(row.row for row in draft.stored)], default=0) + 1)
        for row in draft.stored:
            entry = Entry(as_entered(row), row.unread)
            if draft.entries.setdefault(row.row, entry) != entry:
                # A part that does not know the whole of its row stands for itself.
                row.row = next(spare)
                draft.entries[row.row] = Entry(as_entered(row))
        return draft

    @property
    def rows(self) -> set[int]:
        """With those of totals, which hold no piece."""
        faults = (problem.row for problem in self.problems if problem.row)
        return {*self.entries, *faults, *(total.row for total in self.totals)}

    @property
    def readable(self) -> list[ListedPiece]:
        return [entry.piece for _row, entry in sorted(self.entries.items()) if not entry.unread]

    def add(self, listed: PackingList) -> None:
        """The first list keeps its file's row numbers, and later ones go on from there."""
        entries = [*map(Entry, listed.pieces), *listed.rejected]
        rows = [one.piece.row for one in entries] + [one.row for one in listed.problems if one.row]
        rows += [total.row for total in listed.totals]
        by = max(self.rows) + 1 - min(rows) if self.rows else 0
        for entry in entries:
            row = entry.piece.row + by
            self.entries[row] = Entry(replace(entry.piece, row=row), entry.unread) if by else entry
        totals = {(total.row, total.key) for total in listed.totals}
        self.problems += [
            replace(problem, row=problem.row and problem.row + by)
            for problem in listed.problems
            if (problem.row, problem.field) not in totals
        ]
        self.notes += [
            note for note in listed.notes if all(note.message != old.message for old in self.notes)
        ]
        self.totals += [total.moved(by) for total in listed.totals]

    def correct(self, piece: ListedPiece) -> None:
        self.remove({piece.row})
        self.entries[piece.row] = Entry(piece)

    def remove(self, rows: Collection[int]) -> None:
        had_unread = self._has_unread()
        self.entries = {row: entry for row, entry in self.entries.items() if row not in rows}
        self.totals = [total for total in self.totals if total.row not in rows]
        self.problems = [problem for problem in self.problems if problem.row not in rows]
        if had_unread and not self._has_unread():
            # The one with no row stood for the bad cells that were too many to list.
            self.problems = [problem for problem in self.problems if problem.row]

    def _has_unread(self) -> bool:
        return any(entry.unread for entry in self.entries.values())

    def findings(self, arrival: Arrival) -> Iterator[Finding]:
        """A total that the rows have come to bear out is dropped."""

        def finding(kind: str, row: int | None, message: Phrase, **more: object) -> Finding:
            return Finding(arrival_id=arrival.pk, of_file=True, kind=kind, row=row, message=message, **more)

        for kind, problems in ((Finding.Kind.FILE, self.problems), (Finding.Kind.NOTE, self.notes)):
            yield from (finding(kind, one.row, one.message, citation=one.citation) for one in problems)
        readable, waiting = self.readable if self.totals else [], self._has_unread()
        for total in self.totals:
            if waiting:
                message = Phrase(
                    "The total of “%(column)s” will be checked once every row can be read.",
                    column=total.column,
                )
                yield finding(Finding.Kind.NOTE, total.row, message, total=total.to_json())
            elif disagreement := total.disagreement(readable):
                yield finding(Finding.Kind.FILE, total.row, disagreement, total=total.to_json())
