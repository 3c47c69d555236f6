import csv
import io

import pytest
from django.core.files.base import ContentFile
from django.utils import translation
from python_calamine import CalamineWorkbook

from delivery.reductions.files import COLUMNS as REDUCTION_COLUMNS
from exchange.participants.models import User
from receipts.counts.sheets import count_columns
from rulebook.catalog import product_codes, versions
from tests.support.channels import text_of
from tests.support.warrants import numbers, stock
from toolkit.actions.hooks import IMPORTERS
from toolkit.exports.blanks import blank_for, download_blank
from toolkit.files import read_table
from toolkit.files.progress import listening, report
from toolkit.forms.uploads import DataFileField
from toolkit.web.progress import reporting
from toolkit.web.resources import RESOURCES
from warehouses.packing.columns import packing_columns


def rows_of(response):
    return list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))


def numbers_in(response):
    return sorted(row["Number"] for row in rows_of(response))


def test_an_export_holds_what_is_visible_and_filtered(world, pages):
    mine = stock(world, count=60, brand="=1+1")
    stock(world, "AL")
    stock(world, holder=world.stranger("owner"))
    for client, url in ((pages.browser("owner"), "/warrants/"), (pages.client("owner"), "/api/v1/warrants/")):
        rows = rows_of(client.get(url, {"product": "CU", "sort": "number", "export": "csv"}))
        assert [row["Number"] for row in rows] == numbers(mine)
        assert (rows[0]["Brand"], rows[0]["Unit"], rows[0]["State"]) == ("'=1+1", "t", "Live")
        content = client.get(url, {"product": "CU", "export": "xlsx"}).getvalue()
        sheet = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
        assert (len(sheet), sheet[1][2]) == (61, 25)
        assert "=1+1" in sheet[1]


def test_a_bad_format_or_filter_exports_nothing(pages):
    assert "xlsx or csv" in text_of(pages.browser("owner").get("/warrants/?export=pdf", follow=True))
    assert "valid choice" in text_of(pages.browser("owner").get("/warrants/?export=csv&state=x"))
    assert pages.client("owner").get("/api/v1/warrants/?export=pdf").status_code == 400


def test_every_list_searches_sorts_and_exports(demo, client):
    user = User.objects.get(username="exchange")
    client.force_login(user)
    for resource in RESOURCES.values():
        assert (
            len(rows_of(client.get(resource.url, {"export": "csv"}))) == resource.records(user.actor).count()
        )
        sort = ",".join(resource.filter_set.base_filters["sort"].param_map)
        assert rows_of(client.get(resource.url, {"export": "csv", "q": "no such", "sort": sort})) == [], (
            resource
        )


def test_a_selection_is_exported_within_what_is_visible(world, pages):
    first, second, third = numbers(stock(world, count=3))
    [foreign] = numbers(stock(world, holder=world.stranger("owner")))
    stock(world, "AL")
    post = pages.browser("owner").post
    ticks = {"export": "csv", "warrants": first, "ticked": f"{third}\r\n{foreign}\r\n\0"}
    assert numbers_in(post("/warrants/", ticks)) == [first, third]
    all_but = {"export": "csv", "all": "1", "unticked": first}
    assert numbers_in(post("/warrants/?product=CU", all_but)) == [second, third]
    assert "at least one" in text_of(post("/warrants/", {"export": "csv"}, follow=True))
    assert rows_of(post("/movements/", {"export": "csv", "ticked": "x\n" + "9" * 30})) == []


def test_a_selection_reaches_an_action_without_going_in_the_address(world, pages, monkeypatch):
    warrants = stock(world, count=400)
    browser, choice = pages.browser("owner"), {"all": "1", "action": "/pledges/new/"}
    url = browser.post("/warrants/", choice).url
    assert len(url) < 50
    assert sorted(browser.get(url).context["form"]["warrants"].value()) == numbers(warrants)
    assert "no longer kept" in text_of(browser.get("/pledges/new/?selection=gone"))
    assert "not open to you" in text_of(browser.post("/warrants/", choice | {"action": "/x/"}, follow=True))
    monkeypatch.setattr("toolkit.web.selections.MAX_SELECTED", 399)
    assert "at most 399" in text_of(browser.post("/warrants/", choice, follow=True))


def test_every_form_that_reads_a_table_offers_a_template(pages):
    browser = pages.browser("exchange")
    for resource in RESOURCES.values():
        for action in resource.actions:
            if any(isinstance(field, DataFileField) for field in action.form.base_fields.values()):
                assert browser.get(f"/templates/{blank_for(action)}.xlsx").status_code == 200, action.label
    assert "/templates/prices.xlsx" in browser.get("/prices/import/").content.decode()
    assert pages.client("owner").get("/api/v1/templates/packing-list.csv?product=cu").status_code == 200
    assert browser.get("/templates/packing-list.csv?product=zz").status_code == 404


@pytest.mark.parametrize("language", ["en", "zh-hans"])
def test_a_template_names_every_column_as_its_reader_does(language):
    cases = [("stock-count", "AU", count_columns("g")), ("reduction-list", "", REDUCTION_COLUMNS)]
    cases += [("packing-list", code, packing_columns(versions(code)[-1])) for code in product_codes()]
    for name, product, columns in cases:
        with translation.override(language):
            content = download_blank(name, "csv", product).getvalue()
        headers = content.decode("utf-8-sig").strip().split(",")
        found = read_table(name, content, columns).headers
        assert found == dict(zip((column.key for column in columns), headers, strict=True)), product


def test_an_import_counts_its_rows(world):
    heard = []
    text = "code,name,role\n" + "".join(f"N{number},示例{number},bank\n" for number in range(30))
    with listening(lambda *step: heard.append(step)):
        IMPORTERS["participants"](world.exchange, files=[ContentFile(text.encode(), "file")])
    assert heard == [(stage, done, 30) for stage in ("reading", "saving") for done in (0, 20, 30)]


def test_progress_is_shown_to_its_own_user_while_it_lasts(world, pages):
    def seen_by(username):
        return pages.browser(username).get("/progress/", {"key": "k"}).json()

    with reporting(world.exchange.user, "k"):
        report("saving", 1000, 4000)
        assert seen_by("exchange")["text"] == "Checking and saving: 1,000 of 4,000 rows"
        assert seen_by("owner") == {}
    assert seen_by("exchange") == {}
