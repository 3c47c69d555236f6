"""What holds a register back: anything unread that may decide a claim, a standing or a weight."""

import re
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.files import TEXT, Row, Table, shown
from toolkit.files.account import MOST_LISTED, Kind
from toolkit.files.accounting import Accountant
from toolkit.files.choices import current_choices
from toolkit.files.concerns import concern_of_aside, concern_of_text
from toolkit.files.places import on_sheet

# One phrase that names the table. A sentence about some of its rows is never harmless.
_TITLE = re.compile(
    r"[\w ()（）、/-]{0,80}(?:[表单录账册细况]|list|register|report|status)(?:[(（][\w .-]*[)）])?"
)
_ABOUT_CLAIMS = (
    "state",
    "list",
    "active",
    "reference",
    "notice",
    "open_case",
    "claimed_for",
    "claimed_under",
)
_JOINED = "(?:[及与和、/]?(?:质押|冻结|注销|暂停))*"


@dataclass(frozen=True)
class Subject:
    """What a title may speak of in these `words`, and the columns that say it of each row.

    `holds` is None for a row that does not say.
    """

    words: str
    keys: tuple[str, ...]
    holds: Callable[[Row], bool | None]


def undecided(table: Table, subjects: Sequence[Subject]) -> list[Problem]:
    by_subject = {
        subject.words: {subject.holds(row) for row in table.rows}
        for subject in subjects
        if not set(subject.keys).isdisjoint(table.keys)
    }
    for remark in table.account.remarks:
        title = remark.about.lower()
        if remark.kind is Kind.TEXT and remark.concern and _TITLE.fullmatch(title):
            remark.concern = concern_of_text(_beyond_the_rows(title, by_subject)) and remark.concern
    accountant = Accountant(table.account, current_choices(), names_sheets=True)
    for name, answers in _named_sheets(table, subjects):
        if concern := concern_of_text(_beyond_the_rows(name.lower(), answers)):
            place = on_sheet(name, "name")
            table.account.remarks = [remark for remark in table.account.remarks if remark.name != place]
            message = Phrase("The name of sheet “%(sheet)s” was not read.", sheet=name)
            accountant.remark(Kind.TEXT, message, place, concern)
    _suspect_asides(table, {key for subject in subjects for key in subject.keys}, accountant)
    return table.account.undecided()


def _suspect_asides(table: Table, understood: Container[str], accountant: Accountant) -> None:
    """A clerk with no column for it writes 已质押 after the slot, or 已注销 after the name."""
    texts = (one.key for one in table.account.wanted if one.kind is TEXT and one.key in table.keys)
    for key in (key for key in texts if key not in understood and key not in _ABOUT_CLAIMS):
        first_rows = {row[key]: row.number for row in reversed(table.rows) if row[key]}
        marked = ((text, concern) for text in reversed(first_rows) if (concern := concern_of_aside(text)))
        for text, concern in islice(marked, MOST_LISTED):
            row, header = first_rows[text], table.headers[key]
            message = Phrase(
                "Row %(row)s has “%(text)s” under “%(column)s”.", row=row, text=shown(text), column=header
            )
            accountant.remark(Kind.TEXT, message, f"{header} {int(row)}", concern)


def _named_sheets(
    table: Table, subjects: Sequence[Subject]
) -> Iterator[tuple[str, dict[str, set[bool | None]]]]:
    """A workbook may have one sheet of 注册品牌 and one of 注销品牌, with nothing else to tell them apart."""
    for part in table.parts:
        if concern_of_text(part.name):
            rows = [row for row in table.rows if part.first <= row.number <= part.last]
            read = [one for one in subjects if rows and any(key in rows[0].values for key in one.keys)]
            yield part.name, {one.words: {one.holds(row) for row in rows} for one in read}


def _beyond_the_rows(title: str, answers: dict[str, set[bool | None]]) -> str:
    """Without what the rows bear out. 质押仓单 is said of all of them; 质押情况 leaves it to each."""
    left = title
    for words, said in answers.items():
        is_open = re.search(rf"(?:{words}){_JOINED}(?:情况|状态|状况| status)", title)
        if said <= {True} or (is_open and None not in said):
            left = re.sub(words, " ", left)
    return left
