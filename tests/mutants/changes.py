"""The ways in which one figure or flag of a rule file can be wrong."""

from copy import deepcopy
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from rulebook import catalog
from rulebook.loading import read_rules, tables_by_version
from rulebook.schema import Rulebook

# These say where a rule comes from, or where it is listed. They are not rules.
ABOUT_THE_RULES = {"articles", "readings", "order", "version"}
REMOVED = "removed"


@dataclass(frozen=True)
class Mutant:
    product: str
    path: tuple
    old: object
    articles: tuple

    @property
    def key(self):
        return ".".join(map(str, self.path))

    @property
    def field(self):
        """Its path in a loaded rulebook, up to the last name."""
        path = self.path[2:] if self.path[0] == "amendments" else self.path
        return path[:-1] if isinstance(path[-1], int) else path

    def applied(self):
        """The first change that the schema lets through, with the product's versions under it."""
        for new in _wrong_values(self.old):
            document = deepcopy(_document(self.product))
            parent = document
            for step in self.path[:-1]:
                parent = parent[step]
            if new is REMOVED:
                del parent[self.path[-1]]
            else:
                parent[self.path[-1]] = new
            try:
                return new, tuple(map(Rulebook.model_validate, tables_by_version(document).values()))
            except ValueError:
                continue
        return None, ()


def mutants_of(product):
    return list(_within(product, _document(product), (), ()))


def _document(product):
    return read_rules(catalog.PRODUCTS_FOLDER / f"{product.lower()}.toml")


def _within(product, value, path, articles):
    if isinstance(value, dict):
        articles = tuple(value.get("articles", articles))
        parts = {key: part for key, part in value.items() if key not in ABOUT_THE_RULES}
        # A rule with nothing but its source is a flag: it is there or it is not.
        if not parts and path[0] != "amendments":
            yield Mutant(product, path, "present", articles)
        for key, part in parts.items():
            yield from _within(product, part, (*path, key), articles)
    elif isinstance(value, list):
        for index, part in enumerate(value):
            yield from _within(product, part, (*path, index), articles)
    elif isinstance(value, bool | int | Decimal | time):
        yield Mutant(product, path, value, articles)


def _wrong_values(old):
    if isinstance(old, bool):
        return [not old]
    if isinstance(old, time):
        return [(datetime.combine(date.min, old) + timedelta(hours=1)).time()]
    if isinstance(old, int | Decimal):
        last_digit = 1 if isinstance(old, int) else Decimal(1).scaleb(old.as_tuple().exponent)
        return [old + last_digit, old - last_digit, REMOVED]
    return [REMOVED]
