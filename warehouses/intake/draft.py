"""A packing list as it was entered and has since been edited, before any rule is put to it."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

from django.db.models import Q

from rulebook.errors import Problem
from rulebook.intake import ListedPiece
from rulebook.text import Phrase
from toolkit.files.account import Fact
from warehouses.intake import kept
from warehouses.intake.models import Arrival, Finding, ListedRow
from warehouses.intake.preview import as_entered, consignment_of
from warehouses.packing.comparing import COMPARED, Particulars, contradiction, held_back
from warehouses.packing.gaps import Gap
from warehouses.packing.notes import note_on
from warehouses.packing.reading import Entry, PackingList
from warehouses.packing.totals import Sums, Total
from warehouses.transport import plate

FILE, NOTE = Finding.Kind.FILE, Finding.Kind.NOTE
Judged = tuple[Finding.Kind, int | None, Phrase, Total | Fact | Gap]


@dataclass
class Draft:
    """`form` is what the arrival says now, and `stored` are the rows as last checked.

    The others come from reading files. `totals`, `facts` and `gaps` are judged afresh each time.
    """

    form: Particulars
    entries: dict[int, Entry] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    totals: list[Total] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    stored: list[ListedRow] = field(default_factory=list)

    @classmethod
    def blank(cls, arrival: Arrival) -> "Draft":
        consignment = replace(consignment_of(arrival), slot=arrival.slot)
        return cls(Particulars(arrival.book, consignment, plate(arrival.vehicle)))

    @classmethod
    def of(cls, arrival: Arrival) -> "Draft":
        draft = replace(cls.blank(arrival), stored=list(arrival.rows.order_by("row", "pk")))
        lists: dict[type, list[Any]] = {Total: draft.totals, Fact: draft.facts, Gap: draft.gaps}
        for finding in arrival.findings.filter(Q(kind=FILE) | Q(of_file=True)).order_by("pk"):
            if finding.total is None:
                said = draft.problems if finding.kind == FILE else draft.notes
                said.append(Problem(finding.message, None, finding.citation, finding.row))
            elif finding.total:
                one = kept.from_json(finding.total)
                lists[type(one)].append(one)
        spare = count(max([*draft.rows, *(row.row for row in draft.stored)], default=0) + 1)
        for row in draft.stored:
            entry = Entry(as_entered(row), draft._unread(row.row, row.unread))
            if draft.entries.setdefault(row.row, entry) != entry:
                # A part that does not know the whole of its row stands for itself.
                row.row = next(spare)
                draft.entries[row.row] = Entry(as_entered(row))
        draft._hold_back_doubts()
        return draft

    def _unread(self, row: int, cells: Mapping[str, str]) -> Mapping[str, str]:
        """Without the blanks that are only in doubt, as the arrival may have changed since."""
        doubted = cells and {gap.key for gap in self.gaps if row in gap.above and not gap.is_carried}
        return {key: text for key, text in cells.items() if key not in doubted} if doubted else cells

    def _hold_back_doubts(self) -> None:
        for row, gap, _problem in self.form.doubts(self.gaps):
            self.entries[row] = held_back(self.entries[row], gap)

    @property
    def rows(self) -> set[int]:
        """With those of titles and totals, which hold no piece."""
        faults = (problem.row for problem in self.problems if problem.row)
        return {*self.entries, *faults, *(one.row for one in self.totals), *(one.row for one in self.facts)}

    @property
    def readable(self) -> list[ListedPiece]:
        return [entry.piece for _row, entry in sorted(self.entries.items()) if not entry.unread]

    def add(self, listed: PackingList) -> None:
        """The first list keeps its file's row numbers, and later ones go on from there."""
        listed = self.form.with_days_noted(listed)
        entries = [*map(Entry, listed.pieces), *listed.rejected]
        facts = [fact for fact in listed.facts if fact.key in COMPARED]
        rows = [one.piece.row for one in entries] + [one.row for one in listed.problems if one.row]
        rows += [total.row for total in listed.totals] + [fact.row for fact in facts]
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
        said = {*(str(old.message) for old in self.notes), *(str(note_on(fact)) for fact in facts)}
        self.notes += [note for note in listed.notes if str(note.message) not in said]
        self.totals += [total.moved(by) for total in listed.totals]
        self.facts += [_as_kept(fact, by) for fact in facts]
        # In the portal's own list a blank is no omission, and so is worth no note unless it is filled.
        self.gaps += [
            gap.moved(by) for gap in listed.gaps if self.form.given(gap.key) or not listed.is_our_own
        ]
        self._hold_back_doubts()

    def correct(self, piece: ListedPiece) -> None:
        old = self.entries[piece.row].piece
        gaps = [
            gap if getattr(old, gap.key) == getattr(piece, gap.key) else gap.without({piece.row})
            for gap in self.gaps
        ]
        self.remove({piece.row})
        self.entries[piece.row], self.gaps = Entry(piece), gaps
        self._hold_back_doubts()

    def remove(self, rows: Collection[int]) -> None:
        had_unread = self._has_unread()
        self.entries = {row: entry for row, entry in self.entries.items() if row not in rows}
        self.totals = [total for total in self.totals if total.row not in rows]
        self.facts = [fact for fact in self.facts if fact.row not in rows]
        self.gaps = [gap.without(rows) for gap in self.gaps]
        self.problems = [problem for problem in self.problems if problem.row not in rows]
        if had_unread and not self._has_unread():
            # The one with no row stood for the bad cells that were too many to list.
            self.problems = [problem for problem in self.problems if problem.row]

    def _has_unread(self) -> bool:
        return any(self._unread(row, entry.unread) for row, entry in self.entries.items())

    def findings(self, arrival: Arrival) -> Iterator[Finding]:
        def finding(kind: str, row: int | None, message: Phrase, **more: object) -> Finding:
            return Finding(arrival_id=arrival.pk, of_file=True, kind=kind, row=row, message=message, **more)

        for kind, problems in ((FILE, self.problems), (NOTE, self.notes)):
            yield from (finding(kind, one.row, one.message, citation=one.citation) for one in problems)
        for kind, row, message, one in (*self._of_facts(), *self._of_gaps(), *self._of_totals()):
            yield finding(kind, row, message, total=kept.to_json(one))
        for row, _gap, problem in self.form.doubts(self.gaps):
            # It follows from its gap, so there is nothing to keep.
            yield finding(FILE, row, problem.message, total={})

    def _of_facts(self) -> Iterator[Judged]:
        pieces = [entry.piece for entry in self.entries.values()] if self.facts else []
        contradicted = set(self.form.contradicted(self.facts, pieces))
        for fact in self.facts:
            if fact in contradicted:
                message = Phrase(
                    "%(problem)s Correct the arrival or, to let the list stand, remove this row.",
                    problem=contradiction(fact, self.form.given(fact.key)),
                )
                yield FILE, fact.row, message, fact
            else:
                yield NOTE, fact.row, note_on(fact), fact

    def _of_gaps(self) -> Iterator[Judged]:
        for gap in (gap for gap in self.gaps if gap.above):
            if (note := self.form.note_on(gap)) or not gap.is_carried:
                yield NOTE, None, note or gap.plainly(), gap

    def _of_totals(self) -> Iterator[Judged]:
        """One that the rows have come to bear out is dropped."""
        if not self.totals:
            return
        sums, waiting = Sums([entry.piece for entry in self.entries.values()]), self._has_unread()
        for total in self.totals:
            if waiting:
                message = Phrase(
                    "The total of “%(column)s” will be checked once every row can be read.",
                    column=total.column,
                )
                yield NOTE, total.row, message, total
            elif disagreement := sums.disagreement(total):
                yield FILE, total.row, disagreement, total


def _as_kept(fact: Fact, by: int) -> Fact:
    return replace(fact, row=fact.row + by, value=plate(fact.value) if fact.key == "vehicle" else fact.value)
