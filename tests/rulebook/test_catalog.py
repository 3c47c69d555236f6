import shutil
from datetime import date
from decimal import Decimal

import pytest
from pydantic import ValidationError

from rulebook import catalog
from rulebook.calc import calculate
from rulebook.calendar import Calendar
from rulebook.catalog import product_codes, rulebook_for, versions
from rulebook.loading import RuleDataError, load_product

REBAR = (catalog.PRODUCTS_FOLDER / "rb.toml").read_text(encoding="utf-8")


def load(folder, text):
    path = folder / "rb.toml"
    path.write_text(text, encoding="utf-8")
    return load_product(path)


def test_products_come_in_the_exchanges_order():
    assert " ".join(product_codes()) == "CU AL ZN PB NI SN AO AD RB WR HC SS AU AG FU BU BR RU SP OP"


@pytest.mark.parametrize(
    ("product", "day", "version"),
    [
        ("wr", "2020-01-01", "2025-04-14"),
        ("WR", "2025-08-07", "2025-04-14"),
        ("WR", "2025-08-08", "2025-08-08"),
        ("AD", "2025-08-07", "2025-06-10"),
        ("AD", "2025-08-08", "2025-08-08"),
        ("SS", "2025-11-19", "2025-08-08"),
        ("SS", "2025-11-20", "2025-11-20"),
    ],
)
def test_version_in_force(product, day, version):
    assert rulebook_for(product, date.fromisoformat(day)).version.isoformat() == version


def test_rules_are_frozen():
    with pytest.raises(ValidationError):
        versions("RB")[0].warrant.quantity = Decimal(1)


def test_a_new_product_is_one_file(tmp_path, monkeypatch):
    folder = shutil.copytree(catalog.PRODUCTS_FOLDER, tmp_path / "products")
    text = REBAR.replace('code = "RB"', 'code = "ZZ"').replace("order = 90", "order = 999")
    (folder / "zz.toml").write_text(text.replace("percent = 130", "percent = 150"), encoding="utf-8")
    monkeypatch.setattr(catalog, "PRODUCTS_FOLDER", folder)
    facts = {"plan": {"2026-06-01": 300}, "arrived_on": "2026-06-01", "terminate": True, "price": 1000}

    answer = calculate("pickup", {"product": "zz", "as_of": "2026-06-16", **facts}, Calendar())

    assert product_codes()[20:] == ("ZZ",)
    assert (answer["termination_refund"], answer["price_contract"]) == ("450000.00", "zz2607")


def test_an_amendment_changes_only_what_it_states(tmp_path):
    amendment = """
        [[amendments]]
        version = 2027-01-01
        repeals = ["factory.size_mix"]
        factory.late_fee.rate = 2.1
        factory.validity.period = { kind = "months", months = 6 }
    """
    old, new = (book.factory for book in load(tmp_path, REBAR + amendment))
    assert (old.late_fee.rate, new.late_fee.rate) == (2, Decimal("2.1"))
    assert new.late_fee.articles == old.late_fee.articles
    assert (old.validity.period.days, new.validity.period.months) == (180, 6)
    assert old.size_mix is not None
    assert new.size_mix is None


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("quantity = 300", "quantity = 300\ncolour = 1", "warrant.colour"),
        ("quantity = 300", 'quantity = "300"', "exact number"),
        ("quantity = 300", "quantity = nan", "finite"),
        ("quantity = 300", "quantity = 0", "greater than 0"),
        ("quantity = 300\narticles = [19]", "quantity = 300", "needs its articles"),
        ('"R13"', '"R99"', "no reading R99"),
        ('kind = "site_days"', 'kind = "whenever"', "factory.notice"),
        ('label = "Rebar"', 'label = "100% rebar"', "label"),
        ('code = "RB"', 'code = "RC"', "named after"),
        ('"warehouse", "factory"]', '"warehouse"]', "go together"),
        ('kind = "efp"', 'kind = "factory"', "appears twice"),
        ("up_to = 2400", "up_to = 9700", "must rise"),
        (
            "intake = [",
            "intake = [{ runs_from = 'issue', period.kind = 'end_of_next_half_year', articles = [1] },",
            "more than one",
        ),
        ("[contract]", "[[amendments]]\nversion = 2025-08-08\n[contract]", "later than"),
        ("[contract]", "[[amendments]]\nrepeals = ['factory.moat']\n[contract]", "to repeal"),
    ],
)
def test_a_wrong_file_is_refused_by_name(tmp_path, old, new, complaint):
    assert old in REBAR
    with pytest.raises(RuleDataError, match=rf"(?s)rb\.toml.*{complaint}"):
        load(tmp_path, REBAR.replace(old, new))
