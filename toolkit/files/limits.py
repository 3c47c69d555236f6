from rulebook.errors import Refusal
from rulebook.text import Phrase

MEGABYTE = 1024 * 1024

MAX_BYTES = 50 * MEGABYTE
MAX_UNZIPPED_BYTES = 300 * MEGABYTE
MAX_ROWS = 250_000
MAX_CELLS = 10_000_000
MAX_COLUMNS = 16_384
MAX_PROBLEMS = 100
HEADER_SEARCH_ROWS = 50
HEADER_SEARCH_COLUMNS = 256
MAX_BLOCKS = 20
MAX_HEADERS = 50

MAX_WORKBOOK_SECONDS = 60
MAX_WORKBOOK_MEMORY = 2048 * MEGABYTE

EXCEL_ROWS = 1_048_576
EXCEL_CELL_CHARACTERS = 32_767
EXCEL_DIGITS = 15


def check_size(content: bytes) -> None:
    if len(content) > MAX_BYTES:
        raise Refusal(Phrase("It is larger than %(limit)s MB. Split it.", limit=MAX_BYTES // MEGABYTE))


def too_many_rows() -> Refusal:
    return Refusal(Phrase("It has more than %(limit)s rows. Split it.", limit=f"{MAX_ROWS:,}"))


def too_many_columns() -> Refusal:
    return Refusal(Phrase("It has more than %(limit)s columns.", limit=f"{MAX_COLUMNS:,}"))


def too_many_cells() -> Refusal:
    return Refusal(
        Phrase(
            "It spans more than %(limit)s cells. Delete stray cells far from the table, or split it.",
            limit=f"{MAX_CELLS:,}",
        )
    )
