"""Text that is stored untranslated and worded in the reader's language when shown."""

from collections.abc import Callable
from decimal import Decimal
from functools import singledispatch
from typing import Any

_translator: Callable[[str], str] = str


def set_translator(translator: Callable[[str], str]) -> None:
    global _translator
    _translator = translator


def plain(number: Decimal) -> str:
    """A number with no exponent and no trailing zeros."""
    text = f"{number:f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


class Phrase:
    """An English template with %(name)s places, and its values.

    The template is the translation's message id, so it must be a literal. A literal percent sign
    is always written twice. A value named `unit` is translated if it is a unit of weight.
    """

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = {name: _as_text(value) for name, value in values.items()}

    def __str__(self) -> str:
        translated = _translator(self.template)
        if translated == self.template and "%%" in translated and not self.values:
            # Made from a label, which the catalogue holds with single percent signs.
            return _translator(translated % {})
        if isinstance(unit := self.values.get("unit"), str) and unit in UNIT_NAMES:
            return translated % (self.values | {"unit": UNIT_NAMES[unit]})
        return translated % self.values

    def __repr__(self) -> str:
        return f"Phrase({self.template % self.values!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Phrase) and (self.template, self.values) == (other.template, other.values)

    def __hash__(self) -> int:
        return hash(self.template)

    def to_json(self) -> dict[str, Any]:
        return {"text": self.template, "values": {name: store(value) for name, value in self.values.items()}}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Phrase":
        return cls(stored["text"], **{name: restore(value) for name, value in stored["values"].items()})


UNIT_NAMES = {"t": Phrase("t"), "kg": Phrase("kg"), "g": Phrase("g")}


def _as_text(value: object) -> Phrase | str:
    if isinstance(value, Phrase | str):
        return value if isinstance(value, Phrase) else str(value)
    return plain(value) if isinstance(value, Decimal) else wording_of(value)


@singledispatch
def wording_of(value: object) -> Phrase | str:
    """Register a kind of value that has a language, so that storing it does not fix one."""
    return str(value)


def store(value: object) -> dict[str, Any] | str:
    text = _as_text(value)
    return text.to_json() if isinstance(text, Phrase) else text


def restore(stored: dict[str, Any] | str) -> Phrase | str:
    return Phrase.from_json(stored) if isinstance(stored, dict) else stored
