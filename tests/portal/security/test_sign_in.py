import re
from base64 import b32decode
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client
from django_otp.oath import totp

from exchange.installation import update_installation
from exchange.participants.models import User
from portal.demo.cast import set_password
from tests.support.channels import Refused, text_of

PASSWORD = "long enough 123"
HALF_MINUTE = timedelta(seconds=30)


@pytest.fixture(autouse=True)
def _as_installed(world, settings):
    settings.STAFF_NEED_SECOND_FACTOR = True
    update_installation(is_demo=False)
    set_password(PASSWORD)


def sign_in(username, password=PASSWORD, client=None):
    client = client or Client()
    return client, client.post("/login/", {"username": username, "password": password}, follow=True)


def is_in(client):
    return client.get("/api/v1/warrants/").status_code == 200


def code_of(key):
    return f"{totp(b32decode(key)):06}"


def enrol(username):
    client, _ = sign_in(username)
    page = client.get("/two-step/", follow=True)
    key = page.context["key"]
    done = client.post(page.request["PATH_INFO"], {"code": code_of(key), "password": PASSWORD})
    return client, key, done.context["codes"]


def gets_in(username, code):
    client, _ = sign_in(username)
    client.post("/login/code/", {"code": code})
    return is_in(client)


@pytest.mark.parametrize("username", ["owner", "nobody"])
def test_five_wrong_passwords_lock_a_name_for_a_while_whether_or_not_it_exists(username, traveller):
    assert [sign_in(username, "wrong")[1].status_code for _ in range(5)] == [200] * 5
    client, refused = sign_in(username)
    assert (refused.status_code, is_in(client)) == (429, False)
    assert "Try again in 15 min" in text_of(refused)
    assert is_in(sign_in("member")[0])
    traveller.shift(timedelta(minutes=16))
    assert is_in(sign_in(username)[0]) == (username == "owner")


def test_signing_in_clears_the_count_and_staff_can_unlock(api):
    for password in ["wrong"] * 4 + [PASSWORD] + ["wrong"] * 4:
        sign_in("owner", password)
    with pytest.raises(Refused, match="not locked"):
        api.do("exchange", "users/owner", "unlock")
    sign_in("owner", "wrong")
    assert api.read("exchange", "users/owner")["locked_until"]
    for user, status in (("owner", 400), ("owner2", 404)):
        assert api.post(user, "users/owner", "unlock", {}).status_code == status
    api.do("exchange", "users/owner", "unlock")
    assert is_in(sign_in("owner")[0])


def test_staff_reach_nothing_until_they_enrol_but_their_tokens_work(api):
    client, page = sign_in("exchange")
    assert "must use two-step" in text_of(page)
    for path in ("/", "/warrants/", "/admin/", "/admin/exchange/user/", "/tokens/new/", "/documents/1/"):
        assert client.get(path).url.startswith("/login/code/?next=")
    assert not is_in(client)
    assert client.post("/api/v1/tokens/", {"name": "x"}).status_code == 401
    assert "wrong" in text_of(client.post("/login/code/", {"code": "abc"}))
    assert is_in(api.client("exchange"))

    done = client.post("/login/code/?next=/admin/", {"code": code_of(page.context["key"])})
    assert (len(done.context["codes"]), done.context["onward"]) == (10, "/admin/")
    assert client.get("/admin/").status_code == 200
    with pytest.raises(Refused, match="must use"):
        api.do("exchange", "users/exchange", "turn-off-two-step", code=done.context["codes"][0])


def test_the_demo_asks_staff_for_no_code():
    update_installation(is_demo=True)
    assert is_in(sign_in("exchange")[0])


def test_the_admin_has_no_sign_in_of_its_own():
    client = Client()
    assert client.get("/admin/", follow=True).redirect_chain[-1][0] == "/login/?next=/admin/"
    client.post("/admin/login/", {"username": "exchange", "password": PASSWORD})
    assert "_auth_user_id" not in client.session
    assert sign_in("owner")[0].get("/admin/", follow=True).status_code == 403


def test_each_code_works_once_and_none_is_stored_readably(traveller):
    _, key, backups = enrol("owner")
    assert not gets_in("owner", code_of(key))
    traveller.shift(HALF_MINUTE)
    code = code_of(key)
    assert [gets_in("owner", code), gets_in("owner", code)] == [True, False]
    assert [gets_in("owner", backups[0].lower()), gets_in("owner", backups[0])] == [True, False]
    traveller.shift(HALF_MINUTE)
    stale = code_of(key)
    traveller.shift(3 * HALF_MINUTE)
    assert not gets_in("owner", stale)
    with connection.cursor() as cursor:
        cursor.execute("SELECT * FROM exchange_authenticator")
        stored = str(cursor.fetchall())
    assert key not in stored
    assert backups[1].replace("-", "") not in stored


def test_wrong_codes_lock_too_and_the_right_password_buys_no_more_tries():
    _, _, backups = enrol("owner")
    waiting, _ = sign_in("owner")
    assert not any(gets_in("owner", "wrong") for _ in range(5))
    assert waiting.post("/login/code/", {"code": backups[0]}).status_code == 429
    assert not is_in(waiting)


def test_the_code_is_asked_for_at_every_sign_in_and_leads_nowhere_off_the_site(traveller):
    client, _, backups = enrol("owner")
    sign_in("owner", client=client)
    assert not is_in(client)
    assert client.post("/login/code/?next=//other.example/", {"code": backups[0]}).url == "/"
    sign_in("owner", client=client)
    traveller.shift(timedelta(minutes=16))
    client.post("/login/code/", {"code": backups[1]})
    assert not is_in(client)


def test_enrolling_needs_the_password_and_shuts_out_other_sessions():
    other, _ = sign_in("owner")
    key = other.get("/two-step/").context["key"]
    assert "password is wrong" in text_of(other.post("/two-step/", {"code": code_of(key), "password": "x"}))
    client, _, _ = enrol("owner")
    assert (is_in(client), is_in(other)) == (True, False)
    assert "Backup codes left: 10" in text_of(client.get("/two-step/"))


def test_a_user_replaces_backup_codes_and_turns_it_off_with_a_code(api):
    client, _, old = enrol("owner")
    with pytest.raises(Refused, match="code: The code is wrong"):
        api.do("owner", "users/owner", "turn-off-two-step", code="wrong")
    new = re.findall(
        r"\S+", client.post("/users/owner/new-backup-codes/", {"code": old[0]}).context["secret"]
    )
    assert not gets_in("owner", old[1])
    api.do("owner", "users/owner", "turn-off-two-step", code=new[0])
    assert new[0] not in str(api.read("owner", "users/owner"))
    assert is_in(sign_in("owner")[0])


def test_a_reset_by_a_manager_ends_the_sessions_and_is_never_ones_own(api):
    client, _, _ = enrol("owner")
    with pytest.raises(Refused, match="yourself"):
        api.do("owner", "users/owner", "reset-two-step")
    api.do("exchange", "users/owner", "reset-two-step")
    assert not is_in(client)
    assert is_in(sign_in("owner")[0])


def run(*arguments):
    printed = StringIO()
    call_command(*arguments, stdout=printed)
    return printed.getvalue()


def test_the_command_resets_the_last_administrator():
    enrol("exchange")
    run("unlock", "exchange", "--reset-two-step")
    assert User.objects.get(username="exchange").second_factor_since is None
    assert "key" in sign_in("exchange")[1].context


def test_a_token_expires_and_may_be_read_only(traveller, settings):
    settings.TOKEN_DAYS = 90
    short, usual = (
        Client(headers={"Authorization": f"Bearer {run('token', 'owner', *options).strip()}"})
        for options in (["--days=2", "--read-only"], [])
    )
    refused = short.post("/api/v1/tokens/", {"name": "wider"})
    assert (refused.status_code, refused.json()["error"]) == (403, "This token is read-only.")
    question = {"product": "BU", "declared": "2000", "delivered": "1940"}
    assert short.post("/api/v1/calc/deposit/", question, "application/json").status_code == 200
    assert is_in(short)
    traveller.shift(timedelta(days=2))
    assert (is_in(short), is_in(usual)) == (False, True)
    traveller.shift(timedelta(days=88))
    assert "expired" in usual.get("/api/v1/warrants/").json()["error"]
    with pytest.raises(CommandError, match="equal to 1"):
        run("token", "owner", "--days=0")


@pytest.mark.parametrize("path", ["/password/", "/admin/password_change/"])
def test_guesses_at_the_old_password_count_toward_the_lockout(path):
    def change(old, new):
        inputs = {"old_password": old, "new_password1": new, "new_password2": new}
        return browser.post(browser.get(path, follow=True).request["PATH_INFO"], inputs)

    browser, newer = enrol("exchange")[0], "another long one"
    assert change(PASSWORD, newer).status_code == 302
    assert [change("wrong", PASSWORD).status_code for _ in range(5)] == [200] * 5
    assert "Too many wrong tries" in text_of(change(newer, PASSWORD))
    assert User.objects.get(username="exchange").check_password(newer)
