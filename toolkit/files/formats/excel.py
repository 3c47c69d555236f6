"""Real .xlsx and .xls files. Calamine reads the values, and each format adds what calamine leaves out."""

import io
from collections.abc import Callable

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from toolkit.files.cells import Sheet
from toolkit.files.formats.grid import Book, Grid


def read_excel(content: bytes, add_details: Callable[[Grid], None]) -> list[Sheet]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    book = Book()
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        if about.visible != SheetVisibleEnum.Visible:
            book.add_hidden(about.name)
            continue
        sheet, grid = workbook.get_sheet_by_name(about.name), book.new_grid(about.name)
        if sheet.end is not None:
            grid.reach(sheet.end[0] + 1, sheet.end[1] + 1)
            grid.rows = dict(enumerate(sheet.to_python(skip_empty_area=False)))
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
            grid.merge_down(top, bottom, left)
        add_details(grid)
        book.add(grid)
    return book.sheets
