"""Writing a file's account while it is read."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice

from rulebook.text import Phrase
from toolkit.files.account import IGNORE, MOST_LISTED, Account, ColumnUse, Kind, Remark
from toolkit.files.cells import Line, Sheet, Unsaved, is_filled, shown
from toolkit.files.choices import Choices
from toolkit.files.concerns import Concern, concern_of_column, concern_of_text
from toolkit.files.headers import Header
from toolkit.files.limits import MAX_CELLS, too_many_cells
from toolkit.files.marks import MARKS
from toolkit.files.places import address, letter, on_sheet, ranges
from toolkit.files.spellings import in_brackets
from toolkit.files.vocabulary import PRODUCED_ON

SAMPLES = 4
_SAMPLED_FROM = 2000
_LONGEST_QUOTE = 200
_MOST_QUOTES = 30
# Unread, it would leave the goods with the age that a form gives them.
_A_PRODUCTION_DATE = re.compile(rf"(?:{'|'.join(PRODUCED_ON)}).{{0,30}}\d", re.IGNORECASE)
_ONLY_A_DATE = re.compile(r"20\d\d[-.年]\d\d?[-.月]\d\d?日?")
_A_TELLING_NAME = re.compile(rf"{_ONLY_A_DATE.pattern}|生产|[φΦ]\d|\d[×x]\d|HRB|HPB|Q\d{{3}}|退|作废|草稿|旧")
_RUN = re.compile(r"(\d)\d*|[\u4e00-\u9fff]+")


class Accountant:
    def __init__(self, account: Account, choices: Choices, *, names_sheets: bool) -> None:
        self.account, self.choices, self.names_sheets = account, choices, names_sheets
        self._uses: dict[tuple[str, str | None], ColumnUse] = {}
        self._texts: dict[Concern | None, int] = {}
        self._unlisted: list[str] = []

    def title_of(self, sheet: Sheet) -> str:
        return shown(sheet.name) if self.names_sheets else ""

    def remark(self, kind: Kind, message: Phrase, name: str = "", concern: Concern | None = None) -> None:
        self.add(Remark(kind, message, name, concern))

    def add(self, remark: Remark) -> None:
        if remark.name:
            self.choices.note_offered(remark.name)
            remark.is_settled = self.choices.given_for(remark.name) == IGNORE
        self.account.remarks.append(remark)

    def columns(
        self, sheet: Sheet, header: Header, lines: Sequence[Line], keys: dict[int, str] | None = None
    ) -> None:
        """`keys` are what each position was read as. The same column of several sheets is listed once."""
        if keys is None:
            keys = {
                at[0]: key for block in header.blocks for key, at in block.positions.items() if len(at) == 1
            }
        width = max((len(header.headings), *(len(cells) for _, cells in lines)))
        if width * len(lines) > MAX_CELLS:
            raise too_many_cells()
        for position in range(width):
            # Most cells repeat, so it is much faster to look at each value once.
            counts = Counter([cells[position] for _, cells in lines if position < len(cells)])
            filled = {cell: count for cell, count in counts.items() if is_filled(cell)}
            if filled or (position < len(header.headings) and header.headings[position].rows):
                self._column(sheet, header, position, keys.get(position), filled)

    def _column(
        self, sheet: Sheet, header: Header, position: int, key: str | None, cells: dict[object, int]
    ) -> None:
        is_under = position < len(header.headings)
        name = header.names[position] if is_under else f"[{letter(position)}]"
        text = header.headings[position].text if is_under else ""
        self.choices.note_offered(name, text)
        choice = header.choice(position) if is_under else self.choices.given_for(name) or ""
        use = ColumnUse(name, on_sheet(self.title_of(sheet), letter(position)), key, header.signature, choice)
        if self._uses.setdefault((name, key), use) is use:
            self.account.columns.append(use)
        use = self._uses[name, key]
        use.filled += sum(cells.values())
        use.is_remembered, use.is_known = position in header.remembered, is_under and header.knows(position)
        values = list(map(shown, islice(cells, SAMPLES if key else _SAMPLED_FROM)))
        concern, telling = None, []
        if not key and any(value not in MARKS for value in values):
            # A sample is cut short, and the word that matters may come after the cut.
            texts = [cell for cell in cells if isinstance(cell, str)]
            if concern := concern_of_column(text, [*texts, *values]):
                telling = list(filter(concern_of_text, texts))
                use.samples[:0] = map(shown, telling[:1])
                telling += [] if concern_of_column(text, ()) is None else values
        use.samples = _samples([*use.samples, *values])
        use.suspect(concern, telling)
        if key and is_under and not header.choice(position):
            self._beside_the_name(sheet, header, position)
        if position in sheet.hidden_columns and cells and key:
            message = Phrase(
                "Column %(place)s, “%(name)s”, is hidden. It was read.", place=use.place, name=name
            )
            self.remark(Kind.HIDDEN, message, use.place)
        if not key and (count := cells.get(Unsaved())):
            message = Phrase(
                "Formulas with no saved value in column “%(name)s”: %(count)s.", name=name, count=count
            )
            self.remark(Kind.FORMULA, message)

    def _beside_the_name(self, sheet: Sheet, header: Header, position: int) -> None:
        """Such as 已质押 in 仓单号(已质押), which is said of every row."""
        own = concern_of_column(header.words[position], ())
        for text in in_brackets(header.headings[position].text):
            if concern_of_text(text) not in (None, own) or _ONLY_A_DATE.search(text):
                self.text(sheet, header.lines[0][0], [(position, text)])

    def text(self, sheet: Sheet, line: int, cells: Iterable[tuple[int, object]]) -> None:
        """Cells of one line that were not read."""
        if not (found := list(cells)):
            return
        place = address(self.title_of(sheet), found[0][0], line)
        concern = concern_of_text(" ".join(str(cell) for _, cell in found))
        self._texts[concern] = self._texts.get(concern, 0) + 1
        if self._texts[concern] > MOST_LISTED:
            self._unlisted.append(place)
            return
        quotes = [shown(cell, _LONGEST_QUOTE) for _, cell in found[:_MOST_QUOTES]]
        quoted = " | ".join(quotes + ["…"] * (len(found) > _MOST_QUOTES))
        kind = Kind.UNCHECKED if _A_PRODUCTION_DATE.search(quoted) else Kind.TEXT
        message = Phrase("%(place)s was not read: “%(text)s”.", place=place, text=quoted)
        if any(isinstance(cell, Unsaved) for _, cell in found):
            kind = Kind.FORMULA
            message = Phrase(
                "%(place)s was not read, and has a formula with no saved value: %(text)s",
                place=place,
                text=quoted,
            )
        self.add(Remark(kind, message, place, concern, about=quoted))

    def sheet_read(self, sheet: Sheet, rows: Sequence[int], unused: Sequence[int]) -> None:
        """`rows` are the lines that hold one."""
        title = self.title_of(sheet)
        if hidden := sheet.hidden_rows.intersection(rows):
            place = on_sheet(title, ranges(hidden))
            message = Phrase(
                "Rows %(rows)s are hidden. They were read; delete any that do not belong.", rows=place
            )
            self.remark(Kind.HIDDEN, message, on_sheet(title, "hidden rows"))
        if struck := sheet.struck_rows.intersection(rows):
            message = Phrase(
                "Rows %(rows)s are struck through. They were read; delete any that do not belong.",
                rows=on_sheet(title, ranges(struck)),
            )
            self.remark(Kind.HIDDEN, message, on_sheet(title, "struck rows"), Concern.STANDING)
        self.account.sheets += [shown(sheet.name)] if sheet.name else []
        if _A_TELLING_NAME.search(name := shown(sheet.name)):
            message = Phrase("The name of sheet “%(sheet)s” was not read.", sheet=name)
            kind = Kind.TEXT if _ONLY_A_DATE.fullmatch(name) else Kind.UNCHECKED
            self.add(Remark(kind, message, on_sheet(name, "name"), about=name))
        if unused:
            message = Phrase(
                "Rows %(rows)s hold only numbering or what was filled down, and were passed over.",
                rows=ranges(unused),
            )
            self.remark(Kind.UNUSED_ROWS, message)
        for number, (cell, text) in enumerate(sheet.asides[:MOST_LISTED], start=1):
            place = on_sheet(title, f"note {cell or number}")
            message = Phrase(
                "A comment or text box was not read (%(place)s): “%(text)s”.",
                place=place,
                text=shown(text, _LONGEST_QUOTE),
            )
            self.add(Remark(Kind.TEXT, message, place, concern_of_text(text), about=f"{text}."))
        self._unlisted += [on_sheet(title, cell) for cell, _ in sheet.asides[MOST_LISTED:]]

    def sheet_unread(self, sheet: Sheet) -> None:
        name = shown(sheet.name)
        cells = [cell for _, line in sheet.lines for cell in line if is_filled(cell)]
        cells += [text for _, text in sheet.asides]
        if sheet.hidden:
            message = Phrase("Sheet “%(sheet)s” is hidden, and was not read.", sheet=name)
        elif cells:
            start = " | ".join(map(shown, cells[: 2 * SAMPLES]))
            message = Phrase("Sheet “%(sheet)s” was not read. It begins: %(text)s", sheet=name, text=start)
        else:
            return
        texts = " ".join([name, *(cell for cell in cells if isinstance(cell, str))])
        self.remark(Kind.SHEET, message, name, concern_of_text(texts))

    def close(self) -> None:
        if self._unlisted:
            message = Phrase(
                "%(count)s more lines or comments were not read, from %(first)s to %(last)s.",
                count=len(self._unlisted),
                first=self._unlisted[0],
                last=self._unlisted[-1],
            )
            self.remark(Kind.UNCHECKED, message, "more")


def _samples(values: Sequence[str]) -> list[str]:
    """One of each shape first, since the odd value is the one to see."""
    by_shape: dict[str, str] = {}
    for value in values:
        by_shape.setdefault(_RUN.sub(lambda run: "9" if run[1] else "字", value), value)
    return list(dict.fromkeys((*by_shape.values(), *values)))[:SAMPLES]
