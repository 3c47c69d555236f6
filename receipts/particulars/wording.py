from collections.abc import Iterable
from functools import reduce

from rulebook.text import Phrase

Words = Phrase | str


def listed(parts: Iterable[Words]) -> Words:
    """Those that are not blank, with the reader's semicolon between them."""
    if not (given := [part for part in parts if part]):
        return ""
    return reduce(lambda first, second: Phrase("%(first)s; %(second)s", first=first, second=second), given)
