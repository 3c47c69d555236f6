"""The value of a web page's cell. It is the text, unless Excel or LibreOffice has noted another."""

import re
from collections.abc import Mapping

from toolkit.files.cells import Unsaved, ZeroPadded
from toolkit.files.formats.format_codes import formatted_number
from toolkit.files.formats.grid import FORMULA_ERROR

# LibreOffice notes a number for these too: 0 for an error.
_NOT_A_NUMBER = re.compile(r"#[A-Z]|Err:|TRUE|FALSE")


def cell_value(text: str, attributes: Mapping[str, str], code: str, counts_from_1904: bool) -> object:
    if "x:err" in attributes:
        return FORMULA_ERROR
    if "x:str" in attributes:
        return attributes["x:str"] or text
    if "sdnum" in attributes:
        # Two languages come before the format.
        code = "".join(attributes["sdnum"].split(";", 2)[2:])
    exact = (attributes.get("x:num") or attributes.get("sdval") or "").strip()
    is_a_code = text.isdigit() and text.lstrip("0") == exact.lstrip("0") and text.startswith("0")
    if exact and not is_a_code and not _NOT_A_NUMBER.match(text):
        return formatted_number(exact, code, counts_from_1904=counts_from_1904)
    if not text and "x:fmla" in attributes:
        return Unsaved()
    if code and text.isdigit() and isinstance(padded := formatted_number(text, code), ZeroPadded):
        return padded if len(text) < padded.width else text
    return text


def input_text(attributes: Mapping[str, str]) -> str:
    """Some systems export a table as it stands on the screen, with its fields and tick boxes."""
    kind = attributes.get("type", "text").lower()
    if kind in ("checkbox", "radio"):
        return "√" if "checked" in attributes else ""
    return attributes.get("value", "") if kind in ("text", "number", "date") else ""
