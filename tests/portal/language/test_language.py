import json
import os
import subprocess
import sys

import pytest
from django.test import Client
from django.utils import translation
from django.utils.translation import gettext_lazy

from exchange.participants.models import User
from portal.language.packages import ROOT
from rulebook.text import Phrase
from toolkit.wording import as_phrase


@pytest.fixture
def chinese(world, settings):
    settings.LANGUAGE_CODE = "zh-hans"


def signed_in(username, **headers):
    client = Client(headers=headers)
    client.force_login(User.objects.get(username=username))
    return client


@pytest.mark.parametrize("path", ["/", "/admin/", "/participants/"])
def test_pages_are_chinese_whatever_the_browser_and_english_after_one_click(chinese, path):
    client = signed_in("exchange", accept_language="en-US")
    page = client.get(path).text
    assert '<html lang="zh-hans"' in page
    assert 'name="language" value="en"' in page
    assert client.post("/language/", {"language": "en", "next": path}).url == path
    assert '<html lang="en"' in signed_in("exchange").get(path).text
    assert signed_in("owner").get("/")["Content-Language"] == "zh-hans"


def test_a_choice_on_the_login_page_is_kept_for_the_user(chinese, client):
    assert 'name="language" value="en"' in client.get("/login/").text
    client.post("/language/", {"language": "en"})
    assert "Sign in" in client.get("/login/").text
    client.force_login(User.objects.get(username="owner"))
    assert User.objects.get(username="owner").language == "en"


def test_an_unknown_language_or_a_foreign_address_is_ignored(chinese):
    response = signed_in("owner").post("/language/", {"language": "fr", "next": "https://example.invalid/"})
    assert response.url == "/"
    assert User.objects.get(username="owner").language == ""


@pytest.mark.parametrize(
    ("accepted", "chosen", "said"),
    [
        ("", "", "只有"),
        ("", "en", "Only"),
        ("fr, *", "en", "Only"),
        ("zh-CN,en;q=0.8", "en", "只有"),
        ("zh;q=0, en-GB", "zh-hans", "Only"),
    ],
)
def test_the_api_follows_the_header_and_then_the_user(chinese, api, accepted, chosen, said):
    User.objects.filter(username="owner").update(language=chosen)
    response = api.post("owner", "participants", "new", {}, **{"Accept-Language": accepted})
    assert response.json()["error"].startswith(said)
    assert translation.get_language() == "zh-hans"


def test_a_stored_phrase_keeps_no_language():
    with translation.override("zh-hans"):
        stored = Phrase("%(a)s 5 %(unit)s", a=gettext_lazy("Owner"), unit="t").to_json()
        assert str(Phrase.from_json(stored)) == "货主 5 吨"
    assert str(Phrase.from_json(stored)) == "Owner 5 t"


def test_a_label_with_a_percent_sign_is_translated(monkeypatch):
    monkeypatch.setattr("rulebook.text._translator", lambda text: {"Over 5%": "超过 5%"}.get(text, text))
    assert str(as_phrase("Over 5%")) == "超过 5%"
    assert str(as_phrase("Under 5%")) == "Under 5%"


def calc(language):
    return subprocess.run(
        [sys.executable, ROOT / "manage.py", "calc", "contract"],
        input='{"contract": "x"}',
        env=os.environ | {"CANGDAN_LANGUAGE": language},
        capture_output=True,
        encoding="utf-8",
    )


@pytest.mark.standalone
@pytest.mark.parametrize(
    ("language", "said"), [("", "不是合约代码"), ("zh_CN", "不是合约代码"), ("en", "is not a contract")]
)
def test_the_command_line_follows_the_setting(language, said):
    assert said in json.loads(calc(language).stdout)["error"]


@pytest.mark.standalone
def test_an_unknown_setting_is_refused():
    assert calc("fr").stderr == "cangdan: CANGDAN_LANGUAGE is zh-hans or en, not 'fr'.\n"
