"""Where a rulebook names the grades that can be delivered: telling them in any spelling, refusing others."""

import re
from functools import lru_cache

from rulebook.errors import Problem
from rulebook.fields import excerpt
from rulebook.intake.sizes.text import END, START, take, tidied
from rulebook.intake.sizes.words import NOT
from rulebook.schema import Rulebook
from rulebook.text import Phrase

_BETWEEN = r"[ _#·-]*(?:no\.? ?)?"
# In AO-12, AO-1.5 and AO-1/3, the grade is not AO-1.
_WHOLE = r"(?![a-z\d]|\.\d|[/、,~或-]\d(?![\d.]| ?[a-z吨]))"
_NUMERALS = {"1": ("i", "一"), "2": ("ii", "二"), "3": ("iii", "三")}
_SMOKED_SHEET = "烟(?:胶片|片胶?)"
_OTHER_BITUMEN = rf"(?<![a-z])[bc](?![a-z])|(?<!\d)(?:[359]0|1[136]0)(?!\d)|{NOT}70"
_TRADE_NAMES = {
    "70号A级": rf"^(?!.*(?:{_OTHER_BITUMEN})).*(?<!\d)70(?!\d).*",
    "SCR WF": rf"全乳(?:标准?)?胶?|{START}wf{END}",
    "RSS 3": rf"(?<![\d十])[3三] ?[号#]? ?{_SMOKED_SHEET}|{_SMOKED_SHEET}{_BETWEEN}[3三](?![\d.])",
}


def named_grade(book: Rulebook, grade: str, origin: str = "domestic", elsewhere: str = "") -> str | None:
    """The rulebook's own name for the grade, if it is one of those it names.

    `elsewhere` is the rest of the description, such as the size, which may give the grade or contradict it.
    """
    rule = book.goods.grades
    return _read(grade, elsewhere, rule.of(origin), (*rule.names, *rule.imported))[0] if rule else None


def grade_problems(
    book: Rulebook, grade: str, origin: str = "domestic", elsewhere: str = ""
) -> list[Problem]:
    """None for goods that state no grade at all: somebody must then see to it."""
    rule, standards = book.goods.grades, book.goods.standards
    if rule is None:
        return []
    _name, wrong = _read(grade, elsewhere, rule.of(origin), (*rule.names, *rule.imported))
    if not wrong:
        return []
    message = Phrase(
        "Grade “%(grade)s” makes no warrant. These goods must be of one grade among: %(allowed)s.",
        grade=excerpt(wrong),
        allowed=allowed_grades(book, origin),
    )
    return [Problem(message, "grade", book.cite(rule, standards))]


def allowed_grades(book: Rulebook, origin: str) -> str:
    rule, standards = book.goods.grades, book.goods.standards
    names = ", ".join(rule.of(origin) if rule else ())
    return f"{names} ({', '.join(standards.names)})" if standards else names


@lru_cache(maxsize=4096)
def _read(
    grade: str, elsewhere: str, names: tuple[str, ...], family: tuple[str, ...]
) -> tuple[str | None, str]:
    """The one grade that is named, or else the text that is wrong. Neither, if no grade is stated."""
    stated, is_other = _mentions(grade, names, family)
    if is_other or len(stated) != bool(grade.strip()):
        return None, grade
    besides, is_other = _mentions(elsewhere, names, family)
    if is_other or len(stated | besides) > 1:
        return None, f"{grade} {elsewhere}".strip()
    return min(stated | besides, default=None), ""


def _mentions(text: str, names: tuple[str, ...], family: tuple[str, ...]) -> tuple[set[str], bool]:
    """The names that the text gives, and whether it denies one or gives another code of their series."""
    text, given, is_denied = tidied(text), set(), False
    for name in names:
        found, text = take(re.compile(rf"({NOT})?(?:{_spellings(name)})"), text)
        given |= {name} if found else set()
        is_denied |= any(one[1] for one in found)
    series = (_part(stem[0]) for name in family if (stem := re.match("[a-z]+", tidied(name))))
    others = [rf"{START}{stem}{_BETWEEN}(?:\d|[一二三]|[a-z]{{1,3}}{END})" for stem in series]
    return given, is_denied or any(re.search(other, text) for other in others)


def _spellings(name: str) -> str:
    code = _BETWEEN.join(map(_part, re.findall(r"[a-z]+|\d+|\w", tidied(name))))
    return "|".join(filter(None, (f"{START}{code}{_WHOLE}", _TRADE_NAMES.get(name))))


def _part(part: str) -> str:
    """Offices type a zero for the letter O, and a numeral in any script."""
    if not part.isdigit():
        return part.replace("o", "[o0]")
    return "(?:" + "|".join((f"0?{part}", *_NUMERALS.get(part, ()))) + ")"
