"""The words for a coil's edge and for a product's form, and what a negation makes of them."""

import re

from rulebook.intake.sizes.text import END, START, take
from rulebook.text import Phrase

EDGES = {"cut": Phrase("cut edge"), "mill": Phrase("mill edge")}
FORMS = {"plate": Phrase("plates"), "briquette": Phrase("briquettes")}
NOT = rf"(?:[不未非无没免](?:[经需用有是做作含]|进行)? ?|{START}(?:un|non|not|no|without|w/o)[ -]?)"
_ANSWERED_NO = rf" ?[:=(] ?(?:否|无|no?{END}(?!\.? ?\d))\)?"
_CUT = (
    rf"[切剪裁修]边|(?<=[不未已])切(?![\u4e00-\u9fff])|^切$"
    rf"|(?:cut(?![ -](?:to|length|size|sheet|plate){END})|slit(?:ted)?|trim(?:med|ming)?|sheared)"
    rf"(?:[ -]?edges?)?{END}"
)
_CUT_EDGE = re.compile(
    rf"(?:edges?[ -]?)?(?P<before>{NOT})?(?(before)|(?:{START}|(?![a-z])))"
    rf"(?:{_CUT})(?P<after>{_ANSWERED_NO})?"
    rf"|{START}(?:ec|s/?e){END}"
)
_MILL_EDGE = re.compile(
    rf"(?:毛|轧制?|原|自然)边|^毛$|{START}(?:(?:mill|natural|raw|rolled)[ -]?edges?|em|m/?e){END}"
    rf"|(?<![a-z] ){START}mill(?![ -]?[a-z])"
)
# No shipped rulebook names these. One that does lists it under its key.
OTHER_FORMS = {
    "powder": rf"镍?粉末?|(?:nickel )?powders?{END}",
    "pellet": rf"镍?[珠丸粒]|镍球|球状|{START}(?:pellets?|shots?|granules?|balls?){END}",
    "round": rf"镍[扣花冠饼]|{START}(?:rounds?|crowns?|discs?|buttons?){END}",
    "cut": (
        r"(?:小板|小块|镍[块角条片]|[剪切裁][切割]?[板块片]|剪切|切割)(?:镍?板)?"
        rf"|{START}(?:(?:cut|sheared)(?![ -]?edge)(?: (?:nickel )?(?:plate|cathode)s?)?|squares|strips?){END}"
    ),
    "scrap": rf"[废碎残]镍?[板料]?|边角料|{START}(?:scrap|offcuts?){END}",
    "compound": rf"镍生?铁|冰镍|[硫氯氧][酸化]镍|{START}(?:ferro-?nickel|matte|sul(?:ph|f)ate|oxide){END}",
}
_FORM_WORDS = {
    **OTHER_FORMS,
    "briquette": rf"镍?豆|(?:nickel )?briquett?e?s?{END}",
    "plate": rf"(?:电解)?镍?整?板|(?:nickel )?(?:plate|cathode)s?{END}",
}


def take_edges(text: str) -> tuple[set[str], str]:
    """An edge that is not cut is a mill edge. 无毛边 may only mean no burr, so its 无 stays in the text."""
    cut, text = take(_CUT_EDGE, text)
    mill, text = take(_MILL_EDGE, text)
    edges = {"mill" if bool(word["before"]) != bool(word["after"]) else "cut" for word in cut}
    return edges | {"mill" for _word in mill}, text


def take_forms(text: str, keys: tuple[str, ...]) -> tuple[set[str], set[str], str]:
    """Those that the text affirms, those that it denies, and the rest of it."""
    affirmed: set[str] = set()
    denied: set[str] = set()
    for key in keys:
        word = _FORM_WORDS.get(key, re.escape(key))
        found, text = take(re.compile(rf"({NOT})?(?:{word})({_ANSWERED_NO})?"), text)
        for named in found:
            (denied if any(named.groups()) else affirmed).add(key)
    return affirmed, denied, text
