"""Going through the lines of one sheet: its rows, its totals, and what is said around them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from toolkit.files.accounting import Accountant
from toolkit.files.cells import Line, Sheet, is_filled, shown
from toolkit.files.facts import Statement, statement_of
from toolkit.files.faults import Faults
from toolkit.files.fields import read_fields
from toolkit.files.headers import check_header, header_at
from toolkit.files.layout import Layout, Strip, lay_out, learn_commas
from toolkit.files.limits import MAX_CELLS, too_many_cells
from toolkit.files.line_kinds import LineKind, has_figure, kind_of
from toolkit.files.margins import COUNT, TOTAL_IN_WORDS, is_label
from toolkit.files.places import address, row_number
from toolkit.files.progress import counted
from toolkit.files.table import Row
from toolkit.files.texts import LITERAL_MARK
from toolkit.files.titles import Said, said_in
from toolkit.files.total_rows import Total, is_total, read_total, read_words
from toolkit.files.totals import Placed
from toolkit.files.units import units_in_title

# Later sheets and blocks start at a round number, so that a row's last digits are those of its line.
ROUND = 100
MOST_LAYOUTS = 50


@dataclass
class _Cut:
    """One block's part of a line."""

    line: int
    block: int
    cells: list[object]
    values: dict[str, Any] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    number: int = 0


@dataclass
class _Run:
    """One block's rows since its last total."""

    last_row: dict[str, Any] = field(default_factory=dict)
    rows: int = 0
    sums: dict[str, Any] = field(default_factory=dict)


class Body:
    """Reads the sheet as it is made. Its rows are numbered on from `base`, and still hold their marks."""

    def __init__(
        self, sheet: Sheet, order: int, base: int, layout: Layout, accountant: Accountant, faults: Faults
    ) -> None:
        self.sheet, self.order, self.base, self.accountant, self.faults = (
            sheet,
            order,
            base,
            accountant,
            faults,
        )
        self.step = -(-sheet.lines[-1][0] // ROUND) * ROUND
        self.meanings, self.title = layout.header.meanings, accountant.title_of(sheet)
        self.layouts: list[Layout] = []
        self.placed: list[Placed] = []
        self.totals: list[Total] = []
        self.statements: list[Statement] = []
        self.skipped = 0
        self._row_lines: list[Line] = []
        self._unused: list[int] = []
        self._strays: list[Line] = []
        self._stray_cuts: list[_Cut] = []
        self._is_closed = False
        self._use(layout)
        self._read_lines()

    @property
    def end(self) -> int:
        return self.base + self.step * max(len(layout.strips) for layout in self.layouts)

    def _use(self, layout: Layout) -> None:
        if len(self.layouts) >= MOST_LAYOUTS:
            raise Refusal(
                Phrase("Its header changes more than %(limit)s times. Split it.", limit=MOST_LAYOUTS)
            )
        self.layout, self.width = layout, len(layout.header.headings)
        if self.width * (len(self.sheet.lines) - layout.start) > MAX_CELLS:
            raise too_many_cells()
        self.layouts.append(layout)
        self._runs = [_Run() for _ in layout.strips]
        self._header_lines = [_trimmed(cells) for _, cells in layout.header.lines]
        learn_commas(layout, self.sheet.lines)

    def _read_lines(self) -> None:
        lines, header = self.sheet.lines, self.layout.header
        if self.layout.start:
            self._around(lines[: header.index], is_title=True)
            self._header_lines += [_trimmed(cells) for _, cells in lines[header.end : self.layout.start]]
        start = self.layout.start
        for index in counted(range(start, len(lines)), "reading"):
            if index >= start:
                start = self._read_line(index)
        self._end_rows()
        self._drop_printed_numbers()
        self._account_for_columns()
        self.accountant.sheet_read(self.sheet, (one.at[1] for one in self.placed), self._unused)

    def _read_line(self, index: int) -> int:
        """Returns the index of the next line to read."""
        line, written = self.sheet.lines[index]
        cells = written if len(written) >= self.width else written + [""] * (self.width - len(written))
        above = self.sheet.lines[index - 1][1] if index else ()
        first = self._header_lines[0]
        if cells[len(first) - 1] == first[-1] and _trimmed(cells) == first:
            return self._pass_header(index)
        kinds: list[tuple[_Cut, LineKind | None]] = []
        for cut in self._cuts(line, cells):
            kinds.append((cut, self._kind(cut, above, after_total=bool(kinds) and kinds[-1][1] is None)))
        if any(self._is_odd(cut, kind) for cut, kind in kinds) and (start := self._new_header(index)):
            return start
        found = {kind for _, kind in kinds}
        if LineKind.ROW in found or None in found:
            self._take(kinds, written)
        elif LineKind.STRAY in found and LineKind.MARGIN not in found and not self._is_closed:
            self._strays.append((line, cells))
            self._stray_cuts += [cut for cut, kind in kinds if kind is LineKind.STRAY]
        elif found <= {LineKind.UNUSED}:
            self._unused.append(line)
            self.skipped += 1
        else:
            self._around([(line, cells)])
        return index + 1

    def _cuts(self, line: int, cells: list[object]) -> list[_Cut]:
        strips = self.layout.strips
        if len(strips) == 1:
            return [_Cut(line, 0, cells, number=self._number(line, 0))]
        cuts = []
        for block, strip in enumerate(strips):
            own = range(strip.own.start, len(cells)) if block == len(strips) - 1 else strip.own
            if any(is_filled(cells[position]) for position in own):
                seen: list[object] = [""] * own.start + cells[own.start : own.stop]
                seen += [""] * (len(cells) - len(seen))
                for one in strip.fields:
                    seen[one.position] = cells[one.position]
                    if one.unit_position is not None:
                        seen[one.unit_position] = cells[one.unit_position]
                cuts.append(_Cut(line, block, seen, number=self._number(line, block)))
        return cuts

    def _number(self, line: int, block: int) -> int:
        if not (self.base or block):
            return line
        strip = self.layout.strips[block]
        place = address(self.title, strip.anchors[0].position, line)
        return row_number(self.base + block * self.step + line, place)

    def _kind(self, cut: _Cut, above: Sequence[object], after_total: bool) -> LineKind | None:
        """None for a total."""
        strip, run = self.layout.strips[cut.block], self._runs[cut.block]
        if is_total(cut.cells, strip):
            return None
        cut.values, cut.problems = read_fields(strip.fields, cut.number, cut.cells)
        name = cut.values.get(strip.anchors[0].column.key)
        if after_total and COUNT.fullmatch(str(name)):
            return None
        if has_figure(cut.values, strip):
            if isinstance(name, str) and not is_label(name):
                return LineKind.ROW
            if (after_total and not name) or _is_bare_total(cut, strip, run):
                return None
        return kind_of(cut.cells, cut.values, strip, above, run.last_row)

    def _is_odd(self, cut: _Cut, kind: LineKind | None) -> bool:
        """Whether the line could be another header. A sound row never is, and is not worth the test."""
        strip = self.layout.strips[cut.block]
        is_sound = kind is LineKind.ROW and not cut.problems
        if has_figure(cut.values, strip) or (is_sound and not any(map(_is_word, cut.cells))):
            return False
        words = [cell for cell in cut.cells if self.meanings.word_in(cell) and str(cell)[0] != LITERAL_MARK]
        return len(words) >= min(2, len(strip.fields))

    def _pass_header(self, index: int) -> int:
        self._open_section()
        lines = self.sheet.lines
        for expected in self._header_lines:
            if index < len(lines) and _trimmed(lines[index][1]) == expected:
                index += 1
                self.skipped += 1
        return index

    def _new_header(self, index: int) -> int | None:
        stated = {one.fact.key for one in self.statements}
        header = header_at(self.sheet.lines, index, self.meanings, self.accountant.choices, stated)
        if not header.is_complete or header.is_labels_and_values:
            return None
        check_header(header)
        self._open_section()
        self._account_for_columns()
        units = {one.column.key: one.unit for one in self.layout.fields if one.unit}
        self._use(lay_out(self.sheet, header, units))
        self.skipped += self.layout.start - index
        return self.layout.start

    def _open_section(self) -> None:
        self._end_rows()
        self._is_closed = False
        last = self.placed[-1].at[1] if self.placed else 0
        for index in reversed(range(len(self.statements))):
            if self.statements[index].line < last:
                break
            self.statements[index] = replace(self.statements[index], opens=True)

    def _end_rows(self) -> None:
        """No row has come after the stray lines, so they are footers."""
        strays, self._strays, self._stray_cuts = self._strays, [], []
        for stray in strays:
            self._around([stray])

    def _take(self, kinds: Sequence[tuple[_Cut, LineKind | None]], written: list[object]) -> None:
        line = kinds[0][0].line
        has_row = any(kind is LineKind.ROW for _, kind in kinds)
        if has_row:
            self._row_lines += [*self._strays, (line, written)]
            for cut in self._stray_cuts:
                self._add_row(cut)
            self._strays, self._stray_cuts = [], []
        else:
            self._end_rows()
        self._is_closed = not has_row
        for cut, kind in kinds:
            if kind is LineKind.ROW:
                if len(written) != self.width and (misfit := _misfit(self.sheet, line, written, self.width)):
                    cut.problems = [Problem(misfit, row=cut.number)]
                self._add_row(cut)
            elif kind is None:
                self._add_total(cut)
            elif kind is not LineKind.UNUSED or not has_row:
                own = self.layout.strips[cut.block].own
                self.accountant.text(self.sheet, line, _filled(cut.cells, own.start))

    def _add_row(self, cut: _Cut) -> None:
        strip, run = self.layout.strips[cut.block], self._runs[cut.block]
        row = Row(cut.number, cut.values)
        self.placed.append(Placed((self.order, cut.line), cut.block, row))
        if cut.problems:
            self.faults.reject(row, strip.fields, cut.cells, cut.problems)
            return
        run.last_row, run.rows = cut.values, run.rows + 1
        for one in strip.figures:
            if isinstance(figure := cut.values[one.column.key], Decimal | int):
                run.sums[one.column.key] = run.sums.get(one.column.key, 0) + figure

    def _add_total(self, cut: _Cut) -> None:
        total = self._total(cut.line, cut.block, _filled(cut.cells)[0][0])
        self.accountant.text(self.sheet, cut.line, read_total(total, cut.cells, self.meanings))
        self.totals.append(total)
        self._runs[cut.block] = _Run(self._runs[cut.block].last_row)
        self.skipped += 1

    def _total(self, line: int, block: int, position: int) -> Total:
        place = address(self.title, position, line)
        return Total(self._number(line, block), (self.order, line), block, self.layout.strips[block], place)

    def _around(self, lines: Sequence[Line], *, is_title: bool = False) -> None:
        """Titles, headings, signatures and notes."""
        self.skipped += 0 if is_title else len(lines)
        unread: dict[int, list[tuple[int, object]]] = {}
        for said in said_in(lines, self.meanings):
            text = f"{said.label}: {shown(said.value, 1000)}" if said.label else said.value
            if not (self._state(said) or self._is_loose_total(said, str(text)) or _gives_only_unit(said)):
                unread.setdefault(said.line, []).append((said.position, text))
        for line, cells in unread.items():
            self.accountant.text(self.sheet, line, cells)

    def _state(self, said: Said) -> bool:
        column = said.column(self.meanings, self.layout.header.keys)
        place = address(self.title, said.position, said.line)
        statement = column and statement_of(said, column, place, self._number(said.line, 0))
        self.statements += [statement] if statement else []
        return bool(statement)

    def _is_loose_total(self, said: Said, text: str) -> bool:
        if not TOTAL_IN_WORDS.match(text):
            return False
        total = replace(self._total(said.line, 0, said.position), is_loose=True)
        self.totals.append(total)
        return read_words(total, shown(text, 400), self.meanings)

    def _drop_printed_numbers(self) -> None:
        """A form has 21, 22, 23 ready under its last piece, with nothing beside them."""
        for block, strip in enumerate(self.layout.strips):
            serial = next((one.column.key for one in strip.fields if one.column.may_be_serial), None)
            rows = [one for one in self.placed if one.block == block] if serial else []
            spare = []
            while serial and len(rows) > 1 and _is_next_number(rows[-1].row, rows[-2].row, serial, strip):
                spare.append(rows.pop())
            if spare and has_figure(rows[-1].row.values, strip):
                gone = set(map(id, spare))
                self.placed = [one for one in self.placed if id(one) not in gone]
                self._unused += [one.at[1] for one in spare]
                self.skipped += len(spare)
                self.faults.forget(one.row for one in spare)

    def _account_for_columns(self) -> None:
        keys = {one.unit_position: "unit" for one in self.layout.fields if one.unit_position is not None}
        keys |= {one.position: one.column.key for one in self.layout.fields}
        self.accountant.columns(self.sheet, self.layout.header, self._row_lines, keys)
        self._row_lines = []


def _is_word(cell: object) -> bool:
    return isinstance(cell, str) and is_label(cell)


def _filled(cells: Sequence[object], start: int = 0) -> list[tuple[int, object]]:
    return [(position, cell) for position, cell in enumerate(cells) if position >= start and is_filled(cell)]


def _trimmed(cells: Sequence[object]) -> list[object]:
    filled = _filled(cells)
    return [cell if is_filled(cell) else "" for cell in cells[: filled[-1][0] + 1]] if filled else [""]


def _gives_only_unit(said: Said) -> bool:
    return bool(units_in_title(f"{said.label}:{shown(said.value)}".lower())) and len(shown(said.value)) < 6


def _is_bare_total(cut: _Cut, strip: Strip, run: _Run) -> bool:
    """AutoSum with no label: only figures, under rows that have more, and the sum of those rows."""
    others = [one.column.key for one in strip.fields if not one.column.is_numeric]
    if run.rows < 2 or any(cut.values.get(key) for key in others) or not any(map(run.last_row.get, others)):
        return False
    return any(cut.values.get(key) == figure for key, figure in run.sums.items() if figure)


def _is_next_number(row: Row, above: Row, key: str, strip: Strip) -> bool:
    number, before = str(row[key]), str(above[key])
    if has_figure(row.values, strip) or not (number.isdecimal() and before.isdecimal() and len(number) < 7):
        return False
    is_copy = all(value in (None, 0, above[name]) for name, value in row.values.items() if name != key)
    return is_copy and before.lstrip("0") == str(int(number) - 1)


def _misfit(sheet: Sheet, number: int, cells: Sequence[object], width: int) -> Phrase | None:
    """Blank cells at the end of a line may be added or left out, unless that hides a mistake."""
    if any(map(is_filled, cells[width:])):
        return Phrase(
            "This row has %(found)s cells, but the header has %(width)s. "
            "Put quotation marks around a value that contains the separator.",
            found=len(cells),
            width=width,
        )
    is_last = sheet.ends_mid_line and number == sheet.lines[-1][0]
    # Forms trim the trailing tabs of pasted text, so those prove nothing.
    if len(cells) < width and (sheet.separator == " " or (is_last and sheet.separator != "\t")):
        return Phrase(
            "This row has only %(found)s of the header's %(width)s cells. It may have been cut off.",
            found=len(cells),
            width=width,
        )
    return None
