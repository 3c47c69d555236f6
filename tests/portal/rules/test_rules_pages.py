import pytest

from portal.rules.examples import EXAMPLES
from portal.rules.summary import sections_of
from rulebook.calc import CALCULATORS
from rulebook.catalog import product_codes, versions
from rulebook.readings import READINGS
from tests.support.channels import text_of


def calculate(browser, name, **changes):
    data = {}
    for field, value in (EXAMPLES[name] | changes).items():
        if isinstance(value, list):
            data |= {f"{field}.{column}": [row[column] for row in value] for column in value[0]}
        else:
            data[field] = value
    return browser.post(f"/calculators/{name}/", data)


@pytest.mark.parametrize("product", product_codes())
def test_every_version_can_be_worded(product):
    for book in versions(product):
        lines = [line for _, section in sections_of(book) for line in section]
        assert len(lines) > 25
        assert not [
            line
            for line in lines
            if not str(line.text) or "None" in str(line.text).replace("None allowed", "")
        ]


def test_a_products_page_gives_figures_with_articles(pages):
    book = versions("RB")[-1]
    text = pages.text("owner", "rules/RB")
    assert f"One warrant 300 t (weight) Art. {book.warrant.articles[0]}" in text
    assert f"{book.factory.termination.percent}% of the goods' price" in text
    assert pages.browser("owner").get("/rules/RB/?version=1999").status_code == 404
    assert "RB" in pages.text("owner", "rules")
    readings = pages.text("owner", "rules/readings")
    assert all(str(reading) in readings for reading in READINGS.values())


def test_every_example_gives_an_answer_with_its_working(pages):
    browser = pages.browser("owner")
    for name in CALCULATORS:
        assert f"/calculators/{name}/" in browser.get("/calculators/").content.decode()
        assert "made-up example" in text_of(browser.get(f"/calculators/{name}/"))
        page = calculate(browser, name).context
        assert not page["form"].errors, name
        assert any(result["working"] for result in page["results"]), name
    assert "Forfeited (CNY) 15,000" in text_of(calculate(browser, "deposit"))


def test_bad_input_is_shown_at_its_field_and_kept(pages):
    browser = pages.browser("owner")
    response = calculate(browser, "deposit", declared="0.0")
    assert response.context["form"].errors == {"declared": ["The number must be more than 0."]}
    assert 'value="0.0"' in response.content.decode()
    twice = [{"date": "2026-06-01", "quantity": "300"}] * 2
    assert "Two rows start" in text_of(calculate(browser, "pickup", plan=twice))
