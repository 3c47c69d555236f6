"""Going through the lines of one sheet, under the header that holds for each."""

from collections.abc import Sequence

from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from toolkit.files.accounting import Accountant
from toolkit.files.cells import Line, Sheet, filled_in, is_filled
from toolkit.files.cuts import Cut, Run, by_block, read_cut
from toolkit.files.faults import Faults
from toolkit.files.header_search import header_at
from toolkit.files.headers import check_header
from toolkit.files.layout import Layout, Strip, lay_out, learn_commas
from toolkit.files.limits import HEADER_SEARCH_COLUMNS, MAX_CELLS, MAX_HEADERS, too_many_cells
from toolkit.files.line_kinds import (
    LineKind,
    has_figure,
    heading_values,
    is_failed_formula,
    is_next_printed_number,
)
from toolkit.files.margins import is_label
from toolkit.files.places import Numbering
from toolkit.files.progress import counted
from toolkit.files.surroundings import Surroundings
from toolkit.files.table import Placed, Row
from toolkit.files.texts import LITERAL_MARK


class Body:
    """Reads the sheet as it is made. Its rows still hold their marks, and lack what was given once."""

    def __init__(
        self, sheet: Sheet, numbering: Numbering, layout: Layout, accountant: Accountant, faults: Faults
    ) -> None:
        self.sheet, self.numbering, self.accountant, self.faults = sheet, numbering, accountant, faults
        self.around = Surroundings(sheet, numbering, accountant)
        self.layouts: list[Layout] = []
        self.placed: list[Placed] = []
        self.skipped = 0
        self._row_lines: list[Line] = []
        self._unused: list[int] = []
        self._strays: list[tuple[Line, list[Cut]]] = []
        self._is_under_total = False
        self._use(layout)
        self._read_lines()

    @property
    def end(self) -> int:
        """The last number that its rows could have."""
        return self.numbering.offset(max(len(layout.strips) for layout in self.layouts))

    def _use(self, layout: Layout) -> None:
        if len(self.layouts) >= MAX_HEADERS:
            raise Refusal(
                Phrase("Its header changes more than %(limit)s times. Split it.", limit=MAX_HEADERS)
            )
        self.layout, self.width = layout, len(layout.header.headings)
        if self.width * (len(self.sheet.lines) - layout.start) > MAX_CELLS:
            raise too_many_cells()
        self.layouts.append(layout)
        self._runs = [Run() for _ in layout.strips]
        header_lines = self.sheet.lines[layout.header.index : layout.start] or layout.header.lines
        self._header_lines = [_trimmed(cells) for _, cells in header_lines]
        learn_commas(layout, self.sheet.lines)

    def _read_lines(self) -> None:
        lines, start = self.sheet.lines, self.layout.start
        if start:
            self.around.read_lines(lines[: self.layout.header.index], self.layout)
        for index in counted(range(start, len(lines)), "reading"):
            if index >= start:
                start = self._read_line(index)
        self._settle_strays()
        self._drop_printed_numbers()
        self._account_for_columns()
        self.accountant.sheet_read(self.sheet, [one.at[1] for one in self.placed], self._unused)

    def _read_line(self, index: int) -> int:
        """Returns the index of the next line to read."""
        line = self.sheet.lines[index]
        number, written = line
        cells = written if len(written) >= self.width else written + [""] * (self.width - len(written))
        header = self._header_lines[0]
        if cells[len(header) - 1] == header[-1] and _trimmed(cells) == header:
            return self._pass_header(index)
        cuts = self._cuts(number, cells, above=self.sheet.lines[index - 1][1] if index else ())
        if not cuts[0].is_plain and self._may_be_header(cuts[0]) and (start := self._new_header(index)):
            return start
        kinds = [cut.kind for cut in cuts]
        if LineKind.ROW in kinds or LineKind.TOTAL in kinds:
            self._take(line, cuts, has_row=LineKind.ROW in kinds)
        elif LineKind.NAMELESS in kinds or (LineKind.STRAY in kinds and LineKind.MARGIN not in kinds):
            self._strays.append((line, cuts))
        elif set(kinds) == {LineKind.UNUSED}:
            self._unused.append(cuts[0].number)
            self.skipped += 1
        else:
            self._pass_over(line)
        return index + 1

    def _cuts(self, line: int, cells: list[object], above: Sequence[object]) -> list[Cut]:
        strips = self.layout.strips
        cuts: list[Cut] = []
        for block, seen in by_block(cells, strips) if len(strips) > 1 else [(0, cells)]:
            strip = strips[block]
            cut = Cut(line, block, self.numbering.row(line, block, strip.anchors[0].position), seen, above)
            beside_total = bool(cuts) and cuts[-1].kind is LineKind.TOTAL
            read_cut(cut, strip, self._runs[block], beside_total=beside_total)
            cuts.append(cut)
        return cuts

    def _may_be_header(self, cut: Cut) -> bool:
        """A sound row seldom is, and is not worth the full test."""
        strip, texts = (
            self.layout.strips[cut.block],
            [cell for cell in cut.cells[:HEADER_SEARCH_COLUMNS] if isinstance(cell, str)],
        )
        is_sound = cut.kind is LineKind.ROW and not cut.problems
        if has_figure(cut.values, strip) or (is_sound and not any(map(is_label, texts))):
            return False
        meanings = self.layout.header.meanings
        words = [text for text in texts if not text.startswith(LITERAL_MARK) and meanings.word_in(text)]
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
        meanings, choices = self.layout.header.meanings, self.accountant.choices
        header = header_at(self.sheet.lines, index, meanings, choices, self.around.stated)
        if not header.is_complete or header.is_labels_and_values:
            return None
        check_header(header)
        self._open_section()
        self._account_for_columns()
        self._use(lay_out(self.sheet, header, self.layout.units))
        self.skipped += self.layout.start - index
        return self.layout.start

    def _open_section(self) -> None:
        self._settle_strays()
        self._is_under_total = False
        self.around.header_follows(self.placed[-1].at[1] if self.placed else 0)

    def _settle_strays(self, following: Sequence[Cut] = ()) -> None:
        """`following` is the row that has come after them, if the table goes on."""
        for line, cuts in self._strays:
            if len(cuts) == len(following) == 1 and self._heads(cuts[0], following[0]):
                self.skipped += 1
            elif any(cut.kind is LineKind.NAMELESS for cut in cuts) or (
                following and not self._is_under_total
            ):
                self._row_lines.append(line)
                self._take_cuts(line, cuts, LineKind.NAMELESS, LineKind.STRAY)
            else:
                self._pass_over(line)
        self._strays.clear()

    def _heads(self, heading: Cut, row: Cut) -> bool:
        """A batch's values on a line of their own count as written on its first row."""
        strip = self.layout.strips[heading.block]
        values = heading_values(heading.values, strip)
        if heading.problems or not values or any(row.values.get(key, "") is not None for key in values):
            return False
        row.values |= values
        used = {one.position for one in strip.fields if one.column.key in values}
        rest = (one for one in filled_in(heading.cells) if one[0] not in used)
        self.accountant.text(self.sheet, heading.line, rest)
        return True

    def _pass_over(self, line: Line) -> None:
        self.around.read_lines([line], self.layout)
        self.skipped += 1

    def _take(self, line: Line, cuts: Sequence[Cut], *, has_row: bool) -> None:
        if self._strays:
            self._settle_strays(cuts if has_row else ())
        if has_row:
            self._row_lines.append(line)
        self._is_under_total = not has_row
        self._take_cuts(line, cuts, LineKind.ROW, LineKind.NAMELESS)

    def _take_cuts(self, line: Line, cuts: Sequence[Cut], *rows: LineKind) -> None:
        for cut in cuts:
            if cut.kind in rows:
                self._add_row(cut, line[1])
            elif cut.kind is LineKind.TOTAL:
                self.around.read_total(cut, self.layout)
                self._runs[cut.block] = Run(self._runs[cut.block].last_row)
                self.skipped += 1
            elif cut.kind is LineKind.UNUSED:
                self._unused.append(cut.number)
            else:
                start = self.layout.strips[cut.block].own.start
                self.accountant.text(
                    self.sheet, cut.line, (one for one in filled_in(cut.cells) if one[0] >= start)
                )

    def _add_row(self, cut: Cut, written: Sequence[object]) -> None:
        row = Row(cut.number, cut.values)
        self.placed.append(Placed((self.numbering.order, cut.line), cut.block, row))
        if len(written) != self.width and (misfit := _misfit(self.sheet, cut.line, written, self.width)):
            cut.problems = [Problem(misfit, row=cut.number)]
        if cut.problems:
            self.faults.reject(row, self.layout.strips[cut.block].fields, cut.cells, cut.problems)
        else:
            self._runs[cut.block].add(cut.values)

    def _drop_printed_numbers(self) -> None:
        """A form has 21, 22, 23 ready under its last piece, with nothing beside them."""
        for block, strip in enumerate(self.layout.strips):
            rows, spare = [one for one in self.placed if one.block == block], []
            while len(rows) > 1 and self._only_counts_on(rows[-1].row, rows[-2].row, strip):
                spare.append(rows.pop())
            if spare and has_figure(rows[-1].row.values, strip):
                gone = set(map(id, spare))
                self.placed = [one for one in self.placed if id(one) not in gone]
                self._unused += [one.row.number for one in spare]
                self.skipped += len(spare)
                self.faults.forget(one.row for one in spare)

    def _only_counts_on(self, row: Row, above: Row, strip: Strip) -> bool:
        unread = self.faults.unread.get(row.number, {}).values()
        return all(map(is_failed_formula, unread)) and is_next_printed_number(row.values, above.values, strip)

    def _account_for_columns(self) -> None:
        keys = {one.unit_position: "unit" for one in self.layout.fields if one.unit_position is not None}
        keys |= {one.position: one.column.key for one in self.layout.fields}
        self.accountant.columns(self.sheet, self.layout.header, self._row_lines, keys)
        self._row_lines = []


def _trimmed(cells: Sequence[object]) -> list[object]:
    filled = filled_in(cells)
    return [cell if is_filled(cell) else "" for cell in cells[: filled[-1][0] + 1]] if filled else [""]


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
