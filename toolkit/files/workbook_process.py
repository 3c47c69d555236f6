"""The child process of `workbooks`: a workbook on standard input, its sheets on standard output."""

import io
import pickle
import sys
from contextlib import suppress
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files.cell_formats import Grid, XlsFormats, XlsxFormats
from toolkit.files.cells import Merged, Sheet, is_blank, is_filled
from toolkit.files.decoding import unknown_format
from toolkit.files.limits import (
    MAX_CELLS,
    MAX_UNZIPPED_BYTES,
    MAX_WORKBOOK_MEMORY,
    MEGABYTE,
    too_many_cells,
)
from toolkit.files.workbooks import ZIP_SIGNATURE

_ENCRYPTED = Phrase("It is protected by a password. Save a copy without one.")
_DAMAGED = Phrase("It is damaged or cut off, or is not an Excel workbook. Save or download it again.")


def main() -> None:
    _limit_resources()
    result: list[Sheet] | Phrase
    try:
        result = _read_sheets(sys.stdin.buffer.read())
    except Refusal as refusal:
        result = refusal.problems[0].message
    except PasswordError:
        result = _ENCRYPTED
    except BaseException as error:  # A Rust panic is not an Exception.
        # Calamine has a cell limit of its own, but no exception class for it.
        result = too_many_cells().problems[0].message if "Cell limit" in str(error) else _DAMAGED
    pickle.dump(result, sys.stdout.buffer)


def _limit_resources() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (MAX_WORKBOOK_MEMORY, MAX_WORKBOOK_MEMORY))


def _read_sheets(content: bytes) -> list[Sheet]:
    formats: XlsxFormats | XlsFormats
    if content.startswith(ZIP_SIGNATURE):
        formats = XlsxFormats(_checked_archive(content))
    elif "EncryptedPackage".encode("utf-16-le") in content:
        raise Refusal(_ENCRYPTED)
    else:
        formats = XlsFormats(content)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets, cells = [], 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.end is None:
            continue
        cells += (sheet.end[0] + 1) * (sheet.end[1] + 1)
        if cells > MAX_CELLS:
            raise too_many_cells()
        grid: Grid = sheet.to_python(skip_empty_area=False)
        formats.apply(about.name, grid)
        _fill_merged(sheet, grid)
        lines = [(number, row) for number, row in enumerate(grid, start=1) if any(map(is_filled, row))]
        sheets.append(Sheet(about.name, lines))
    return sheets


def _checked_archive(content: bytes) -> ZipFile:
    archive = ZipFile(io.BytesIO(content))
    if any(member.flag_bits & 1 for member in archive.infolist()):
        raise Refusal(_ENCRYPTED)
    if "xl/workbook.xml" not in archive.namelist():
        raise unknown_format()
    if sum(member.file_size for member in archive.infolist()) > MAX_UNZIPPED_BYTES:
        raise Refusal(
            Phrase(
                "Unzipped, it is larger than %(limit)s MB. Split it.", limit=MAX_UNZIPPED_BYTES // MEGABYTE
            )
        )
    # The checksums also prove the declared sizes, and calamine does not look at them.
    if damaged := archive.testzip():
        raise ValueError(damaged)
    return archive


def _fill_merged(sheet: CalamineSheet, grid: Grid) -> None:
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        if top < len(grid) and left < len(grid[top]) and not is_blank(grid[top][left]):
            for row in grid[top + 1 : bottom + 1]:
                if is_blank(row[left]):
                    row[left] = Merged(grid[top][left])
