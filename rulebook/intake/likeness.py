"""What must be alike within a warrant, read from the size (规格) where a list has no column for it."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

from rulebook.intake.records import ListedPiece
from rulebook.schema import Rulebook, for_origin
from rulebook.text import Phrase

LABELS = {
    "producer": Phrase("producer"),
    "brand": Phrase("brand"),
    "grade": Phrase("grade"),
    "quality_class": Phrase("quality class"),
    "shape": Phrase("shape"),
    "form": Phrase("form"),
    "pieces_per_bundle": Phrase("ingots in a bundle"),
    "packaging": Phrase("packaging"),
    "batch": Phrase("batch"),
    "bill_of_lading": Phrase("bill of lading"),
    "diameter": Phrase("diameter"),
    "length": Phrase("length"),
    "width": Phrase("width"),
    "thickness": Phrase("thickness"),
    "edge": Phrase("edge"),
    "grammage": Phrase("grammage"),
    "roll_diameter": Phrase("roll diameter"),
    "core_diameter": Phrase("core diameter"),
}
# In the order in which a size gives them: Φ20×9m, 5.75×1500×C, 70g×889.
DIMENSIONS = ("diameter", "length", "thickness", "grammage", "width")
_FIGURE = re.compile(r"(?<![\d.])(\d{1,6}(?:\.\d{1,4})?)(mm|毫米|m|米|g|克)?")
_NOT_A_FIGURE = re.compile(r"(?<=[g克])/(?:m2|m\^2|平方米)|\b(?:hrbf?|hpb|q)\d{3}[a-e]?|\b2b\b")
_EDGES = {"切边": "cut", "cut": "cut", "slit": "cut", "毛边": "mill", "mill": "mill"}
_FORM_WORDS = {"briquette": ("briquette", "豆")}
LONGEST_IN_METRES = 100


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).casefold().split())


@lru_cache(maxsize=4096)
def _read_size(size: str, names: tuple[str, ...]) -> dict[str, Decimal]:
    text = _NOT_A_FIGURE.sub(" ", unicodedata.normalize("NFKC", size).casefold())
    found: dict[str, Decimal] = {}
    unnamed = []
    for figure, unit in _FIGURE.findall(text):
        name = {"m": "length", "米": "length", "g": "grammage", "克": "grammage"}.get(unit)
        if name in names:
            found.setdefault(name, Decimal(figure))
        else:
            unnamed.append(Decimal(figure))
    found.update(zip([name for name in names if name not in found], unnamed, strict=False))
    for small in ("thickness", "grammage"):
        if small in found and found.get("width", found[small]) < found[small]:
            found[small], found["width"] = found["width"], found[small]
    return found


class Likeness:
    def __init__(self, book: Rulebook, origin: str) -> None:
        self.rule = for_origin(book.goods.likeness, origin)
        self.forms = book.goods.forms
        self.names: tuple[str, ...] = self.rule.attributes if self.rule else ()
        if "batch" in self.names and "producer" not in self.names:
            # Two producers may use one batch number.
            self.names += ("producer",)
        self._in_size = tuple(name for name in DIMENSIONS if name in self.names)

    def dimension(self, piece: ListedPiece, name: str) -> Decimal | None:
        figure: Decimal | None = getattr(piece, name)
        if figure is None:
            figure = _read_size(piece.size, self._in_size).get(name)
        if figure is not None and name == "length" and figure > LONGEST_IN_METRES:
            return figure / 1000
        return figure

    def value(self, piece: ListedPiece, name: str) -> object:
        """Blank where the list does not say."""
        if name in DIMENSIONS:
            return self.dimension(piece, name) or folded(piece.size)
        if name == "pieces_per_bundle":
            return piece.pieces_per_bundle or ""
        if name == "edge":
            text = folded(piece.edge or piece.size)
            return next((edge for word, edge in _EDGES.items() if word in text), folded(piece.edge))
        if name == "quality_class":
            return folded(piece.quality_class or piece.grade)
        if name in ("shape", "packaging"):
            return folded(getattr(piece, name) or piece.size)
        return folded(getattr(piece, name))

    def of(self, piece: ListedPiece) -> dict[str, object]:
        values = {name: self.value(piece, name) for name in self.names}
        if self.forms:
            text = folded(piece.form or f"{piece.shape} {piece.size} {piece.grade}")
            named = (
                form for form in self.forms if any(map(text.count, _FORM_WORDS.get(form.key, (form.key,))))
            )
            form = next(named, self.forms[0])
            values |= {"form": form.key} | {name: self.value(piece, name) for name in form.also_alike}
        return values
