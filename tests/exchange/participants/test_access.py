import pytest
from django.test import Client

from exchange.participants.authentication import BearerAuthentication
from exchange.participants.models import Participant, Token, User
from exchange.participants.tokens import create_token
from tests.support.channels import Refused
from toolkit.actors import NotAllowed

PASSWORD = "long enough 123"


def test_a_new_participants_manager_adds_its_own_users_and_nobody_elses(portal):
    portal.do("exchange", "participants", "new", code="c009", name="示例丙", role="owner", member="M001")
    portal.do(
        "exchange", "users", "new", participant="C009", username="boss", password=PASSWORD, is_manager=True
    )
    portal.do("boss", "users", "new", participant="C009", username="clerk", password=PASSWORD)
    assert Client().login(username="clerk", password=PASSWORD)
    with pytest.raises(Refused, match="participant: "):
        portal.do("boss", "users", "new", participant="EXCHANGE", username="spy", password=PASSWORD)
    with pytest.raises(Refused, match="manages"):
        portal.do("clerk", "users/boss", "set-password", password=PASSWORD)
    assert PASSWORD not in str(portal.read("boss", "users/clerk"))


def test_a_weak_password_is_refused(api):
    with pytest.raises(Refused, match=r"password: .*10 characters"):
        api.do("owner", "users/owner", "set-password", password="short")


def test_an_owner_is_known_only_to_itself_its_member_and_the_exchange(api):
    def owners(user):
        return [row["code"] for row in api.list(user, "participants", role="owner")]

    assert (owners("owner"), owners("factory")) == (["C001"], [])
    assert owners("member") == owners("exchange") == ["C001", "C002"]


def test_switching_a_participant_off_ends_its_sessions_and_tokens(pages):
    browser, client = pages.browser("owner"), pages.client("owner")
    pages.do("exchange", "participants/C001", "edit", active=False)
    assert browser.get("/warrants/").status_code == 302
    assert client.get("/api/v1/warrants/").status_code == 401
    versions = Participant.objects.get(code="C001").history.order_by("history_id")
    assert [(version.active, version.member.code) for version in versions] == [
        (True, "M001"),
        (False, "M001"),
    ]


def test_a_token_is_shown_once_kept_hashed_and_can_be_revoked(api):
    first, again = (
        api.post("owner", "tokens", "new", {"name": "erp"}, **{"Idempotency-Key": "k"}).json() for _ in "12"
    )
    assert "secret" not in again
    assert first["secret"] not in str(list(Token.objects.values()))
    client = Client(headers={"Authorization": f"Bearer {first['secret']}"})
    assert client.get("/api/v1/warrants/").status_code == 200
    api.do("owner", f"tokens/{first['key']}", "revoke")
    assert client.get("/api/v1/warrants/").status_code == 401


def test_a_token_made_with_another_expires_and_is_revoked_with_it(pages):
    def make(client, days):
        made = client.post("/api/v1/tokens/", {"name": "erp", "days": days}).json()
        return Token.objects.get(pk=made["key"]), Client(
            headers={"Authorization": f"Bearer {made['secret']}"}
        )

    leaked, thief = make(pages.browser("owner"), 2)
    (child, heir), (brief, _) = make(thief, 730), make(thief, 1)
    grandchild, last_heir = make(heir, "")
    assert brief.expires_at < leaked.expires_at == child.expires_at == grandchild.expires_at
    assert pages.read("owner", child)["made_with"]
    pages.do("owner", brief, "revoke")
    assert last_heir.get("/api/v1/warrants/").status_code == 200
    pages.do("owner", leaked, "revoke")
    assert [one.get("/api/v1/warrants/").status_code for one in (thief, heir, last_heir)] == [401] * 3
    assert pages.client("owner").get("/api/v1/warrants/").status_code == 200


def test_a_token_revoked_while_its_request_is_under_way_makes_no_other(api):
    made = api.post("owner", "tokens", "new", {"name": "erp"}).json()
    user, _token = BearerAuthentication().authenticate_credentials(made["secret"])
    api.do("owner", f"tokens/{made['key']}", "revoke")
    with pytest.raises(NotAllowed, match="revoked"):
        create_token(user.actor, name="late")


def test_only_exchange_staff_enter_the_admin(pages):
    entered = {
        user.username for user in User.objects.all() if pages.browser(user).get("/admin/").status_code == 200
    }
    assert entered == {"exchange", "exchange2"}
