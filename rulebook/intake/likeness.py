"""What must be alike within a warrant, read from the size (规格) where a list has no column for it."""

from decimal import Decimal
from operator import attrgetter

from rulebook.intake.labels import LABELS
from rulebook.intake.records import ListedPiece
from rulebook.intake.sizes.described import description, read_form
from rulebook.intake.sizes.figures import LONGEST_IN_METRES, in_metres
from rulebook.intake.sizes.measured import DIMENSIONS, Size, read_size
from rulebook.intake.sizes.text import tidied
from rulebook.intake.spelling import folded
from rulebook.schema import Rulebook, for_origin
from rulebook.schema.goods import Form
from rulebook.text import Phrase

__all__ = ["DIMENSIONS", "LABELS", "LONGEST_IN_METRES", "Likeness", "folded"]


class Likeness:
    def __init__(self, book: Rulebook, origin: str) -> None:
        self.rule = for_origin(book.goods.likeness, origin)
        self.forms = book.goods.forms
        self.names: tuple[str, ...] = self.rule.attributes if self.rule else ()
        if "batch" in self.names and "producer" not in self.names:
            # Two producers may use one batch number.
            self.names += ("producer",)
        self._is_measured = any(name in self.names for name in DIMENSIONS)
        self._columns = (*DIMENSIONS, "roll_diameter", "core_diameter")
        self._said = attrgetter("size", "grade", "edge", *self._columns)
        # Each coil of a long list may have a size of its own, and each is asked for many times.
        self._sizes: dict[object, Size] = {}

    def _size(self, piece: ListedPiece) -> Size:
        if (said := self._said(piece)) not in self._sizes:
            columns = tuple(
                (name, in_metres(figure) if name == "length" else figure)
                for name in self._columns
                if (figure := getattr(piece, name)) is not None
            )
            self._sizes[said] = read_size(piece.size, self.names, piece.grade, piece.edge, columns)
        return self._sizes[said]

    def _form(self, piece: ListedPiece) -> tuple[str, Phrase | None]:
        keys = tuple(form.key for form in self.forms)
        return read_form(piece.form, f"{piece.shape};{piece.size};{piece.grade}", keys)

    def form_of(self, piece: ListedPiece) -> Form | None:
        return next((form for form in self.forms if form.key == self._form(piece)[0]), None)

    def dimension(self, piece: ListedPiece, name: str) -> Decimal | None:
        return self._size(piece).figures.get(name)

    def value(self, piece: ListedPiece, name: str) -> object:
        """Blank where the list does not say."""
        if name in DIMENSIONS:
            return self.dimension(piece, name) or self._size(piece).words
        if name == "pieces_per_bundle":
            return piece.pieces_per_bundle or ""
        if name == "edge":
            return self._size(piece).edge
        if name == "grade" and self._is_measured:
            return folded(piece.grade) or self._size(piece).grade
        if name == "quality_class":
            return folded(piece.quality_class or piece.grade)
        if name in ("shape", "packaging"):
            # Only a grade that is compared may be left out of it.
            grade = piece.grade if "grade" in self.names or self._goes_by_grade(piece) else ""
            return description(getattr(piece, name) or piece.size, grade)
        return folded(getattr(piece, name))

    def _goes_by_grade(self, piece: ListedPiece) -> bool:
        return "quality_class" in self.names and not piece.quality_class

    def doubts(self, piece: ListedPiece) -> tuple[Phrase, ...]:
        """Why the piece is only like those whose size is written in the same way."""
        if self.forms:
            return tuple(filter(None, [self._form(piece)[1]]))
        return self._size(piece).doubts if self._is_measured else ()

    def written(self, piece: ListedPiece) -> str:
        """The text that the doubts are about."""
        return " ".join(filter(None, (piece.form, piece.shape, piece.size))) if self.forms else piece.size

    def of(self, piece: ListedPiece) -> dict[str, object]:
        values = {name: self.value(piece, name) for name in self.names}
        if form := self.form_of(piece):
            values |= {"form": form.key} | {name: self.value(piece, name) for name in form.also_alike}
        if self.doubts(piece):
            values["size"] = tidied(self.written(piece))
        elif self.forms or self._is_measured:
            values["size"] = self._size(piece).finish if self._is_measured else ""
        return values
