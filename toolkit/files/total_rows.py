"""Total rows: telling them from data, and taking out their figures and counts."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from rulebook.errors import Problem
from toolkit.files.cells import BadCell, Unsaved, filled_in, folded, is_filled, shown
from toolkit.files.columns import TEXT, Weight
from toolkit.files.fields import Field
from toolkit.files.layout import Strip
from toolkit.files.margins import (
    CHINESE_TOTAL,
    COUNT,
    COUNT_LABEL,
    MEASURE_WORDS,
    POSSIBLE_TOTAL,
    TOTAL_HINT,
    TOTAL_IN_WORDS,
)
from toolkit.files.marks import Mark
from toolkit.files.meanings import Meanings
from toolkit.files.spellings import in_brackets
from toolkit.files.units import A_WEIGHT_UNIT, GRAMS, WEIGHT_UNITS, weight_units_in

_LONGEST_LABEL = 60
_LONGEST_TEXT = 400
_NUMBER = r"(?<![\d.,])(\d{1,3}(?:,\d{3}){1,4}(?:\.\d{1,6})?|\d{1,12}(?:\.\d{1,6})?)"
_WEIGHT = re.compile(rf"([\u4e00-\u9fff]{{0,8}}|[a-z ]{{0,20}})[: ]*{_NUMBER} ?({A_WEIGHT_UNIT})(?![a-z])")
_COUNTED = re.compile(rf"(?<![\d.,a-z])(\d{{1,9}}) ?({MEASURE_WORDS})|{COUNT_LABEL}[: ]*(\d{{1,9}})(?![\d.])")
_COUNT_LABEL = re.compile(rf"{COUNT_LABEL}[:：]?")
_OF_A_TOTAL = re.compile(
    r"承[前上]页|[过转][次下]页|[接续]上页|结转|本[页车批日月年]|以上|"
    r"[合总小共累總] *[计計]|汇总|计数|[共总]|grand|sub|totals?|sum"
)
_A_MEASURE = re.compile(rf"(?:[净毛]?重量?|数量|{COUNT_LABEL}|{MEASURE_WORDS})?")
_IN_CAPITALS = re.compile("[零壹贰叁肆伍陆柒捌玖拾]")
_ANOTHER_WEIGHT = re.compile("(?:总|合计)[毛皮]重量?:?")
_FILLER = re.compile(r"[\s,;:.。、()/-]")


@dataclass(frozen=True)
class Sum:
    """A figure that one of `fields` must add up to, in `unit` if it names one."""

    fields: Sequence[Field]
    figure: Decimal
    written: str
    unit: str | None = None

    def figure_for(self, summed: Field) -> Decimal:
        kind = summed.column.kind
        if self.unit and isinstance(kind, Weight):
            return self.figure * GRAMS[self.unit] / GRAMS[kind.unit]
        return self.figure


@dataclass(frozen=True)
class Count:
    """`word` is its measure word, or blank for a bare figure under the piece numbers."""

    number: int
    word: str
    written: str


@dataclass
class Total:
    """`at` orders it among the rows. One from a title or a footer is `loose`, and may be of other weights."""

    row: int
    at: tuple[int, int]
    block: int
    strip: Strip
    place: str
    is_loose: bool = False
    sums: list[Sum] = field(default_factory=list)
    counts: list[Count] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def is_total(cells: Sequence[object], strip: Strip) -> bool:
    if not TOTAL_HINT.search("".join([cell for cell in cells if isinstance(cell, str)])):
        return False
    filled = {position: str(cell)[:_LONGEST_LABEL] for position, cell in enumerate(cells) if is_filled(cell)}
    first = min(filled)
    if CHINESE_TOTAL.fullmatch(filled[first] + filled.get(first + 1, "")[:1]):
        return True
    texts = [field for field in strip.fields if field.column.kind is TEXT and field.position in filled]
    anchors = [field.position for field in texts if field.column.required or field.column.identifies]
    if any(CHINESE_TOTAL.fullmatch(filled[position]) for position in (first, *(anchors or filled))):
        return True
    return bool(POSSIBLE_TOTAL.fullmatch(filled[first]) or TOTAL_IN_WORDS.match(filled[first])) and not any(
        _describes_goods(field, filled[field.position]) for field in texts if field.position != first
    )


def _describes_goods(field: Field, text: str) -> bool:
    # AutoSum also adds up batch numbers, if they look like numbers.
    is_sum = (field.column.counts or not field.column.required) and text.replace(".", "").isdigit()
    return not (is_sum or COUNT.fullmatch(text) or _WEIGHT.fullmatch(folded(text)))


def read_total(
    total: Total, cells: Sequence[object], above: Sequence[object], meanings: Meanings
) -> list[tuple[int, object]]:
    """Fills the total in, and returns the cells that it could not use.

    A label's own words, as in 甲车 小计, are used if the line `above` has them too.
    """
    fields = {field.position: field for field in total.strip.fields}
    unused: list[tuple[int, object]] = []
    label = ""
    opening = folded(shown(filled_in(cells)[0][1]))
    # 总毛重 is no sum of a column, and 合计(吨) gives its own unit.
    is_of_another = bool(_ANOTHER_WEIGHT.fullmatch(opening))
    unit = next(iter(weight_units_in(" ".join(in_brackets(opening)))), None)
    for position, cell in enumerate(cells):
        if not is_filled(cell):
            continue
        field, text = fields.get(position), shown(cell, _LONGEST_TEXT)
        if isinstance(cell, Unsaved) or (is_of_another and not _is_read(opening, total, meanings)):
            unused.append((position, cell))
        elif label and text.isdigit():
            read_words(total, label + text, meanings)
        elif field and field.column.is_numeric and field.column.adds_up and not _is_wording(text):
            _read_figure(total, replace(field, unit=unit) if unit else field, cells)
        elif field and field.column.counts and text.isascii() and text.isdigit() and len(text) < 10:
            total.counts.append(Count(int(text), "", text))
        elif not read_words(total, text, meanings, known=map(shown, above)):
            unused.append((position, cell))
        label = text if _COUNT_LABEL.fullmatch(text) else ""
    return unused


def _is_read(label: str, total: Total, meanings: Meanings) -> bool:
    ranks = meanings.ranks(meanings.word_in(_OF_A_TOTAL.sub("", label).strip(" :")))
    return any(field.column.key in ranks for field in total.strip.figures)


def _is_wording(text: str) -> bool:
    is_label = any(pattern.fullmatch(text) for pattern in (CHINESE_TOTAL, POSSIBLE_TOTAL, COUNT))
    weight = _WEIGHT.fullmatch(folded(text))
    return is_label or bool(
        _IN_CAPITALS.search(text) or TOTAL_IN_WORDS.match(text) or (weight and weight[1].strip())
    )


def _read_figure(total: Total, field: Field, cells: Sequence[object]) -> None:
    try:
        figure = field.read(cells)
    except BadCell as bad:
        total.problems.append(field.problem(total.row, cells[field.position], bad.reason))
    else:
        if figure is not None and not isinstance(figure, Mark):
            total.sums.append(Sum([field], Decimal(figure), shown(cells[field.position])))


def read_words(total: Total, written: str, meanings: Meanings, known: Iterable[str] = ()) -> bool:
    """Takes the weights and counts out of a text, and says whether that was all of it."""
    weights = [field for field in total.strip.figures if isinstance(field.column.kind, Weight)]

    def take_weight(found: re.Match[str]) -> str:
        word = meanings.word_in(_OF_A_TOTAL.sub("", found[1]).strip())
        named = [field for field in weights if field.column.key in meanings.ranks(word)]
        is_other = word and not named and word not in ("重量", "数量", "净重", "weight")
        if is_other or not weights:
            return found[0]
        figure = Decimal(found[2].replace(",", ""))
        total.sums.append(Sum(named or weights, figure, found[0].strip(), WEIGHT_UNITS[found[3]]))
        return ""

    def take_count(found: re.Match[str]) -> str:
        total.counts.append(Count(int(found[1] or found[4]), found[2] or found[3], found[0]))
        return ""

    text = folded(written)
    rest = _WEIGHT.sub(take_weight, _COUNTED.sub(take_count, text))
    rest = _FILLER.sub("", _OF_A_TOTAL.sub("", rest))
    if _A_MEASURE.fullmatch(rest) or rest in WEIGHT_UNITS:
        return True
    return any(rest == _FILLER.sub("", folded(cell)) for cell in known)
