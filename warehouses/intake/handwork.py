"""What a clerk settled by hand in a preview, carried over when its list is checked again."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

from exchange.calendar.current import calendar
from rulebook.errors import Problem
from rulebook.intake import ListedPiece, Report, check_list, group_problems
from warehouses.intake.draft import Draft
from warehouses.intake.models import Arrival, ListedRow
from warehouses.intake.preview import as_piece, consignment_of

Key = tuple[int, str]
"""A row, and which part of it: "/2", or nothing if it is whole."""


def key_of_row(row: ListedRow) -> Key:
    return row.row, row.number.removeprefix(row.entered.get("number", row.number))


class Layout:
    """Which proposed warrant and slot each checked piece has."""

    def __init__(self, arrival: Arrival, draft: Draft, report: Report) -> None:
        self.arrival, self.draft = arrival, draft
        self.book, self.consignment = arrival.book, consignment_of(arrival)
        self.before = {key_of_row(row): row for row in draft.stored}
        self.notes: Sequence[Problem] = report.notes
        self.groups: dict[int, Sequence[ListedPiece]] = {}
        self.pinned: set[Key] = set()
        groups = report.groups
        if any(row.pinned for row in draft.stored):
            faulty = {problem.row for problem in report.problems}
            sound = {self.key(piece): piece for piece in report.pieces if piece.row not in faulty}
            self._keep_pinned(sound)
            rest = [piece for key, piece in sound.items() if key not in self.pinned]
            again = check_list(self.book, calendar(), self.consignment, rest)
            groups = again.groups
            self.notes = [note for note in report.notes if note.field != "pieces"]
            self.notes += [note for note in again.notes if note.field == "pieces"]
        self.kept = set(self.groups)
        free = (position for position in count(1) if position not in self.kept)
        self.groups |= {next(free): group.pieces for group in groups}
        grouped = {self.key(piece) for pieces in self.groups.values() for piece in pieces}
        self.left_over = [piece for piece in report.left_over if self.key(piece) not in grouped]
        self.left_over += [
            piece for group in report.groups for piece in group.pieces if self.key(piece) not in grouped
        ]

    def key(self, piece: ListedPiece) -> Key:
        return piece.row, piece.number.removeprefix(self.draft.entries[piece.row].piece.number)

    def _keep_pinned(self, sound: dict[Key, ListedPiece]) -> None:
        """A group stays until it loses a piece, or a correction makes it unlawful."""
        pinned = defaultdict(list)
        for key, row in self.before.items():
            if row.pinned:
                pinned[row.position].append(key)
        for position, keys in pinned.items():
            if position is None:
                self.pinned.update(key for key in keys if key in sound)
            elif all(key in sound for key in keys):
                pieces = [replace(sound[key], slot="") for key in keys]
                is_same = pieces == [replace(as_piece(self.before[key]), slot="") for key in keys]
                if is_same or not any(group_problems(self.book, calendar(), self.consignment, pieces)):
                    self.groups[position] = [sound[key] for key in keys]
                    self.pinned.update(keys)

    def slot_by_hand(self, piece: ListedPiece) -> str:
        row = self.before.get(self.key(piece))
        return row.slot if row and row.placed else ""

    def placed(self, pieces: Sequence[ListedPiece]) -> Iterator[tuple[ListedPiece, bool]]:
        """Each in its slot, and whether by hand. One that names none joins the others of its warrant."""
        slots = [self.slot_by_hand(piece) for piece in pieces]
        shared = set(filter(None, slots))
        usual = shared.pop() if len(shared) == 1 else ""
        for piece, own in zip(pieces, slots, strict=True):
            slot = own or ("" if piece.slot else usual)
            yield (replace(piece, slot=slot), True) if slot else (piece, False)
