"""Headers and values in the active language, taken from the spellings that the importers accept."""

import re
from collections.abc import Mapping

from django.utils.translation import get_language

from toolkit.files import Column

_CHINESE = re.compile("[\u4e00-\u9fff]")


def in_chinese() -> bool:
    return (get_language() or "").startswith("zh")


def header_of(column: Column) -> str:
    english = column.key.replace("_", " ")
    return next(filter(_CHINESE.search, column.names), english) if in_chinese() else english


def words_of(spellings: Mapping[str, str]) -> dict[object, str]:
    """From each value to the word that is written for it: itself, or its first Chinese spelling."""
    words: dict[object, str] = {value: value for value in spellings.values()}
    if in_chinese():
        words |= {value: word for word, value in reversed(list(spellings.items())) if _CHINESE.search(word)}
    return words
