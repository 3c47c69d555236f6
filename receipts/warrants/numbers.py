import re
from collections.abc import Iterable

from django.db.models import Q

from receipts.warrants.models import Warrant
from toolkit.db.numbering import number_for
from toolkit.forms.fields import half_width

WITHOUT_ZEROS = re.compile(rf"(?:{Warrant.prefix})?([0-9]{{1,7}})")
ENDS_IN_DIGITS = re.compile(r"(.*?)(\d{1,15})")


def as_ranges(numbers: Iterable[str]) -> str:
    """Such as "CD01~CD03 CD07", which can be pasted into any form that asks for warrants."""
    runs: list[list[str]] = []
    for number in sorted(numbers):
        if runs and _after(runs[-1][-1]) == number:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return " ".join("~".join(run) for run in runs)


def spellings(typed: str) -> set[str]:
    """The numbers that may be meant: in either case or width, and CD0000042 for "42"."""
    text = half_width(typed)
    short = WITHOUT_ZEROS.fullmatch(text.upper())
    return {typed, text, text.upper(), text.lower(), *([number_for(Warrant, int(short[1]))] if short else [])}


def starting_with(typed: str) -> Q:
    return Q(*(("number__startswith", text) for text in sorted(spellings(typed))), _connector=Q.OR)


def _after(number: str) -> str | None:
    parts = ENDS_IN_DIGITS.fullmatch(number)
    return f"{parts[1]}{int(parts[2]) + 1:0{len(parts[2])}d}" if parts else None
