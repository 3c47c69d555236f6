"""The ways in which a header may be meant: whole, without its unit, or by one of its rows or languages."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from toolkit.files import units, vocabulary
from toolkit.files.cells import PADDING, folded
from toolkit.files.scripts import simplified

LONGEST_HEADER = 100
CHINESE = re.compile("[\u4e00-\u9fff]")
_IGNORED = re.compile(rf"[\s_*.:#'{PADDING}-]")
_BRACKETS = re.compile(r"[()\[\]【】]")
_IN_BRACKETS = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_OF_ONE_SCRIPT = re.compile(r"[\u4e00-\u9fff][^a-z]*|[a-z][^\u4e00-\u9fff]*")
_WHOSE = re.compile("^(?:仓库|库方|我库|入库|到库|现场)(?=复[磅称]|过磅|实[测称收]|检斤)")
_NUMBERED = re.compile(r"(?<=[^\d\s])[\s_.-]*(?:\(?\d{1,2}\)?|\(?[一二三四五六左右①-⑨]\)?)(?=$|[\s(\[【/])")


def header_text(cell: object) -> str:
    return " ".join(simplified(folded(str(cell)[:LONGEST_HEADER])).split()).strip("*: ")


def spelling(text: object) -> str:
    return _IGNORED.sub("", header_text(text))


KNOWN = frozenset(map(spelling, vocabulary.EVERY_WORD))
VAGUE = frozenset(map(spelling, vocabulary.VAGUE))
PRODUCTION_DATES = frozenset(map(spelling, vocabulary.PRODUCED_ON))


@lru_cache(maxsize=8192)
def spellings_of(rows: tuple[str, ...], spans: bool = False) -> tuple[str, ...]:
    """Best first. `rows` are the header's from the top down; with `spans`, the top one heads a group."""
    texts = [header_text(row) for row in rows]
    found = [_IGNORED.sub("", "".join(texts))]
    for is_chinese in (True, False):
        by_row = [
            [word for word in _words(text) if bool(CHINESE.search(word)) == is_chinese] for text in texts
        ]
        found += _combined([words for words in by_row if words], spans)
    if len(texts) == 1:
        found.append(_IGNORED.sub("", units.split_header(texts[0])[0]))
    return tuple(filter(None, dict.fromkeys(found)))


def unnumbered(rows: Sequence[str]) -> tuple[str, ...]:
    """捆号2 as 捆号, for a table that is laid out in blocks."""
    return tuple(_NUMBERED.sub("", header_text(row)) for row in rows)


def remark_of(rows: Sequence[str]) -> str:
    """Whatever in a header may be its unit."""
    found = []
    for text in map(header_text, rows):
        found += [*_IN_BRACKETS.findall(text), units.split_header(text)[1], units.unit_alone(text) or ""]
        for part in _parts(text):
            found.append(units.unit_alone(part) or units.split_header(part)[1])
    return " ".join(filter(None, dict.fromkeys(found)))


def in_brackets(header: str) -> list[str]:
    return _IN_BRACKETS.findall(folded(header))


def _parts(text: str) -> Iterator[str]:
    for piece in _BRACKETS.split(text):
        yield from (part.strip(" /,|") for part in _OF_ONE_SCRIPT.findall(piece))


def _words(text: str) -> list[str]:
    parts = (part for part in _parts(text) if not units.unit_alone(part))
    return [_IGNORED.sub("", units.split_header(part)[0]) for part in parts]


def _combined(by_row: Sequence[Sequence[str]], spans: bool) -> Iterator[str]:
    words = [word for row in by_row for word in row]
    yield "".join(words)
    yield "".join(reversed(words))
    yield _WHOSE.sub("", "".join(words))
    if len(words) > 2:
        yield "".join(word for word in words if word not in VAGUE)
        yield "".join(words[-2:])
    # A word in brackets only explains the one before it, unless that one says too little.
    alone = [word for row in (by_row[::-1] if spans else by_row) for word in row[: 1 + (row[0] in VAGUE)]]
    yield from sorted(alone, key=VAGUE.__contains__)
