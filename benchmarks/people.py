"""Signed-in clients for a registry's users."""

from django.conf import settings
from django.test import Client as Browser

from benchmarks.serving import Client
from exchange.participants.models import Participant, User
from exchange.participants.tokens import create_token
from portal.demo.cast import add_user


def signed_in(port: int, username: str) -> tuple[Client, Client]:
    """A client with an API token, and one with a session."""
    user = User.objects.get(username=username)
    browser = Browser()
    browser.force_login(user)
    session = browser.cookies[settings.SESSION_COOKIE_NAME]
    secret = create_token(user.actor, name="benchmark").secret
    return (
        Client(port, {"Authorization": f"Bearer {secret}"}),
        Client(port, {"Cookie": f"{session.key}={session.value}"}),
    )


def username_at(participant: Participant) -> str:
    user = participant.users.first() or add_user(participant.code.lower(), participant).user
    return user.username
