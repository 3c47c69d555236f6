"""Ties tests to the articles that they show. See docs/tracing.md."""

from inspect import signature
from pathlib import Path

import pytest

TESTS = Path(__file__).parents[1]


def shows(*citations):
    """`@shows("RB 35", "WR 35 36")`. A test that takes `product` runs once for each citation."""

    def mark(test):
        if "product" in signature(test).parameters:
            return shows_each("", dict.fromkeys(citations, ()))(test)
        test.citations = citations
        return pytest.mark.shows(*citations)(test)

    return mark


def shows_each(names, cases):
    """`@shows_each("rate, days", {"RB 35": (2, 15), "BU 41": (5, 7)})` gives the test `product` and these.

    Words after the articles tell two cases of one product apart: "AO 16 imported".
    """
    arguments = [name.strip() for name in names.split(",") if name.strip()]

    def case(citation, values):
        product, *rest = citation.split()
        return pytest.param(
            product,
            *([values] if len(arguments) == 1 else values),
            id="-".join([product, *(word for word in rest if not word.isdigit())]),
            marks=pytest.mark.shows(citation),
        )

    def mark(test):
        test.citations = tuple(cases)
        return pytest.mark.parametrize(("product", *arguments), [case(*each) for each in cases.items()])(test)

    return mark


def articles_in(citations):
    """As (product, article) pairs."""
    return {
        (product, int(word))
        for product, *rest in map(str.split, citations)
        for word in rest
        if word.isdigit()
    }


def marked_files():
    return [path for path in sorted(TESTS.rglob("test_*.py")) if "\n@shows" in path.read_text("utf-8")]
