import pytest

from exchange.product_names import product_named, products_named
from rulebook.catalog import product_codes, versions


@pytest.mark.parametrize("code", product_codes())
def test_a_product_answers_to_its_code_and_its_names(code):
    book = versions(code)[-1]
    written = (code.lower(), book.name_zh, book.name, f"{code} {book.name_zh}", f"{book.name} ({code})")
    assert {product_named(text) for text in written} == {code}


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("电解铜", "CU"),
        ("阴极铜(ＣＵ)", "CU"),
        ("铝锭", "AL"),
        ("热 卷", "HC"),
        ("Hot-rolled coil", "HC"),
        ("沥青", "BU"),
        ("螺纹", "RB"),
        ("燃油", "FU"),
        ("纸浆", "SP"),
        ("RU 橡胶", "RU"),
    ],
)
def test_trade_names(text, code):
    assert product_named(text) == code


@pytest.mark.parametrize(
    ("text", "fitting"),
    [("橡胶", ("BR", "RU")), ("钢材", ("HC", "RB", "SS", "WR")), ("AL 铜", ()), ("废铜", ()), ("", ())],
)
def test_a_name_that_fits_several_or_none_names_no_product(text, fitting):
    assert (product_named(text), products_named(text)) == (None, fitting)
