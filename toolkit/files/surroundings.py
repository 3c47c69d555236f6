"""What a sheet says around its rows: facts, totals, and text that is only reported."""

from collections.abc import Sequence
from dataclasses import replace

from toolkit.files.accounting import Accountant
from toolkit.files.cells import Line, Sheet, filled_in, folded, shown
from toolkit.files.cuts import Cut
from toolkit.files.facts import Statement, statement_of
from toolkit.files.layout import Layout
from toolkit.files.margins import TOTAL_IN_WORDS
from toolkit.files.places import Numbering
from toolkit.files.titles import Said, said_in
from toolkit.files.total_rows import Total, read_total, read_words
from toolkit.files.units import WEIGHT_UNITS, units_in_title

_LONGEST_TEXT = 400


class Surroundings:
    def __init__(self, sheet: Sheet, numbering: Numbering, accountant: Accountant) -> None:
        self.sheet, self.numbering, self.accountant = sheet, numbering, accountant
        self.statements: list[Statement] = []
        self.stated: dict[str, str] = {}
        self.totals: list[Total] = []

    def read_lines(self, lines: Sequence[Line], layout: Layout) -> None:
        """Titles, headings, signatures and notes."""
        unread: dict[int, list[tuple[int, object]]] = {}
        for said in said_in(lines, layout.header.meanings):
            text = f"{said.label}: {shown(said.value, _LONGEST_TEXT)}" if said.label else said.value
            if not (
                self._states(said, layout) or self._totals(said, text, layout) or _is_the_unit(said, layout)
            ):
                unread.setdefault(said.line, []).append((said.position, text))
        for line, cells in unread.items():
            self.accountant.text(self.sheet, line, cells)

    def read_total(self, cut: Cut, layout: Layout) -> None:
        total = self._new_total(cut.line, cut.block, filled_in(cut.cells)[0][0], layout)
        unused = read_total(total, cut.cells, cut.above, layout.header.meanings)
        self.accountant.text(self.sheet, cut.line, unused)

    def header_follows(self, last_row: int) -> None:
        """So the facts since the line of the last row are a title."""
        for index in reversed(range(len(self.statements))):
            if self.statements[index].line < last_row or self.statements[index].opens:
                break
            self.statements[index] = replace(self.statements[index], opens=True)

    def _states(self, said: Said, layout: Layout) -> bool:
        column = said.column(layout.header.meanings, layout.header.keys)
        place = self.numbering.address(said.position, said.line)
        statement = column and statement_of(said, column, place, self.numbering.row(said.line))
        if statement:
            key, strips = statement.fact.key, layout.strips
            block = next(
                (at for at, strip in enumerate(strips) if said.position in strip.own), len(strips) - 1
            )
            rank = layout.header.meanings.ranks(said.word)[key]
            self.statements.append(replace(statement, block=block, rank=rank))
            self.stated.setdefault(key, said.word)
        return bool(statement)

    def _totals(self, said: Said, text: object, layout: Layout) -> bool:
        if not TOTAL_IN_WORDS.match(written := shown(text, _LONGEST_TEXT)):
            return False
        total = self._new_total(said.line, 0, said.position, layout)
        total.is_loose = True
        return read_words(total, written, layout.header.meanings)

    def _new_total(self, line: int, block: int, position: int, layout: Layout) -> Total:
        numbering = self.numbering
        row, place = numbering.row(line, block, position), numbering.address(position, line)
        self.totals.append(Total(row, (numbering.order, line), block, layout.strips[block], place))
        return self.totals[-1]


def _is_the_unit(said: Said, layout: Layout) -> bool:
    """Whether it says no more than the unit in which the weights were read."""
    unit = WEIGHT_UNITS.get(folded(shown(said.value)))
    is_labelled = bool(units_in_title(folded(f"{said.label}:{shown(said.value)}")))
    return is_labelled and any(unit and field.unit == unit for field in layout.fields)
