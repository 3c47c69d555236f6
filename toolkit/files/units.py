"""Units, as written in a header, a title or a cell. Every function takes folded text."""

import re
from decimal import Decimal

GRAMS = {"t": Decimal(1_000_000), "kg": Decimal(1000), "g": Decimal(1)}

_SPELLINGS = {
    "t": ("t", "mt", "ton", "tons", "tonne", "tonnes", "吨", "公吨", "噸"),
    "kg": ("kg", "kgs", "kilogram", "kilograms", "千克", "公斤"),
    "g": ("g", "gram", "grams", "克"),
}
WEIGHT_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings}

A_WEIGHT_UNIT = "|".join(sorted(WEIGHT_UNITS, key=len, reverse=True))
# In 复磅 and 磅重 the character means the scale, not the pound.
_OTHER_WEIGHT = (
    "lbs?|pounds?|oz|ounces?|mg|kt|(?<![复过地司])磅(?![重单码差])|盎司|(?<!检)市?斤|毫克|[万千]吨"
)
_ANY = (
    rf"(?:[万亿]?元|cny|rmb|yuan)(?:/(?:{A_WEIGHT_UNIT}))?|"
    rf"万?手|lots|{_OTHER_WEIGHT}|{A_WEIGHT_UNIT}|天|days|%"
)

_BRACKETED = re.compile(r"(.+?)[(\[【]([^(\[【]*)[)\]】]")
# A Latin unit needs a break before it, or "weight" would be "weigh" in tonnes.
_SUFFIXED = re.compile(rf"(.+?)(?: in |[ _/,:-]+|(?<![a-z])|(?![a-z])|(?=kg))({_ANY})")
_ALONE = re.compile(rf"[(\[]?({_ANY})[)\]]?")
_CAPTION = re.compile(
    r"[(\[]?(?:[-—/]+|n/a|none|units?|单位|[件捆包块卷根条个支袋张]|pcs|pieces|count|[mc]?m|[毫厘]?米|°?c|g/m2"
    r"|text|string|code|id|name|date|number|文本|日期|年月日|[ymd]{1,4}(?:[-/.]?[ymd]{1,4}){2})[)\]]?"
)
_IN_CELL = re.compile(rf"(.*?[0-9.]) ?({A_WEIGHT_UNIT})")
_IN_TITLE = re.compile(rf"(?:单位|\bunits?) ?: ?({_OTHER_WEIGHT}|{A_WEIGHT_UNIT})(?![a-z/\u4e00-\u9fff])")
_FOREIGN = re.compile(rf"(?<![a-z])(?:{_OTHER_WEIGHT}|(?:short|long) tons?)(?![a-z])")
_SCALED = re.compile(r"[万亿百]|千(?!克)|000|thousand|million")
_WORDS = re.compile(r"[a-z]+|[\u4e00-\u9fff]+")


def split_header(header: str) -> tuple[str, str]:
    """The name, and what follows it in brackets or as a unit."""
    match = _BRACKETED.fullmatch(header) or _SUFFIXED.fullmatch(header)
    return (match[1], match[2].strip()) if match else (header, "")


def split_weight(cell: str) -> tuple[str, str | None]:
    match = _IN_CELL.fullmatch(cell)
    return (match[1], WEIGHT_UNITS[match[2]]) if match else (cell, None)


def unit_alone(cell: str) -> str | None:
    match = _ALONE.fullmatch(cell)
    return match[1] if match else None


def is_caption(cell: str) -> bool:
    """What a row of units holds under the columns that have no unit of weight or money."""
    return bool(_CAPTION.fullmatch(cell))


def units_in_title(title: str) -> list[str]:
    return _IN_TITLE.findall(title)


def weight_units_in(remark: str) -> set[str]:
    return {WEIGHT_UNITS[word] for word in _WORDS.findall(remark) if word in WEIGHT_UNITS}


def is_foreign_weight(remark: str) -> bool:
    return bool(_FOREIGN.search(remark.replace("公斤", "kg")))


def is_scaled(remark: str) -> bool:
    """Whether the figures count ten thousands (万元) or the like."""
    return bool(_SCALED.search(remark))
