"""Reading product files into validated rulebooks."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import deepcopy
from datetime import date
from decimal import Decimal
from operator import attrgetter
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from rulebook.schema import Rulebook

Table = dict[str, Any]
ADDED_NAME = re.compile(r"[a-z]{1,3}-\d{4}-\d\d-\d\d\.toml", re.ASCII)
FIXED_FOR_GOOD = ("code", "unit", "warrant.quantity", "contract.lot.quantity")
LEFT_BY_AN_EDITOR = ("~", ".bak", ".swp")


class RuleDataError(Exception):
    """A product file is wrong. This is a fault in the installation, not in a user's input."""


def load_products(folder: Path, added: Path | None = None) -> dict[str, tuple[Rulebook, ...]]:
    """Every product's versions by its code, in the exchange's order. `added` holds an operator's own."""
    paths = {path.stem: path for path in sorted(folder.glob("*.toml"))}
    additions = added_files(added) if added else []
    for path in additions:
        if _product_of(path) not in paths:
            raise RuleDataError(f"{path}: there is no product {_product_of(path).upper()}")
    products = [
        load_product(path, [each for each in additions if _product_of(each) == name])
        for name, path in paths.items()
    ]
    return {books[0].code: books for books in sorted(products, key=lambda books: books[-1].order)}


def added_files(folder: Path) -> list[Path]:
    """Each product's, oldest first. A stray file is an error, since it may be a version that was misnamed."""
    found = sorted(path for path in folder.glob("[!.]*") if not path.name.endswith(LEFT_BY_AN_EDITOR))
    for path in found:
        if not (ADDED_NAME.fullmatch(path.name) and path.is_file()):
            raise RuleDataError(f"{path}: this folder takes only files named like rb-2027-01-01.toml")
    return found


def load_product(path: Path, additions: Sequence[Path] = ()) -> tuple[Rulebook, ...]:
    with _blaming(path.name):
        tables = tables_by_version(read_rules(path))
        books = {version: Rulebook.model_validate(rules) for version, rules in tables.items()}
        if any(book.code.lower() != path.stem for book in books.values()):
            raise ValueError("the file must be named after the product's code, in lower case")
    for addition in additions:
        with _blaming(addition):
            rules = _with_addition(tables, addition)
            book = Rulebook.model_validate(rules)
            _require_same_units(books[max(day for day in books if day < book.version)], book)
            tables[book.version], books[book.version] = rules, book
    return tuple(books[version] for version in sorted(books))


def read_rules(path: Path) -> Table:
    try:
        return tomllib.loads(path.read_bytes().decode("utf-8-sig"), parse_float=Decimal)
    except UnicodeDecodeError:
        raise ValueError("the file must be saved as UTF-8") from None


def tables_by_version(document: Table) -> dict[date, Table]:
    """A product file's rules as they stand after each amendment."""
    tables = [{key: value for key, value in document.items() if key != "amendments"}]
    for amendment in document.get("amendments", []):
        tables.append(_amended(tables[-1], amendment))
    days = [_version_of(rules) for rules in tables]
    if days != sorted(set(days)):
        raise ValueError("each amendment needs a version later than the one before")
    return dict(zip(days, tables, strict=True))


@contextmanager
def _blaming(file: object) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        faults = (f"{'.'.join(map(str, each['loc']))}: {each['msg']}".lstrip(": ") for each in error.errors())
        raise RuleDataError(f"{file}: {'; '.join(faults)}") from error
    except ValueError as error:
        raise RuleDataError(f"{file}: {error}") from error


def _product_of(addition: Path) -> str:
    return addition.name.partition("-")[0]


def _version_of(rules: Table) -> date:
    if type(day := rules.get("version")) is not date:
        raise ValueError("it needs the day on which it takes effect, without quotes: version = 2027-01-01")
    return day


def _with_addition(known: dict[date, Table], addition: Path) -> Table:
    """It amends the version before its day, so it still holds when a release ships one of the same day."""
    amendment = read_rules(addition)
    day = _version_of(amendment)
    if not addition.stem.endswith(f"-{day}"):
        raise ValueError(f"its version is {day}, which is not the day in its name")
    if day <= min(known):
        raise ValueError(f"it must be later than the earliest version, of {min(known)}")
    return _amended(known[max(version for version in known if version < day)], amendment)


def _require_same_units(before: Rulebook, after: Rulebook) -> None:
    for key in FIXED_FOR_GOOD:
        if attrgetter(key)(before) != attrgetter(key)(after):
            raise ValueError(f"{key} cannot change, because stored warrants and positions rest on it")


def _amended(rules: Table, amendment: Table) -> Table:
    rules, changes = deepcopy(rules), deepcopy(amendment)
    repeals = changes.pop("repeals", [])
    if not (isinstance(repeals, list) and all(isinstance(name, str) for name in repeals)):
        raise ValueError('repeals must be a list of names, such as ["factory.size_mix"]')
    for name in repeals:
        _repeal(rules, name)
    _amend(rules, changes)
    return rules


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
