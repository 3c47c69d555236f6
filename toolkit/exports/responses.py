"""A table as an HTTP attachment, in constant memory."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from datetime import datetime
from tempfile import TemporaryFile

from django.http import FileResponse, StreamingHttpResponse
from django.utils import timezone, translation
from django.utils.http import content_disposition_header

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.files import write_csv, write_xlsx

FORMATS = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
}
_NOT_IN_FILE_NAMES = re.compile(r'[\x00-\x1f\x7f\\/:*?"<>|]+')
_LONGEST_NAME = 80

Rows = Iterable[Sequence[object]]


def download(
    name: object, headers: Sequence[object], rows: Rows, format: str, *, text_columns: Iterable[int] = ()
) -> StreamingHttpResponse:
    """`name` has no extension. Numbers and dates keep their type, and anything else is written as text."""
    if format not in FORMATS:
        raise Refusal(Phrase("The format must be xlsx or csv."))
    if format == "csv":
        chunks = write_csv(headers, _in_local_time(rows))
        response = StreamingHttpResponse(_in_language(translation.get_language(), chunks))
    else:
        with ExitStack() as on_failure:
            file = on_failure.enter_context(TemporaryFile())
            write_xlsx(headers, _in_local_time(rows), file, text_columns)
            on_failure.pop_all()
        file.seek(0)
        response = FileResponse(file)
    safe_name = _NOT_IN_FILE_NAMES.sub("-", str(name))[:_LONGEST_NAME]
    response["Content-Type"] = FORMATS[format]
    response["Content-Disposition"] = content_disposition_header(True, f"{safe_name}.{format}") or ""
    response["Cache-Control"] = "private, no-store"
    return response


def _in_local_time(rows: Rows) -> Rows:
    for row in rows:
        yield [
            timezone.localtime(cell) if isinstance(cell, datetime) and cell.tzinfo else cell for cell in row
        ]


def _in_language(language: str | None, chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The rows are read after the view has returned, when its language may no longer be active."""
    while True:
        with translation.override(language):
            chunk = next(chunks, None)
        if chunk is None:
            return
        yield chunk
