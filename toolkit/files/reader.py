from collections.abc import Sequence

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files.body import read_body
from toolkit.files.cells import Sheet
from toolkit.files.columns import Column
from toolkit.files.decoding import decode
from toolkit.files.delimited import read_delimited
from toolkit.files.headers import Header, check_header, find_header
from toolkit.files.layout import lay_out
from toolkit.files.limits import check_size
from toolkit.files.refusals import naming_file
from toolkit.files.table import Table
from toolkit.files.workbooks import is_workbook, read_workbook


def read_table(name: str, content: bytes, columns: Sequence[Column]) -> Table:
    """Bad cells become the table's problems; a file that cannot be read at all raises Refusal.

    `name` is for messages only: the content decides the format.
    """
    with naming_file(name):
        check_size(content)
        sheets = (
            read_workbook(content) if is_workbook(content) else [read_delimited(decode(content), columns)]
        )
        sheet, header = _choose_sheet(sheets, columns)
        check_header(header, sheet.lines, columns)
        return read_body(sheet, lay_out(sheet, header, columns))


def _choose_sheet(sheets: Sequence[Sheet], columns: Sequence[Column]) -> tuple[Sheet, Header]:
    found = [(sheet, find_header(sheet.lines, columns)) for sheet in sheets or [Sheet()]]
    matching = [
        (sheet, header)
        for sheet, header in found
        if header.is_complete and len(sheet.lines) > header.index + 1
    ]
    if len(matching) > 1:
        raise Refusal(
            Phrase(
                "Several sheets hold such a table: %(sheets)s. Keep one, or save each as its own file.",
                sheets=", ".join(sheet.name for sheet, _ in matching),
            )
        )
    return max(matching or found, key=lambda candidate: (candidate[1].fit, bool(candidate[0].lines)))
