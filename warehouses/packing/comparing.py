"""A packing list, put to what the form says about the same goods."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from rulebook.errors import Problem
from rulebook.intake import Consignment, ListedPiece
from rulebook.intake.likeness import Likeness
from rulebook.intake.records import DEFAULTED
from rulebook.intake.sizes.described import description
from rulebook.intake.spelling import folded
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit.files.account import Fact
from warehouses.packing.entries import Entry
from warehouses.packing.gaps import Gap, some_of
from warehouses.packing.reading import PackingList

COMPARED = (*DEFAULTED, "arrived_on", "vehicle")
_OF_THE_GOODS = ("produced_on", "imported_on")


@dataclass(frozen=True)
class Particulars:
    """What the form or the arrival says."""

    book: Rulebook
    consignment: Consignment
    vehicle: str = ""

    def given(self, key: str) -> Any:
        if key == "vehicle":
            return self.vehicle
        return getattr(self.consignment, key) if key in COMPARED else None

    def differs(self, key: str, value: Any) -> bool:
        given = self.given(key)
        if not given or isinstance(given, date):
            return bool(given) and value != given
        return self._sizes_differ(value, given) if key == "size" else folded(value) != folded(given)

    def _sizes_differ(self, *sizes: str) -> bool:
        """One that only says more, such as a length, is no other size."""
        likeness, grade = Likeness(self.book, self.consignment.origin), self.consignment.grade
        one, other, blank = (likeness.of(ListedPiece(0, "", grade=grade, size=size)) for size in (*sizes, ""))
        if one == other == blank and "size" not in blank:
            return len({description(size, grade) for size in sizes}) > 1
        return one.get("size") != other.get("size") or any(
            value and other.get(name) and value != other[name] for name, value in one.items()
        )

    def contradicted(self, facts: Iterable[Fact], pieces: Collection[ListedPiece]) -> list[Fact]:
        """The form's date is that of the earliest goods, so beside them others may be younger."""
        facts = [fact for fact in facts if self.differs(fact.key, fact.value)]
        earliest = {
            key
            for key in {fact.key for fact in facts}.intersection(_OF_THE_GOODS)
            if any(getattr(piece, key) == self.given(key) for piece in pieces)
        }
        return [fact for fact in facts if not (fact.key in earliest and fact.value > self.given(fact.key))]

    def note_on(self, gap: Gap) -> Phrase | None:
        return gap.note(self.given(gap.key), lambda value: self.differs(gap.key, value))

    def doubts(self, gaps: Iterable[Gap]) -> Iterator[tuple[int, Gap, Problem]]:
        for gap in gaps:
            yield from ((one.row or 0, gap, one) for one in gap.doubts(self.given(gap.key)))

    def with_older_dates_noted(self, listed: PackingList) -> PackingList:
        """Goods are no younger than a date in their own papers, wherever that stands."""
        given = self.consignment.produced_on
        dates = [one.produced_on or given for one in listed.pieces]
        earliest = min(filter(None, dates), default=None)
        name, oldest = min(listed.unread_dates, key=lambda one: one[1], default=("", None))
        if not (earliest and oldest and oldest < earliest) or listed.is_our_own:
            return listed
        message = Phrase(
            "“%(name)s” has the date %(day)s, which was not read. "
            "The goods were taken as made on %(used)s or later.",
            name=name,
            day=oldest,
            used=earliest,
        )
        notes, looks = [*listed.notes, Problem(message, "produced_on")], [*listed.second_looks, message]
        return replace(listed, notes=notes, second_looks=looks)

    def with_days_noted(self, listed: PackingList) -> PackingList:
        """Only a day of arrival that the title gives for the whole list can contradict the form's."""
        day = self.consignment.arrived_on
        facts = [fact for fact in listed.facts if fact.key != "arrived_on" or len(listed.days) == 1]
        if listed.days in ([], [day]) or any(fact.key == "arrived_on" for fact in facts):
            return listed
        message = Phrase(
            "The list gives %(days)s as the day of arrival. The form's, %(day)s, was used.",
            days=some_of(listed.days),
            day=day,
        )
        return replace(listed, facts=facts, notes=[*listed.notes, Problem(message, "arrived_on")])


def contradiction(fact: Fact, given: object) -> Phrase:
    return Phrase(
        "%(place)s gives “%(label)s: %(value)s”, but the form says “%(given)s”.",
        place=fact.place,
        label=fact.label,
        value=fact.value,
        given=given,
    )


def held_back(entry: Entry, gap: Gap) -> Entry:
    """Like a cell that cannot be read, its date has to be given again. The one above is offered."""
    return Entry(entry.piece, {**entry.unread, gap.key: str(gap.above[entry.piece.row])})


def compared(listed: PackingList, book: Rulebook, consignment: Consignment) -> PackingList:
    """For a check that is made once. A draft compares its list again after every change."""
    form = Particulars(book, consignment)
    listed = form.with_older_dates_noted(form.with_days_noted(listed))
    problems = [
        Problem(contradiction(fact, form.given(fact.key)), fact.key, row=fact.row)
        for fact in form.contradicted(listed.facts, listed.pieces)
    ]
    notes = [Problem(note, gap.key) for gap in listed.gaps if (note := form.note_on(gap))]
    doubts = list(form.doubts(listed.gaps))
    doubted = {row: gap for row, gap, _problem in doubts}
    held = [piece for piece in listed.pieces if piece.row in doubted]
    return replace(
        listed,
        pieces=[piece for piece in listed.pieces if piece.row not in doubted],
        problems=[*listed.problems, *problems, *(problem for _row, _gap, problem in doubts)],
        notes=[*listed.notes, *notes],
        unread=[*listed.unread, *(ListedPiece(piece.row, piece.number) for piece in held)],
        rejected=[*listed.rejected, *(held_back(Entry(piece), doubted[piece.row]) for piece in held)],
    )
