"""JSON bodies, read exactly and handed to the same forms that pages use."""

import json
from collections.abc import Mapping
from decimal import Decimal
from typing import IO, Any

from django import forms
from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.utils.datastructures import MultiValueDict
from rest_framework.parsers import JSONParser

from rulebook.errors import Problem, Refusal, refuse_if_any
from rulebook.text import Phrase
from toolkit.forms.base import ActionForm, takes_list
from toolkit.forms.files import ColumnsField
from toolkit.forms.rows import RowsField


class ExactJSONParser(JSONParser):
    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        body = stream.read(settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1)
        if len(body) > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            raise RequestDataTooBig
        try:
            data = json.loads(body, parse_float=Decimal)
            # Half a surrogate pair is valid JSON, but no database can store it.
            json.dumps(data, ensure_ascii=False, default=str).encode()
        except (ValueError, RecursionError, ArithmeticError) as error:
            raise Refusal(Phrase("The body is not valid JSON: %(cause)s", cause=ascii(str(error)))) from None
        return data


def form_data(body: Any, blank: ActionForm) -> MultiValueDict[str, Any]:
    """The body as a browser would have sent it. An input left out takes the form's initial value."""
    if not isinstance(body, Mapping):
        raise Refusal(Phrase("The body must be a JSON object."))
    known = ", ".join(blank.fields) or "—"
    refuse_if_any(
        Problem(Phrase("There is no such input. The inputs are: %(known)s", known=known), name)
        for name in body
        if name not in blank.fields
    )
    data: MultiValueDict[str, Any] = MultiValueDict()
    for name, field in blank.fields.items():
        if isinstance(field, forms.FileField):
            continue
        if name not in body:
            data.setlist(name, _as_texts(name, field, blank[name].value()))
        elif isinstance(body, MultiValueDict):
            data.setlist(name, [value for value in body.getlist(name) if isinstance(value, str)])
        else:
            data.setlist(name, _as_texts(name, field, body[name]))
        if isinstance(field, forms.BooleanField) and str(data.get(name, "")).lower() not in (
            "true",
            "false",
            "",
        ):
            raise Refusal(Phrase("Give true or false."), field=name)
    return MultiValueDict({name: values for name, values in data.lists() if values})


def _as_texts(name: str, field: forms.Field, value: Any) -> list[str]:
    if value is None:
        return []
    if isinstance(field, RowsField) or (isinstance(field, ColumnsField) and not isinstance(value, str)):
        return [json.dumps(value, default=str)]
    values = value if takes_list(field) and isinstance(value, list) else [value]
    if any(isinstance(item, list | dict) for item in values):
        raise Refusal(Phrase("Give a plain value here, not a list or an object."), field=name)
    return [str(item) for item in values]
