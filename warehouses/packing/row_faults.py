"""Every row of a packing list's file as an entry, with what keeps it from being a sound piece."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from exchange.product_names import products_named
from rulebook.errors import Problem
from rulebook.schema import Rulebook
from rulebook.text import Phrase
from toolkit.files import Carry, Row, Table
from toolkit.files.account import Kind, Remark
from toolkit.files.table import Part
from warehouses.packing.entries import NOT_OF_A_PIECE, Entry, entry_of


def part_of(table: Table, number: int) -> Part:
    return table.parts[bisect_left(table.parts, number, key=lambda part: part.last)]


def spare_the_pieces(table: Table) -> None:
    """A bad cell that is read only for checking spoils no piece, but a person should see it."""
    for key in sorted(NOT_OF_A_PIECE):
        if first := next((one for one in table.problems if one.field == key), None):
            problem = Phrase("Row %(row)s: %(message)s", row=first.row, message=first.message)
            message = Phrase("%(problem)s Such cells were passed over.", problem=problem)
            table.account.remarks.append(Remark(Kind.UNCHECKED, message))
    table.problems = [one for one in table.problems if one.field not in NOT_OF_A_PIECE]


class RowFaults:
    """`of_rows` are the problems by row, and `others` those of titles, totals and the whole file."""

    def __init__(self, table: Table, rows: Sequence[Row], book: Rulebook) -> None:
        self.table, self.rows, self.book = table, rows, book
        self.entries: dict[int, Entry] = {}
        self.of_rows: dict[int, list[Problem]] = {}
        self.others: list[Problem] = []
        for row in rows:
            self.entries[row.number], found = entry_of(table, row)
            self.of_rows |= {row.number: found} if found else {}
        for problem in table.problems:
            if problem.row is not None and problem.row in self.entries:
                self.of_rows.setdefault(problem.row, []).append(problem)
            else:
                self.others.append(problem)
        self._hold_under_unread_facts()
        self._find_other_products()

    def _hold(self, number: int, key: str, text: str, message: Phrase) -> None:
        entry = self.entries[number]
        if key not in entry.unread:
            self.entries[number] = Entry(entry.piece, {**entry.unread, key: text})
            self.of_rows.setdefault(number, []).append(Problem(message, key, row=number))

    def _hold_under_unread_facts(self) -> None:
        """Such as a range of dates. Its rows must not take the form's value instead."""
        labels = {one.key: one.label for one in self.table.account.wanted if one.carry is not Carry.NEVER}
        of_titles = {
            (part_of(self.table, one.row), one.field): one
            for one in reversed(self.others)
            if one.row and one.field and one.field in labels
        }
        numbers = list(self.entries) if of_titles else []
        for (part, key), problem in of_titles.items():
            message = Phrase(
                "%(column)s is blank, and what row %(row)s gives for it cannot be read. Give this row's own.",
                column=labels[key],
                row=problem.row,
            )
            for row in self.rows[bisect_left(numbers, part.first) : bisect_right(numbers, part.last)]:
                if row[key] is None:
                    self._hold(row.number, key, str(problem.message.values.get("value", "?")), message)

    def _find_other_products(self) -> None:
        facts = [fact for fact in self.table.account.facts if fact.key == "product"]
        for fact in facts:
            if message := self._other_product(f"{fact.label} ({fact.place})", fact.value):
                self.others.append(Problem(message, "product", row=fact.row))
        stated = {None, *(fact.value for fact in facts)}
        for row in (row for row in self.rows if row["product"] not in stated):
            if message := self._other_product(self.table.headers["product"], row["product"]):
                # No cell of a piece holds its product, so it is its number that has to be given again.
                self._hold(row.number, "number", self.entries[row.number].piece.number, message)

    def _other_product(self, column: str, name: str) -> Phrase | None:
        codes = products_named(name)
        if not codes or self.book.code in codes:
            return None
        return Phrase(
            "%(column)s is “%(value)s”, which is %(other)s, but the goods should be %(product)s.",
            column=column,
            value=name,
            other="/".join(codes),
            product=self.book.code,
        )
