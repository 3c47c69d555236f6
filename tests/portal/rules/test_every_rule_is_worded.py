import pytest

from portal.rules.summary import sections_of
from rulebook.catalog import product_codes, versions
from rulebook.schema.base import Data, Rule


def rules_in(value, path):
    if isinstance(value, Rule):
        yield path, value
    if isinstance(value, Data):
        for name in type(value).model_fields:
            yield from rules_in(getattr(value, name), f"{path}.{name}")
    elif isinstance(value, tuple):
        for item in value:
            yield from rules_in(item, path)


@pytest.mark.parametrize("product", product_codes())
def test_every_rule_has_its_sentence_on_the_rules_page(product):
    for book in versions(product):
        # By identity, since two bare rules of one article are equal.
        worded = {id(line.rule) for _title, lines in sections_of(book) for line in lines}
        assert [path for path, rule in rules_in(book, product) if id(rule) not in worded] == []


def test_the_page_says_what_an_application_must_state():
    said = {
        (str(line.topic), str(line.text))
        for product in ("OP", "BU")
        for _title, lines in sections_of(versions(product)[-1])
        for line in lines
    }
    assert ("The owner chooses", "grammage, width") in said
    assert any(topic == "A declaration states" and "producer" in text for topic, text in said)
