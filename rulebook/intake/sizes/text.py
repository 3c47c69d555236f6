"""A size in one spelling, and taking out of it what has been understood."""

import re
import unicodedata

NUMBER = r"(?:\d+(?:\.\d+)?|\.\d+)"
# Stands where something was taken out, so that its neighbours do not meet.
GAP = ";"
# Not \b, for which Chinese characters and digits are letters too.
START, END = r"(?<![a-z])", r"(?![a-z])"
_VARIANTS = str.maketrans("×✕✖╳∗ø⌀∅ф¢–—−〜邊軋無寬長徑", "*****φφφφφ---~边轧无宽长径")
_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:,\d{3})+(?!\d)")
_TIMES = re.compile(r"(?<=[\dmgtwl米克厚宽长)]) ?x ?(?=[\d.φ厚宽长]|(?:coil|[cdltw])(?![a-wyz]))| x ")


def tidied(text: str) -> str:
    """In lower case and half width, with * for every sign of multiplication, and no thousands commas."""
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().translate(_VARIANTS).split())
    text = _THOUSANDS.sub(lambda figure: figure[0].replace(",", ""), text)
    return re.sub(r" ?\* ?", "*", _TIMES.sub("*", text))


def take(pattern: re.Pattern[str], text: str) -> tuple[list[re.Match[str]], str]:
    found = list(pattern.finditer(text))
    return found, pattern.sub(GAP, text) if found else text


def without_grade(text: str, grade: str) -> str:
    """A grade that could be part of the size itself, such as 1 or A, stays."""
    grade = tidied(grade)
    if len(grade) < 2 or re.fullmatch(NUMBER, grade):
        return text
    return re.sub(rf"(?<![a-z\d.]){re.escape(grade)}(?![a-z\d]|\.\d)", GAP, text)
