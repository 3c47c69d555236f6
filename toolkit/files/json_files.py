"""JSON files, whose records are read by the same rules as a table's rows."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from rulebook.errors import Problem, Refusal
from rulebook.text import Phrase
from toolkit.files.cells import PADDING, shown
from toolkit.files.columns import Column
from toolkit.files.decoding import decode
from toolkit.files.fields import Field, blank_but_required, read_fields
from toolkit.files.limits import check_size
from toolkit.files.marks import Mark
from toolkit.files.refusals import capped, naming_file
from toolkit.files.table import Row, Table
from toolkit.files.workbooks import is_workbook

# The exchange leaves raw control characters in its strings. A long run of zeros, though, is a part lost.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_LOST_BLOCK = "\0" * 64


def read_json(name: str, content: bytes) -> dict[str, Any] | None:
    """The file's JSON object, with every number a Decimal, or None if it may be a table instead."""
    with naming_file(name):
        check_size(content)
        if is_workbook(content):
            return None
        text = decode(content).strip(PADDING)
        if not text.startswith("{"):
            return None
        if _LOST_BLOCK in text:
            raise Refusal(Phrase("Its JSON is damaged. Fetch it again."))
        try:
            return json.loads(
                text, strict=False, parse_float=Decimal, parse_int=Decimal, object_pairs_hook=_unique_keys
            )
        except json.JSONDecodeError as error:
            raise Refusal(
                Phrase(
                    "Its JSON is cut off or damaged at line %(line)s, column %(column)s. Fetch it again.",
                    line=error.lineno,
                    column=error.colno,
                )
            ) from None
        except (RecursionError, ArithmeticError):
            raise Refusal(Phrase("Its JSON is damaged. Fetch it again.")) from None


def read_records(records: Iterable[tuple[int, Mapping[str, object]]], columns: Sequence[Column]) -> Table:
    """Reads numbered records that hold their values under the columns' keys."""
    fields = [Field(column, column.label, position) for position, column in enumerate(columns)]
    rows: list[Row] = []
    problems: list[Problem] = []
    for number, record in records:
        values, found = read_fields(fields, number, [record.get(column.key) for column in columns])
        values = {key: None if isinstance(value, Mark) else value for key, value in values.items()}
        found += [
            blank_but_required(column.key, column.label, number)
            for column in columns
            if column.required and not column.allow_blank and values.get(column.key, "") is None
        ]
        problems += found
        if not found:
            rows.append(Row(number, values))
    return Table(rows, capped(problems), keys=tuple(column.key for column in columns))


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for written_key, written in pairs:
        key = _CONTROL.sub("", written_key)
        value = _CONTROL.sub(" ", written) if isinstance(written, str) else written
        if record.setdefault(key, value) is not value and record[key] != value:
            raise Refusal(Phrase("Its JSON gives two values for “%(key)s”.", key=shown(key)))
    return record
