"""The standards, grades and finishes that stand beside a size's figures."""

import re

from rulebook.intake.sizes.text import END, GAP, START, take

USUAL_FINISH = "2b"
_STANDARD = re.compile(
    rf"{START}(?:(?:gb|yb|ys|qb) ?/? ?t ?|q/[a-z]+ ?|jis ?g ?|(?:astm|asme) ?s?a ?|gb ?"
    r"|(?:en|iso|din) ?(?=\d{5}))"
    r"\d{3,5}(?:\.\d{1,2})?(?:m|/a\d+m)?(?: ?[-:] ?(?:19|20)\d\d)?(?![\d.*])"
)
_FINISH = re.compile(
    rf"(?:(?<![a-z\d.])|(?<=30[14]|316|430|201)|(?<=\dl)|(?<=\*c))(?:2[bd]|[68]k){END}"
    rf"|{START}(?:ba|hl){END}|{START}no\.? ?[1-8](?![\d.])"
)
_STAINLESS = r"(?:20[12]|30[149]|31[067]|321|347|409|4[123]0|439|44[134]|904|2205|2507)"
_GRADE = re.compile(
    rf"{START}(?:(?:hrbf?|hpb)[ -]?\d{{3}}e?|q\d{{3}}(?:[a-e]{END})?|ss[345]\d0|s\d{{5}}|adc ?\d\d"
    rf"|(?:sp[hc][c-e]|spa-h){END}|(?:sus|aisi|tp|ss)[ -]?{_STAINLESS}(?:(?:l|s|h|ti|j\d){END})?)"
    rf"|(?<![\d.])(?:\d{{1,3}}(?:cr|mn)(?:\d{{1,2}}|ni|mo|ti|si|mn|cu|nb|n|v)*|\d{{3}}y\.\d"
    rf"|{_STAINLESS}(?:l|s|h|ti|j\d)){END}"
)
# Joined to other figures by *, or with a unit or a name, 304 is a width.
_BARE_GRADE = re.compile(
    rf"(?<![\d.*w宽度=]){_STAINLESS}(?![\d.*]| ?(?:[mcw毫厘]m?{END}|宽(?!度? ?[:=]? ?\d)))"
)
# Any other code of letters and digits, unless its letters name a dimension.
_CODE = re.compile(
    r"(?<![a-z\d/^])(?!(?:[dltw]|dia|thk|diameter|length|thickness|width)\d)[a-z]+\d[a-z\d]*(?![\d.])"
)
_SAME_STEEL = {
    name: usual
    for usual, names in {
        "304": ("s30408", "s30400", "06cr19ni10", "0cr18ni9"),
        "304l": ("s30403", "022cr19ni10", "00cr19ni10"),
        "316": ("s31608", "s31600", "06cr17ni12mo2", "0cr17ni12mo2"),
        "316l": ("s31603", "022cr17ni12mo2", "00cr17ni14mo2"),
    }.items()
    for name in names
}


def take_finishes(text: str) -> tuple[set[str], str]:
    found, text = take(_FINISH, _STANDARD.sub(GAP, text))
    return {re.sub(r"[ .]", "", finish[0]) for finish in found}, text


def take_grades(text: str, *, is_flat_steel: bool) -> tuple[list[str], str]:
    grades = []
    for pattern in (_GRADE, _CODE, _BARE_GRADE) if is_flat_steel else (_GRADE, _CODE):
        found, text = take(pattern, text)
        grades += [re.sub(r"[ -]", "", grade[0]) for grade in found]
    return grades, text


def steel_of(grade: str) -> str:
    """One name for what the trade and the standards call 304, SUS304, S30408 and 06Cr19Ni10."""
    return _SAME_STEEL.get(grade) or re.sub(rf"^(?:sus|aisi|tp|ss)(?={_STAINLESS})", "", grade)
