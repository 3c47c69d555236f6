"""The table beside each rule file. `REWRITE_DOCS=1` writes its tests column from the marks."""

import csv
import os
from collections import defaultdict
from functools import cache
from importlib import import_module
from inspect import signature

import pytest

from rulebook.articles import CLASSES, ENFORCED, OUTSIDE, articles_of, table_path
from rulebook.catalog import product_codes, versions
from tests.support.articles import TESTS, articles_in, marked_files
from tests.support.rules import rules_in

WITH_A_DATABASE = {"world", "committed_world", "portal", "api", "pages", "demo"}
each_product = pytest.mark.parametrize("product", product_codes())


@cache
def marked_tests():
    """By product and article, each test's name and whether it reaches a service."""
    found = defaultdict(dict)
    for path in marked_files():
        file = path.relative_to(TESTS.parent)
        for name, test in vars(import_module(".".join(file.with_suffix("").parts))).items():
            if name.startswith("test_"):
                for article in articles_in(getattr(test, "citations", ())):
                    found[article][f"{file}::{name}"] = bool(
                        WITH_A_DATABASE & set(signature(test).parameters)
                    )
    return found


def rewrite(product):
    with table_path(product).open(newline="") as file:
        rows = list(csv.DictReader(file))
    with table_path(product).open("w", newline="") as file:
        table = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        table.writeheader()
        table.writerows(
            row | {"tests": " ".join(sorted(marked_tests()[product, int(row["article"])]))} for row in rows
        )
    articles_of.cache_clear()


@each_product
def test_the_table_names_the_tests_that_show_each_article(product):
    if os.environ.get("REWRITE_DOCS"):
        rewrite(product)
    listed = {(each.number, test) for each in articles_of(product) for test in each.tests}
    marked = {
        (number, test)
        for (code, number), tests in marked_tests().items()
        if code == product
        for test in tests
    }
    assert listed == marked, "Run: REWRITE_DOCS=1 pytest tests/articles/test_tracing.py"


@each_product
def test_no_article_is_missing(product):
    articles = articles_of(product)
    assert [each.number for each in articles] == list(range(1, len(articles) + 1))
    assert str(articles[-1].subject) == "Day of effect"


@each_product
def test_each_article_has_a_test_through_a_service_or_a_reason(product):
    articles = articles_of(product)
    assert {each.treatment for each in articles} <= CLASSES.keys()
    untested = [
        f"{each.number} {each.subject}"
        for each in articles
        if each.treatment != OUTSIDE and not any(marked_tests()[product, each.number].values())
    ]
    assert untested == []
    assert [each.number for each in articles if (each.treatment == ENFORCED) == bool(each.reason)] == []


@each_product
def test_the_rule_file_rests_on_no_article_that_is_outside_the_portal(product):
    cited = {number for _, rule in rules_in(versions(product)[-1]) for number in rule.articles}
    assert cited <= {each.number for each in articles_of(product) if each.treatment != OUTSIDE}
