"""What the commands that read a file share: the options that map its columns, and the report on it."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator, Sequence

from rulebook.text import Phrase
from toolkit.files.account import IGNORE, Account


def add_column_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--column",
        action="append",
        type=_assignment,
        metavar="HEADER=KEY",
        help=str(Phrase("read the file's column HEADER as KEY; may be repeated")),
    )
    parser.add_argument(
        "--ignore",
        action="append",
        metavar="NAME",
        help=str(Phrase("dismiss a column, a sheet or a cell that is not read; may be repeated")),
    )


def _assignment(text: str) -> tuple[str, str]:
    header, _, key = text.rpartition("=")
    if not header:
        raise ArgumentTypeError(str(Phrase("write it as HEADER=KEY")))
    return header, key.strip()


def columns_given(
    assigned: Sequence[tuple[str, str]] | None, ignored: Sequence[str] | None
) -> dict[str, str]:
    return dict(assigned or ()) | dict.fromkeys(ignored or (), IGNORE)


def account_lines(account: Account, *, with_notes: bool = True) -> Iterator[Phrase | str]:
    if read := [f"{use.name} → {use.key}" for use in account.columns if use.key]:
        yield Phrase("Columns read in %(file)s: %(columns)s", file=account.file, columns=", ".join(read))
    if dismissed := [use.name for use in account.unread if use.is_settled]:
        yield Phrase("Dismissed: %(columns)s", columns=", ".join(dismissed))
    yield from (f"  {note}" for note in account.notes() if with_notes)
    if any(not use.is_settled for use in account.unread):
        yield Phrase(
            "Use --column HEADER=KEY to assign a column, or --ignore HEADER. The keys are: %(keys)s",
            keys=", ".join(column.key for column in account.wanted),
        )
