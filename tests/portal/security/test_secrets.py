import sys

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import connection
from django.test import Client
from django.views.debug import ExceptionReporter

from portal.demo.outbound import COLLECTOR
from tests.support.outbound import ID, pass_the_gate, record_of
from tests.support.pickups import agree
from tests.support.processes import Program
from tests.support.warrants import numbers, stock


def stored_text():
    with connection.cursor() as cursor:
        for table in connection.introspection.table_names():
            cursor.execute(f'SELECT * FROM "{table}"')
            yield table, str(cursor.fetchall())


def test_an_id_number_is_on_no_page_and_in_no_export_table_or_log(pages, world, caplog):
    caplog.set_level("INFO")
    pickup = agree(world, "BU", [1])
    inputs = COLLECTOR | {"warrants": numbers(stock(world))}
    answer = pages.post("owner", "outbounds", "new", inputs, **{"Idempotency-Key": "k"}).json()
    path = f"outbounds/{answer['key']}"
    pages.do("warehouse", path, "approve")
    pass_the_gate(pages, world, path)
    browser = pages.browser("exchange")
    for record in (pickup, record_of(path)):
        assert record.collector_id == ID
        url, admin = record.get_absolute_url(), f"/admin/receipts/{record._meta.model_name}/{record.pk}/"
        assert f"…{ID[-4:]}" in browser.get(url).text
        for address in (
            url,
            f"/api/v1{url}",
            f"/{record.slug}/?export=csv",
            f"{admin}change/",
            f"{admin}history/",
        ):
            response = browser.get(address, follow=True)
            assert response.status_code == 200, address
            assert ID.encode() not in response.getvalue(), address
    assert [table for table, text in stored_text() if ID in text] == []
    assert ID not in caplog.text


def test_an_error_report_holds_no_inputs_or_variables(rf, settings):
    settings.DEBUG = True
    request = rf.post("/outbounds/new/", {"collector_id": ID})
    try:
        collector_id = request.POST["collector_id"]
        raise RuntimeError(len(collector_id))
    except RuntimeError:
        reporter = ExceptionReporter(request, *sys.exc_info())
    for report in (reporter.get_traceback_html(), reporter.get_traceback_text()):
        assert "collector_id" in report
        assert ID not in report


def test_a_second_host_does_not_start_with_a_key_of_its_own(db, settings):
    def start(key, *, given=False):
        settings.SECRET_KEY, settings.SECRET_KEY_IS_GIVEN = key, given
        return Client().get("/login/").status_code

    settings.HOSTS_MAY_SHARE_DATABASE = True
    assert start("first") == start("first") == 200
    with pytest.raises(ImproperlyConfigured, match="CANGDAN_SECRET_KEY"):
        start("second")
    assert start("chosen", given=True) == 200


def test_pages_the_admin_and_the_api_forbid_inline_scripts(db):
    for path in ("/login/", "/admin/", "/api/docs/", "/missing/"):
        policy = Client().get(path)["Content-Security-Policy"]
        assert "default-src 'self'" in policy
        assert "unsafe" not in policy


@pytest.mark.standalone
def test_the_deployment_check_is_clean_with_an_https_address(tmp_path):
    program = Program(tmp_path / "home", CANGDAN_URL="https://cangdan.example", CANGDAN_PROXIES="1")
    assert "no issues (0 silenced)" in program.output("check", "--deploy", "--fail-level=WARNING")


def test_the_admin_filters_only_by_what_it_offers(pages):
    browser = pages.browser("exchange")
    for query in ("user/?password__startswith=m", "token/?digest__gt=8", "participant/?role__exact=a%00"):
        assert browser.get(f"/admin/exchange/{query}").status_code == 400
    banks = browser.get("/admin/exchange/participant/?role__exact=bank&q=B&o=1&p=1")
    assert [participant.code for participant in banks.context["cl"].result_list] == ["B001"]


def test_the_admin_has_no_page_for_a_version_that_is_no_number(pages):
    browser = pages.browser("exchange")
    assert browser.get("/admin/exchange/user/1/history/abc/").status_code == 404
