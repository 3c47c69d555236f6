"""What differs between two versions of a product's rules, key by key."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from rulebook.schema import Rulebook
from rulebook.text import plain


@dataclass(frozen=True)
class Difference:
    """A side is empty where its version lacks the key."""

    key: str
    before: str
    after: str


def differences(before: Rulebook, after: Rulebook) -> list[Difference]:
    old, new = (dict(_values(book.model_dump(exclude={"version"}), "")) for book in (before, after))
    found = (Difference(key, old.get(key, ""), new.get(key, "")) for key in old | new)
    return [each for each in found if each.before != each.after]


def _values(value: object, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, tuple) and any(isinstance(part, dict) for part in value):
        value = dict(enumerate(value, 1))
    if isinstance(value, dict):
        for name, part in value.items():
            yield from _values(part, f"{key}.{name}".lstrip("."))
    elif value is not None:
        yield key, _written(value)


def _written(value: object) -> str:
    if isinstance(value, tuple):
        return ", ".join(map(_written, value))
    if isinstance(value, bool):
        return str(value).lower()
    return plain(value) if isinstance(value, Decimal) else str(value)
