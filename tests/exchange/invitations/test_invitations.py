from datetime import timedelta

import pytest
from django.test import Client

from exchange.invitations.models import Invitation
from exchange.invitations.services import invite, join
from exchange.participants.models import User
from portal.demo.cast import party_of
from rulebook.errors import Refusal
from tests.support.channels import Refused, text_of

JOINING = {"username": "clerk", "password": "a long new secret", "again": "a long new secret"}


def link_from(actor, **inputs):
    return invite(actor, participant=party_of(actor), name="示例职员", **inputs).secret


def test_a_link_makes_one_user(world):
    link, guest = link_from(world.bank), Client()
    stale = Invitation.objects.get()
    assert link.split("/")[-2] not in str([*Invitation.objects.values(), *Invitation.history.values()])
    assert "differ" in text_of(guest.post(link, JOINING | {"again": "other"}))
    assert "too short" in text_of(guest.post(link, JOINING | {"password": "x", "again": "x"}))
    assert "is taken" in text_of(guest.post(link, JOINING | {"username": "owner"}))
    assert guest.post(link, JOINING).url == "/"
    user = User.objects.get(username="clerk")
    assert (user.participant_id, user.is_manager) == (world.bank.party_id, False)
    assert guest.get("/notices/").status_code == 200
    assert Client().post(link, JOINING | {"username": "twin"}).status_code == 404
    with pytest.raises(Refusal, match="no longer works"):
        join(stale, username="twin", password=JOINING["password"])


@pytest.mark.parametrize("ending", ["expiry", "cancel", "sender removed"])
def test_a_link_stops_working(world, api, ending):
    link = link_from(world.bank)
    assert Client().get(link).status_code == 200
    if ending == "expiry":
        world.traveller.shift(timedelta(days=7, seconds=1))
    elif ending == "cancel":
        api.do("bank", Invitation.objects.get(), "cancel")
    else:
        api.do("exchange", "users/bank", "remove")
    assert Client().post(link, JOINING).status_code == 404


def test_a_participant_invites_only_for_itself(world, portal):
    with pytest.raises(Refused):
        portal.do("bank", "invitations", "new", participant="C001", name="示例职员")
    portal.do("owner", "invitations", "new", participant="C001", name="示例职员")
    assert [len(portal.list(user, "invitations")) for user in ("owner", "member", "bank")] == [1, 0, 0]


def test_the_link_is_mailed(world, settings, mailoutbox, django_capture_on_commit_callbacks):
    settings.SENDS_EMAIL, settings.PUBLIC_URL = True, "https://portal.example"
    with django_capture_on_commit_callbacks(execute=True):
        link = link_from(world.bank, email="clerk@example.com")
    assert link.startswith("https://portal.example/join/")
    assert link in mailoutbox[0].body


def test_removing_a_user_ends_its_session(world, api):
    guest = Client()
    guest.post(link_from(world.bank), JOINING)
    for user, target in (("owner", "clerk"), ("bank", "bank"), ("clerk", "bank")):
        with pytest.raises(Refused):
            api.do(user, f"users/{target}", "remove")
    api.do("bank", "users/clerk", "remove")
    assert guest.get("/notices/").status_code == 302
    with pytest.raises(Refused, match="revoked"):
        api.list("clerk", "notices")
