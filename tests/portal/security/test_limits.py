import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from portal.security import counts, rates
from tests.support.channels import text_of
from toolkit.forms.uploads import MEGABYTE, UploadField

pytestmark = pytest.mark.standalone


@pytest.fixture(autouse=True)
def _new_minute(monkeypatch):
    monkeypatch.setattr(rates, "counts", counts.MinuteCounts())
    monkeypatch.setattr(counts, "time", lambda: 615)


def statuses(client, path, times, **options):
    return [client.get(path, **options).status_code for _ in range(times)]


def test_each_user_and_token_has_its_own_allowance_each_minute(pages, settings, monkeypatch):
    settings.USER_REQUESTS_A_MINUTE = 2
    client, browser = pages.client("owner"), pages.browser("owner")
    assert statuses(client, "/api/v1/warrants/", 3) == statuses(browser, "/tokens/", 3) == [200, 200, 429]
    refused = client.get("/api/v1/warrants/")
    assert "2 a minute" in refused.json()["error"]
    assert refused["Retry-After"] == "45"
    assert "2 a minute" in text_of(browser.get("/tokens/"))
    assert statuses(pages.client("bank"), "/api/v1/warrants/", 1) == [200]
    monkeypatch.setattr(counts, "time", lambda: 660)
    assert statuses(client, "/api/v1/warrants/", 1) == [200]


def test_strangers_and_bad_tokens_count_by_address(api, settings):
    settings.PUBLIC_REQUESTS_A_MINUTE = 2
    assert statuses(Client(), "/verify/unknown/", 3) == [404, 404, 429]
    assert statuses(Client(), "/login/", 1, headers={"X-Forwarded-For": "192.0.2.9"}) == [429]
    assert statuses(Client(), "/api/v1/warrants/", 1, headers={"Authorization": "Bearer x"}) == [429]
    assert statuses(api.client("owner"), "/api/v1/warrants/", 1) == [200]
    settings.PROXIES = 1
    assert [
        Client().get("/login/", headers={"X-Forwarded-For": f"192.0.2.{claimed}, 192.0.2.9"}).status_code
        for claimed in range(3)
    ] == [200, 200, 429]


def test_one_address_cannot_try_name_after_name(db, settings):
    settings.FAILED_SIGN_INS_A_MINUTE = 2
    tries = [Client().post("/login/", {"username": name, "password": "x"}) for name in "abc"]
    assert [answer.status_code for answer in tries] == [200, 200, 429]


def test_a_body_past_the_limit_is_refused_in_words(pages, settings):
    settings.LARGEST_UPLOAD = MEGABYTE
    body = {"name": SimpleUploadedFile("a.txt", b"x" * MEGABYTE)}
    page = pages.browser("owner").post("/tokens/new/", body)
    answer = pages.client("owner").post("/api/v1/tokens/", {"name": "x" * MEGABYTE})
    crowded = pages.browser("owner").post("/tokens/new/", "a=1&" * 6001, "application/x-www-form-urlencoded")
    assert page.status_code == answer.status_code == crowded.status_code == 413
    assert "limit is 1 MB" in text_of(page)
    assert "limit is 1 MB" in answer.json()["error"]
    assert "6000 values" in text_of(crowded)


def test_a_body_in_chunks_is_refused_and_not_taken_for_empty(api):
    chunked = {"CONTENT_LENGTH": "", "HTTP_TRANSFER_ENCODING": "chunked"}
    answer = api.client("owner").post(
        "/api/v1/users/owner/edit/", {"name": "x"}, "application/json", **chunked
    )
    assert (answer.status_code, "Content-Length" in answer.json()["error"]) == (411, True)


@pytest.mark.parametrize(
    ("name", "content", "reason"),
    [
        ("a.html", b"<p>", "accepted type"),
        ("a.pdf", b"MZ\x90\x00", "not the kind"),
        ("a.pdf", b"\n<!DOCTYPE html>", "not the kind"),
        ("a.png", b"words", "not the kind"),
        ("a.txt", b"x" * (20 * MEGABYTE + 1), "20 MB"),
    ],
    ids=range(5),
)
def test_an_upload_is_refused_for_its_name_content_or_size(name, content, reason):
    with pytest.raises(ValidationError, match=reason):
        UploadField().clean(SimpleUploadedFile(name, content))


@pytest.mark.parametrize(
    ("name", "content"), [("a.CSV", b"MZ001,5"), ("a.jpg", b"\x89PNG"), ("a.xls", b"<html>")]
)
def test_an_honest_upload_arrives_whole(name, content):
    assert UploadField().clean(SimpleUploadedFile(name, content)).read() == content
