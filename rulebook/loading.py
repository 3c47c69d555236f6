"""Reading product files into validated rulebooks."""

import tomllib
from copy import deepcopy
from decimal import Decimal
from pathlib import Path
from typing import Any

from rulebook.schema import Rulebook

Table = dict[str, Any]


class RuleDataError(Exception):
    """A product file is wrong. This is a fault in the installation, not in a user's input."""


def load_products(folder: Path) -> dict[str, tuple[Rulebook, ...]]:
    """Every product's versions by its code, in the exchange's order."""
    products = [load_product(path) for path in sorted(folder.glob("*.toml"))]
    return {books[0].code: books for books in sorted(products, key=lambda books: books[-1].order)}


def load_product(path: Path) -> tuple[Rulebook, ...]:
    try:
        books = _versions(tomllib.loads(path.read_text(encoding="utf-8"), parse_float=Decimal))
        if any(book.code.lower() != path.stem for book in books):
            raise ValueError("the file must be named after the product's code, in lower case")
    except ValueError as error:
        raise RuleDataError(f"{path.name}: {error}") from error
    return books


def _versions(rules: Table) -> tuple[Rulebook, ...]:
    amendments = rules.pop("amendments", [])
    books = [Rulebook.model_validate(rules)]
    for amendment in amendments:
        rules = deepcopy(rules)
        for name in amendment.pop("repeals", []):
            _repeal(rules, name)
        _amend(rules, amendment)
        books.append(Rulebook.model_validate(rules))
        if books[-1].version <= books[-2].version:
            raise ValueError("each amendment needs a version later than the one before")
    return tuple(books)


def _amend(rules: Table, changes: Table) -> None:
    """Tables merge key by key. A list, or a table that names its kind, replaces the old one whole."""
    for key, change in changes.items():
        if isinstance(change, dict) and "kind" not in change and isinstance(rules.get(key), dict):
            _amend(rules[key], change)
        else:
            rules[key] = change


def _repeal(rules: Table, dotted_name: str) -> None:
    *parents, name = dotted_name.split(".")
    try:
        for parent in parents:
            rules = rules[parent]
        del rules[name]
    except (KeyError, TypeError):
        raise ValueError(f"there is no {dotted_name} to repeal") from None
