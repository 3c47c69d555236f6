from collections.abc import Sequence

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files.account import IGNORE, Account
from toolkit.files.accounting import Accountant
from toolkit.files.assembly import Assembly
from toolkit.files.cells import Sheet, shown
from toolkit.files.choices import current_choices
from toolkit.files.columns import Column
from toolkit.files.decoding import decode
from toolkit.files.delimited import read_delimited
from toolkit.files.headers import check_header
from toolkit.files.limits import MAX_ROWS, check_size, too_many_rows
from toolkit.files.meanings import Meanings
from toolkit.files.refusals import naming_file
from toolkit.files.sheets import Chosen, choose_sheets
from toolkit.files.table import Table
from toolkit.files.workbooks import is_workbook, read_workbook

_SAMPLED_LINES = 50


def read_table(name: str, content: bytes, columns: Sequence[Column]) -> Table:
    """Bad cells become the table's problems; a file that cannot be read at all raises Refusal.

    `name` is for messages only: the content decides the format. Within `choosing`, the user's choices hold.
    """
    choices, meanings, account = current_choices(), Meanings(columns), Account(name, columns)
    choices.accounts.append(account)
    with naming_file(name):
        check_size(content)
        if is_workbook(content):
            sheets = read_workbook(content)
        else:
            sheets = [read_delimited(decode(content), meanings, choices)]
        accountant = Accountant(account, choices, names_sheets=sum(bool(one.lines) for one in sheets) > 1)
        chosen: list[Chosen] = []
        try:
            chosen = choose_sheets(sheets, meanings, choices)
            _check(chosen)
            table = Assembly(chosen, accountant).finish()
        except Refusal:
            _offer_choices(sheets, chosen, accountant)
            raise
    read = {id(one.sheet) for one in chosen}
    for sheet in sheets:
        if id(sheet) not in read:
            accountant.sheet_unread(sheet)
    accountant.close()
    return table


def _check(chosen: Sequence[Chosen]) -> None:
    for one in chosen:
        keys = one.header.meanings.by_key
        for position, choice in one.header.given.items():
            if choice not in ("", IGNORE, *keys):
                raise Refusal(
                    Phrase(
                        "Column “%(column)s” cannot be read as “%(key)s”. Choose one of: %(keys)s.",
                        column=one.header.names[position],
                        key=shown(choice),
                        keys=", ".join((*keys, IGNORE)),
                    )
                )
        check_header(one.header)
    if sum(len(one.sheet.lines) - one.header.end * one.has_own_header for one in chosen) > MAX_ROWS:
        raise too_many_rows()


def _offer_choices(sheets: Sequence[Sheet], chosen: Sequence[Chosen], accountant: Accountant) -> None:
    """A file that is refused may be read once a column is assigned, or a column or sheet dismissed."""
    for one in () if accountant.account.columns else chosen[:1]:
        accountant.columns(one.sheet, one.header, one.sheet.lines[one.header.end :][:_SAMPLED_LINES])
    accountant.account.remarks.clear()
    for sheet in sheets if accountant.names_sheets else ():
        accountant.sheet_unread(sheet)
