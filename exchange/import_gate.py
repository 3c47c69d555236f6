"""What holds a register back: anything unread that may decide a claim, a standing or a weight."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from rulebook.errors import Problem
from rulebook.text import Phrase
from toolkit.files import Row, Table
from toolkit.files.account import Kind
from toolkit.files.accounting import Accountant
from toolkit.files.choices import current_choices
from toolkit.files.concerns import concern_of_text
from toolkit.files.places import on_sheet

# One phrase that names the table. A sentence about some of its rows is never harmless.
_TITLE = re.compile(
    r"[\w ()（）、/-]{0,80}(?:[表单录账册细况]|list|register|report|status)(?:[(（][\w .-]*[)）])?"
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
            message = Phrase("The name of sheet “%(sheet)s” was not read.", sheet=name)
            accountant.remark(Kind.TEXT, message, on_sheet(name, "name"), concern)
    return table.account.undecided()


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
