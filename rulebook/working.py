"""A result together with how it was reached."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, Generic, TypeVar

from rulebook.text import Phrase, restore, store

T = TypeVar("T", covariant=True)


@dataclass(frozen=True)
class Citation:
    """Where a rule comes from: articles of one rulebook version, and our readings of them."""

    product: str
    version: date
    articles: tuple[int, ...] = ()
    readings: tuple[str, ...] = ()

    def phrase(self) -> Phrase:
        source = Phrase("%(product)s rulebook of %(version)s", product=self.product, version=self.version)
        if self.articles:
            numbers = ", ".join(map(str, self.articles))
            source = Phrase("%(rulebook)s, art. %(articles)s", rulebook=source, articles=numbers)
        if self.readings:
            names = ", ".join(self.readings)
            source = Phrase("%(source)s; our reading %(readings)s", source=source, readings=names)
        return source

    def __str__(self) -> str:
        return str(self.phrase())

    def to_json(self) -> dict[str, Any]:
        return {
            "product": self.product,
            "version": self.version.isoformat(),
            "articles": list(self.articles),
            "readings": list(self.readings),
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Citation":
        version = date.fromisoformat(stored["version"])
        return cls(stored["product"], version, tuple(stored["articles"]), tuple(stored["readings"]))


@dataclass(frozen=True)
class Working(Generic[T]):
    value: T
    formula: Phrase
    inputs: tuple[tuple[Phrase, object], ...] = ()
    citation: Citation | None = None

    def to_json(self) -> dict[str, Any]:
        """For storage, with no wording fixed."""
        return {
            "value": _typed(self.value),
            "formula": self.formula.to_json(),
            "inputs": [[label.to_json(), _typed(value)] for label, value in self.inputs],
            "citation": self.citation.to_json() if self.citation else None,
        }

    @staticmethod
    def from_json(stored: dict[str, Any]) -> "Working[Any]":
        return Working(
            _untyped(stored["value"]),
            Phrase.from_json(stored["formula"]),
            tuple((Phrase.from_json(label), _untyped(value)) for label, value in stored["inputs"]),
            Citation.from_json(stored["citation"]) if stored["citation"] else None,
        )

    def explain(self) -> dict[str, Any]:
        """For people and API clients, in the current language."""
        return {
            "formula": str(self.formula),
            "inputs": [
                {"name": str(name), "value": str(restore(store(value)))} for name, value in self.inputs
            ],
            "source": str(self.citation) if self.citation else None,
            **(self.citation.to_json() if self.citation else {}),
        }


def _typed(value: object) -> Any:
    if isinstance(value, Decimal):
        return {"number": f"{value:f}"}
    if type(value) is date:
        return {"day": value.isoformat()}
    return None if value is None else store(value)


def _untyped(stored: Any) -> Any:
    match stored:
        case {"number": number}:
            return Decimal(number)
        case {"day": day}:
            return date.fromisoformat(day)
    return restore(stored)
