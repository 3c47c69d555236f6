"""The size of goods that are told apart by their dimensions: bars, rod, coils and rolls."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from rulebook.intake.sizes import doubts
from rulebook.intake.sizes.figures import Figure, Reading, best_readings, take_asides, take_figures
from rulebook.intake.sizes.grades import USUAL_FINISH, steel_of, take_finishes, take_grades
from rulebook.intake.sizes.text import END, GAP, START, tidied, without_grade
from rulebook.intake.sizes.words import EDGES, take_edges
from rulebook.intake.spelling import folded
from rulebook.text import Phrase

# In the order in which a size gives them: Φ20×9m, 5.75×1500×C, 70g×889.
DIMENSIONS = ("diameter", "length", "thickness", "grammage", "width")
_SAYS_NOTHING = re.compile(
    r"不锈钢?|[冷热]轧|带肋|光圆|螺纹钢?|钢筋|抗震|线材|高线|盘条|双胶纸|卷板|[钢板]卷|卷(?!筒?直?径)筒?"
    rf"|国标|表面|规格|边部(?:状态)?|{START}(?:cut[ -]to[ -]length|c|coils?|rebar|wire rod|stainless|steel"
    rf"|(?:hot|cold)[ -]rolled|[hc]rc|finish){END}"
)
# Words that may change the meaning of those that were understood.
_QUALIFIER = re.compile(
    r"[不未待非无没免否单半或约<>≤≥≈]|[一二三四五]级|盘螺|"
    r"一[边侧]|[通乱短]尺|以[上下]|左右"
    rf"|{START}(?:no|not|non|without|one|single|half|semi|part(?:ial)?ly|or|min|max|about|approx){END}"
)
_HOT_ROLLED = re.compile("热轧|hot[ -]rolled")
_WORD = re.compile(r"[^\W_]+|[<>≤≥≈]")


@dataclass(frozen=True, slots=True)
class Size:
    figures: Mapping[str, Decimal]
    """With those of the row's own columns. Of two readings, the one in the order of writing."""
    grade: str
    finish: str
    """Blank for the usual one."""
    edge: str
    words: str
    """What else it says."""
    doubts: tuple[Phrase, ...]


@lru_cache(maxsize=4096)
def read_size(
    size: str,
    alike: tuple[str, ...],
    grade: str = "",
    edge: str = "",
    columns: tuple[tuple[str, Decimal], ...] = (),
) -> Size:
    """`alike` is what the product's rule compares. The others are what the row says outside its size."""
    names = [name for name in DIMENSIONS if name in alike]
    text = without_grade(tidied(size), grade) if "grade" in alike else tidied(size)
    edges, text = take_edges(text)
    finishes, text = take_finishes(text)
    grades, text = take_grades(_SAYS_NOTHING.sub(GAP, text), is_flat_steel="thickness" in names)
    figures, text = take_figures(text)
    own_steels = _steels_in(grade)
    asides, figures = take_asides(figures, names)
    reading, unplaced, found = _choose(_less_the_grade(figures, names, own_steels), names, dict(columns))
    reading |= asides
    found += _against_columns(reading, columns)
    found += _about_grades(grades, grade, own_steels)
    words = _WORD.findall(text)
    if "edge" in alike:
        # Stainless coils are cold-rolled, so only there does the other word say something.
        unplaced += _HOT_ROLLED.findall(tidied(size))
    if "grade" not in alike and not grade:
        unplaced += grades
    if "edge" in alike:
        edge, about_edge = _edge(edges, edge)
        found += about_edge
    # Where no edge is known, any word may be a mill's own name for one.
    may_be_edge = "edge" in alike and (not edge or "边" in text or "edge" in text)
    unplaced += [word for word in words if may_be_edge or _QUALIFIER.search(word)]
    if unplaced:
        found.append(doubts.left_over(unplaced))
    return Size(
        figures=reading | dict(columns),
        grade=min(grades, default=""),
        finish=" ".join(sorted(finishes)) if finishes - {USUAL_FINISH} else "",
        edge=edge,
        words="".join(words),
        doubts=tuple(found),
    )


@lru_cache(maxsize=256)
def _steels_in(grade: str) -> frozenset[str]:
    """A grade's own column may say more too, as in 304/2B."""
    named, _rest = take_grades(take_finishes(tidied(grade))[1], is_flat_steel=True)
    return frozenset(map(steel_of, (*named, folded(grade))))


def _less_the_grade(figures: list[Figure], names: Sequence[str], steels: frozenset[str]) -> list[Figure]:
    """In 304*2.0*1219, the row's own grade is the figure too many."""
    others = [figure for figure in figures if figure.name or figure.written not in steels]
    return others if len(others) == len(names) else figures


def _choose(
    figures: Sequence[Figure], names: Sequence[str], columns: Reading
) -> tuple[Reading, list[str], list[Phrase]]:
    """The first reading that the row's columns bear out, what it leaves over, and any doubt of it."""
    readings = best_readings(figures, names)
    agreeing = [one for one in readings if one[0] | columns == columns | one[0]]
    (reading, rest), *others = agreeing or readings
    if others:
        return reading, [], [doubts.two_readings(doubts.worded(reading), doubts.worded(others[0][0]))]
    return reading, [figure.written for figure in rest], []


def _against_columns(reading: Reading, columns: Sequence[tuple[str, Decimal]]) -> Iterator[Phrase]:
    for name, figure in columns:
        if reading.get(name, figure) != figure:
            yield doubts.contradiction(doubts.worded({name: reading[name]}), doubts.worded({name: figure}))


def _about_grades(grades: Sequence[str], own: str, own_steels: frozenset[str]) -> Iterator[Phrase]:
    steels = {steel_of(grade): grade.upper() for grade in grades}
    others = [grade for steel, grade in steels.items() if steel not in own_steels]
    if own and others:
        yield doubts.contradiction(others[0], own)
    elif len(others) > 1:
        yield doubts.two_readings(*others[:2])


def _edge(in_size: set[str], column: str) -> tuple[str, list[Phrase]]:
    """A column that says more or less than one known edge is compared as it is written."""
    in_column, rest = take_edges(tidied(column))
    is_known = len(in_column) == 1 and not _WORD.search(_SAYS_NOTHING.sub(GAP, rest))
    own = in_column.pop() if is_known else folded(column)
    if len(in_size) > 1:
        return own or "cut or mill", [doubts.two_readings(*EDGES.values())]
    named = min(in_size, default="")
    if own and named and own != named:
        return own, [doubts.contradiction(EDGES[named], EDGES.get(own, column))]
    return own or named, []
