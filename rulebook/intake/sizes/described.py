"""The size of goods that are told apart by their shape, packaging or form."""

import re
from decimal import Decimal
from functools import lru_cache

from rulebook.intake.sizes import doubts
from rulebook.intake.sizes.text import END, NUMBER, tidied, without_grade
from rulebook.intake.sizes.words import FORMS, take_forms
from rulebook.text import Phrase, plain

# A length with no unit is in millimetres.
_UNITS = {
    **dict.fromkeys(("", "mm", "毫米"), (1, "")),
    **dict.fromkeys(("cm", "厘米"), (10, "")),
    **dict.fromkeys(("m", "米"), (1000, "")),
    **dict.fromkeys(("g", "克"), (1, "g")),
    **dict.fromkeys(("kg", "kgs", "千克", "公斤"), (1000, "g")),
    **dict.fromkeys(("t", "mt", "吨"), (1_000_000, "g")),
}
_UNIT = "|".join(unit + END * unit.isascii() for unit in _UNITS if unit)
_FIGURE = re.compile(rf"([<>≤≥±~+-]?) ?({NUMBER})(?: ?({_UNIT}))?")
_MEANS_NOTHING = re.compile(r"[\s*/,;:、()\[\]每]|(?<=[袋包桶箱])装")
_KILOGRAMS = rf"(?<![\d.±~-])({NUMBER}) ?(?:kgs?|千克|公斤)"
_INGOT = re.compile(
    rf"{_KILOGRAMS}[ /]*(?:[铝锌铅锡大小]?锭|块|ingot)|(?:[锭块]重|每[锭块])[ :约]*{_KILOGRAMS}(?! ?[~-])"
    rf"|t ?型锭 ?{_KILOGRAMS}(?! ?[~-])"
)


@lru_cache(maxsize=4096)
def ingot_kilograms(text: str) -> Decimal | None:
    """What a size says that one ingot weighs, unless it gives a range."""
    found = _INGOT.search(tidied(text))
    return Decimal(found[1] or found[2] or found[3]) if found else None


@lru_cache(maxsize=4096)
def description(text: str, grade: str = "") -> str:
    """The same for 25kg袋 and 袋装 25 公斤. Words are never interpreted, so no negation is lost."""
    text = without_grade(tidied(text), grade)
    figures = []
    for sign, figure, unit in _FIGURE.findall(text):
        factor, base = _UNITS[unit]
        figures.append(f"{sign}{plain(Decimal(figure) * factor)}{base}")
    return " ".join((*figures, _MEANS_NOTHING.sub("", _FIGURE.sub("", text)))).strip()


@lru_cache(maxsize=4096)
def read_form(column: str, elsewhere: str, keys: tuple[str, ...]) -> tuple[str, Phrase | None]:
    """The form, and any doubt of it. Goods are of the first form unless their row says otherwise."""
    (in_column, rest), (in_others, _rest) = _possible(column, keys), _possible(elsewhere, keys)
    possible = [key for key in keys if key in in_column | in_others]
    if len(possible) > 1:
        form = in_column.pop() if len(in_column) == 1 else possible[0]
        return form, doubts.two_readings(*(FORMS.get(key, key) for key in possible[:2]))
    form = (possible or keys)[0]
    # 小板 and 镍珠 are not whole plates, whereas 袋装镍豆 are still briquettes.
    is_unknown = (column.strip() and not in_column) or (form == keys[0] and any(map(str.isalnum, rest)))
    return form, doubts.left_over([column]) if is_unknown else None


def _possible(text: str, keys: tuple[str, ...]) -> tuple[set[str], str]:
    """What is not of a special form is of the first. What is not of the first could be anything."""
    affirmed, denied, rest = take_forms(tidied(text), keys)
    return affirmed | ({keys[0]} if denied - {keys[0]} else set()), rest
