"""A size's figures, and which dimension each can be."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import product

from rulebook.intake.sizes.text import END, GAP, NUMBER, START

Reading = dict[str, Decimal]
"""Length in metres, grammage in g/m², and the others in millimetres."""

LONGEST_IN_METRES = 100
SHORTEST_COIL = 20
WIDEST_CORE = 200
MOST_FIGURES = 6
# What tells the figures apart where they have no unit and no name. These are not the rulebook's limits.
_USUAL = {"length": (3, 13), "thickness": (0, 30), "grammage": (20, 400), "width": (200, 2500)}
_BAR_DIAMETERS = (6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 50)
_MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000}
_UNITS = {
    "mm": rf"(?:mm|millimet(?:re|er)s?){END}|毫米",
    "cm": rf"(?:cm|centimet(?:re|er)s?){END}|厘米|公分",
    "m": rf"(?:m|met(?:re|er)s?){END}|米",
    "g": rf"(?:g|克)(?: ?[/每] ?(?:m\^?2|sqm|平方米?|平米))|(?:gsm|g){END}|克(?!重 ?:? ?\d)",
    "other": rf"(?:in|inch(?:es)?|ft|feet|ga|gauge|kg|tons?|pcs){END}"
    r"|英?寸|英尺|公斤|千克|[\"'′”#%丝吨支根张]",
}
_NAMES = {
    "roll_diameter": rf"卷筒?直?径|外径|{START}(?:roll diameter|od){END}",
    "core_diameter": rf"[筒纸]芯(?:直径|内径)?|内径|{START}(?:core(?: diameter)?|id){END}",
    "diameter": rf"φ|(?:公称)?直径|{START}(?:diameter|dia\.?|d){END}",
    "length": rf"定尺(?:长度)?|长度?|{START}(?:length|long|l){END}",
    "thickness": rf"厚度?|{START}(?:thick(?:ness)?|thk|t){END}",
    "width": rf"幅宽|门幅|宽[度幅]?|{START}(?:width|wide|w){END}",
    "grammage": rf"定量|克重|{START}(?:grammage|gsm){END}",
}
_UNIT = "|".join(_UNITS.values())
_DEVIATION = rf"{NUMBER}(?: ?(?:{_UNIT}))?"
_TOLERANCE = re.compile(
    r"(?<=[\dmg米克])(?:"
    rf" ?\( ?(?:(?:±|\+/?-|[+-]) ?{_DEVIATION}|[+-]?{NUMBER} ?[/,~] ?[+-]{_DEVIATION}) ?\)"
    rf"| ?(?:±|\+/?-) ?{NUMBER}(?: ?%)?| ?\+{NUMBER} ?/ ?-{NUMBER})"
)
_FIGURE = re.compile(
    rf"(?P<value>{NUMBER})(?: ?(?:{'|'.join(f'(?P<{unit}>{words})' for unit, words in _UNITS.items())})"
    rf"|(?P<letters>(?![dltw]{END})[a-z]+))?"
)
_NAME = re.compile("|".join(f"(?P<{name}>{words})" for name, words in _NAMES.items()))
_NEXT_TO = re.compile(r"[ :=()φ]*")
_UP_TO = re.compile(r" ?(?:(?P<dash>-)|[~至到]|to) ?φ?")


@dataclass(frozen=True)
class Figure:
    written: str
    value: Decimal
    unit: str
    """"other" for one that measures none of our dimensions, and for a range."""
    name: str = ""

    def measure(self, name: str) -> Decimal | None:
        """None if it cannot be that dimension."""
        if self.name not in ("", name) or self.unit == "other":
            return None
        if name == "grammage":
            return self.value if self.unit in ("", "g") else None
        if self.unit == "g" or (self.unit == "m" and name in ("diameter", "thickness")):
            return None
        if not self.unit:
            return in_metres(self.value) if name == "length" else self.value
        return self.value * _MILLIMETRES[self.unit] / (1000 if name == "length" else 1)

    def is_usual(self, name: str) -> bool:
        if (measure := self.measure(name)) is None:
            return False
        least, most = _USUAL.get(name, (0, 0))
        return measure in _BAR_DIAMETERS if name == "diameter" else least < measure <= most


def in_metres(length: Decimal) -> Decimal:
    return length / 1000 if length > LONGEST_IN_METRES else length


def take_figures(text: str) -> tuple[list[Figure], str]:
    """A figure with a tolerance counts as its nominal value."""
    text = _TOLERANCE.sub(" ", text)
    found = list(_FIGURE.finditer(text))
    figures = [Figure(one[0], Decimal(one["value"]), _unit_of(one)) for one in found]
    edges = [0, *(place for one in found for place in one.span()), len(text)]
    between = [text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
    for place, words in enumerate(between):
        _give_names(figures, place, words)
    return list(_with_ranges(figures, between)), _NAME.sub(GAP, GAP.join(between))


def _unit_of(figure: re.Match[str]) -> str:
    return "other" if figure["letters"] else next((unit for unit in _UNITS if figure[unit]), "")


def _give_names(figures: list[Figure], place: int, words: str) -> None:
    """A name in the words before `place` is the next figure's (宽1219), or else the last one's (1219宽)."""
    for word in _NAME.finditer(words):
        name = str(word.lastgroup)
        sides = ((place, words[word.end() :]), (place - 1, words[: word.start()]))
        beside = [
            side
            for side, gap in sides
            if 0 <= side < len(figures) and not figures[side].name and _NEXT_TO.fullmatch(gap)
        ]
        if word[0] == "φ":
            beside = [side for side in beside if side == place]
        if beside:
            side = max(beside, key=lambda side: figures[side].is_usual(name))
            figures[side] = replace(figures[side], name=name)


def _with_ranges(figures: Sequence[Figure], between: Sequence[str]) -> Iterator[Figure]:
    place = 0
    while place < len(figures):
        first, *following = figures[place : place + 2]
        joint = _UP_TO.fullmatch(between[place + 1]) if following else None
        if joint and (not joint["dash"] or _could_be_range(first, following[0])):
            yield Figure(f"{first.written}{joint[0]}{following[0].written}", first.value, "other")
            place += 2
        else:
            yield first
            place += 1


def _could_be_range(low: Figure, high: Figure) -> bool:
    """A dash also parts dimensions, as in Φ10-12m and 2.0-1219."""
    is_one_kind = low.unit in ("", high.unit) and not (low.name == "diameter" and high.unit == "m")
    return is_one_kind and low.value < high.value <= low.value * 2


def take_asides(figures: Sequence[Figure], names: Sequence[str]) -> tuple[Reading, list[Figure]]:
    """What a size may add to the dimensions that must be alike: a coil's length, a roll's diameters."""
    asides: Reading = {}
    rest = []
    for figure in figures:
        name = figure.name
        if "grammage" in names and name == "diameter":
            name = (
                "core_diameter"
                if figure.value < WIDEST_CORE and figure.unit in ("", "mm")
                else "roll_diameter"
            )
        measure = replace(figure, name=name).measure(name)
        if "grammage" in names and name.endswith("_diameter") and measure and name not in asides:
            asides[name] = measure
        else:
            rest.append(figure)
    if (
        "width" in names
        and len(rest) > len(names)
        and (length := next(filter(_is_a_coils_length, rest), None))
    ):
        rest.remove(length)
    return asides, rest


def _is_a_coils_length(figure: Figure) -> bool:
    """A bare 420 could as well be a width, and 6000 is the length of a plate."""
    is_plain = figure.unit or figure.value > LONGEST_IN_METRES
    return bool(is_plain and (figure.measure("length") or 0) >= SHORTEST_COIL)


def best_readings(figures: Sequence[Figure], names: Sequence[str]) -> list[tuple[Reading, list[Figure]]]:
    """Those that make most sense of most figures, each with the figures that it leaves over.

    The one in the order of writing comes first.
    """
    choices = [
        [*(place for place, one in enumerate(figures[:MOST_FIGURES]) if one.measure(name)), None]
        for name in names
    ]
    by_merit: dict[tuple[int, int], list[tuple[Reading, list[Figure]]]] = {}
    for places in product(*choices):
        chosen = {
            name: figures[place] for name, place in zip(names, places, strict=True) if place is not None
        }
        if len(set(places) - {None}) < len(chosen):
            continue
        sense = sum(bool(one.name) + one.is_usual(name) for name, one in chosen.items())
        reading = {name: one.measure(name) or one.value for name, one in chosen.items()}
        equals = by_merit.setdefault((len(chosen), sense), [])
        if all(reading != other for other, _rest in equals):
            equals.append((reading, [one for place, one in enumerate(figures) if place not in places]))
    best = by_merit[max(by_merit)]
    # A bar's size of one figure is its diameter, though 12 is also a length.
    return best[:1] if len(figures) == 1 else best
