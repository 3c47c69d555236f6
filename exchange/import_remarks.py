"""Cells that the reader read, but that an import did not take as they stand. No Django."""

from collections.abc import Iterable

from rulebook.text import Phrase
from toolkit.files.account import Account, Kind, Remark
from toolkit.files.places import ranges


def remark_on_rows(account: Account, rows: Iterable[int], what: Phrase, kind: Kind = Kind.TEXT) -> None:
    if listed := ranges(rows):
        account.remarks.append(Remark(kind, Phrase("Rows %(rows)s: %(what)s", rows=listed, what=what)))
