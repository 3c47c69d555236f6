"""Labels and their values, as offices write them above, between and below the rows."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from toolkit.files.cells import PADDING, Line, filled_in
from toolkit.files.columns import Carry, Column
from toolkit.files.meanings import Meanings
from toolkit.files.spellings import CHINESE, VAGUE

_LONGEST_TITLE = 300
_LONGEST_LABEL = 30
_LONGEST_CHINESE_LABEL = 6
_MOST_LABEL_WORDS = 5
_MOST_CELLS = 60
_COLON = re.compile(r"(?<!\d)[:：]|[:：](?!\d)")
_BREAK = re.compile(rf"[{PADDING},，;；。、|(（]+")
_EDGES = PADDING + ",，;；。|_"
# "本批生产日期为2026年6月1日" has no colon, but is plain enough.
_DATE_IN_PROSE = re.compile(r"(?:本批|本车|以上)?(?:货物|产品)?(..日期)(?:均?[为是])?(?=\d{4})")


@dataclass(frozen=True)
class Said:
    """A value and its label. `label` is blank for text that has none, and `word` if no import knows it."""

    line: int
    position: int
    label: str
    word: str
    value: object

    def column(self, meanings: Meanings, present: Collection[str] = ()) -> Column | None:
        """A vague label such as 日期 is the form's own, unless the table cannot do without it."""
        column = meanings.column(self.word)
        if not column or column.carry is Carry.NEVER:
            return None
        is_needed = column.required and not column.identifies and column.key not in present
        return column if self.word not in VAGUE or is_needed else None


def said_in(lines: Sequence[Line], meanings: Meanings) -> Iterator[Said]:
    """Every filled cell of the lines is in something that is yielded."""
    index = 0
    while index < len(lines):
        number, cells = lines[index]
        below = lines[index + 1] if index + 1 < len(lines) else None
        if below and _heads(cells, below[1], meanings):
            for position, cell in filled_in(below[1]):
                label = str(cells[position])
                yield Said(below[0], position, label, meanings.word_in(label), cell)
            index += 2
        else:
            yield from _along(number, cells, meanings)
            index += 1


def _heads(cells: Sequence[object], below: Sequence[object], meanings: Meanings) -> bool:
    """A line of labels over a line of their values."""
    labels, values = dict(filled_in(cells)), dict(filled_in(below))
    return (
        1 < len(labels) <= _MOST_CELLS
        and labels.keys() == values.keys()
        and 2 * sum(bool(meanings.word_in(cell)) for cell in labels.values()) > len(labels)
        and not any(map(meanings.word_in, values.values()))
    )


def _along(line: int, cells: Sequence[object], meanings: Meanings) -> Iterator[Said]:
    filled = filled_in(cells)
    if len(filled) > _MOST_CELLS:
        yield from (Said(line, position, "", "", cell) for position, cell in filled)
        return
    waiting: Said | None = None
    for position, cell in filled:
        found = [Said(line, position, *one) for one in _split(cell, meanings)]
        if waiting and found and not found[0].label:
            found[0] = Said(line, position, waiting.label, waiting.word, found[0].value)
        elif waiting:
            yield Said(line, waiting.position, "", "", waiting.label)
        waiting = found.pop() if found and found[-1].value == "" else None
        yield from (one if one.value != "" else Said(line, position, "", "", one.label) for one in found)
    if waiting:
        yield Said(line, waiting.position, "", "", waiting.label)


def _split(cell: object, meanings: Meanings) -> Iterator[tuple[str, str, object]]:
    """Each label in the cell, with its word and its value."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_TITLE:
        yield "", "", cell
        return
    first, *others = _COLON.split(_with_colons(cell.strip(PADDING), meanings))
    if not others:
        word = _word_of(first, meanings)
        yield (first, word, "") if word else ("", "", first)
        return
    lead, label = _ending_label(first, meanings, is_first=True)
    if lead:
        yield "", "", lead
    for between in others[:-1]:
        value, following = _ending_label(between, meanings, is_first=False)
        yield label, _word_of(label, meanings), value
        label = following
    yield label, _word_of(label, meanings), _closed(others[-1].strip(_EDGES))


def _closed(value: str) -> str:
    """Without the bracket that closes around its label, as in 码单（商标：云岭）."""
    is_extra = sum(map(value.count, ")）")) > sum(map(value.count, "(（"))
    return value[:-1] if is_extra and value[-1] in ")）" else value


def _with_colons(text: str, meanings: Meanings) -> str:
    text = _DATE_IN_PROSE.sub(r" \1：", text)
    if _COLON.search(text) or _word_of(text, meanings):
        return text
    *words, last = text.split() or [""]
    labels = (f"{word}：" if CHINESE.match(word) and _word_of(word, meanings) else word for word in words)
    return " ".join((*labels, last))


def _word_of(label: str, meanings: Meanings) -> str:
    """Stricter than for a header, since "商标 ABC" is a label and its value."""
    if len(label) > _LONGEST_LABEL or any(map(str.isdigit, label)):
        return ""
    tokens = label.split()
    is_bilingual = len(tokens) > 1 and CHINESE.match(tokens[0]) and not CHINESE.search(tokens[-1])
    if is_bilingual and not meanings.word_in(" ".join(tokens[1:])):
        return ""
    if len(tokens) > 1 and not CHINESE.search(tokens[0]) and CHINESE.search(tokens[-1]):
        return meanings.word_in(label) if meanings.word_in(" ".join(tokens[:-1])) else ""
    return meanings.word_in(label)


def _ending_label(text: str, meanings: Meanings, *, is_first: bool) -> tuple[str, str]:
    """The text before a colon, as what came earlier and the colon's label."""
    text = text.strip(_EDGES)
    starts = [0, *(gap.end() for gap in _BREAK.finditer(text))][-_MOST_LABEL_WORDS:]
    start = next((start for start in starts if _word_of(text[start:], meanings)), None)
    if start is None and not is_first and len(starts) == 1:
        # After a value, Chinese may run on with no space: 商标：云岭牌号：…
        inside = range(max(1, len(text) - _LONGEST_CHINESE_LABEL), len(text) - 1)
        chinese = (start for start in inside if CHINESE.match(text, start))
        start = next((one for one in chinese if _word_of(text[one:], meanings) not in ("", *VAGUE)), None)
    if start is None:
        start = next((one for one in reversed(starts) if text[one - 1 : one] not in ("(", "（")), 0)
    return text[:start].strip(_EDGES), text[start:]
