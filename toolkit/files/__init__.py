"""Reading tables as offices save them, and writing tables that read back unchanged."""

from toolkit.files.cells import BadCell, shown
from toolkit.files.columns import BOOLEAN, DATE, INTEGER, NUMBER, TEXT, Carry, Column, Kind, Weight
from toolkit.files.json_files import read_json, read_records
from toolkit.files.limits import MAX_BYTES, MAX_CELLS, MAX_PROBLEMS, MAX_ROWS, MAX_UNZIPPED_BYTES
from toolkit.files.reader import read_table
from toolkit.files.refusals import refuse_file_if_any, unreadable
from toolkit.files.table import Row, Table
from toolkit.files.writers import write_csv, write_xlsx

__all__ = [
    "BOOLEAN",
    "DATE",
    "INTEGER",
    "MAX_BYTES",
    "MAX_CELLS",
    "MAX_PROBLEMS",
    "MAX_ROWS",
    "MAX_UNZIPPED_BYTES",
    "NUMBER",
    "TEXT",
    "BadCell",
    "Carry",
    "Column",
    "Kind",
    "Row",
    "Table",
    "Weight",
    "read_json",
    "read_records",
    "read_table",
    "refuse_file_if_any",
    "shown",
    "unreadable",
    "write_csv",
    "write_xlsx",
]
