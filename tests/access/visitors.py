"""Who knocks: nobody, each role as a party to the demo's business, and each role as a stranger to it."""

from dataclasses import dataclass
from functools import cached_property

from django.test import Client

from exchange.participants.access import Role
from exchange.participants.models import Participant, User
from portal.demo.cast import USERNAMES, add_user
from portal.security import gate
from tests.support.channels import Pages
from warehouses.facilities.services import add_facility


@dataclass(eq=False)
class Visitor:
    user: User | None = None
    is_stranger: bool = False

    def __repr__(self):
        return self.user.username if self.user else "anonymous"

    @cached_property
    def actor(self):
        return self.user.actor

    @cached_property
    def browser(self):
        if self.user is None:
            return Client()
        browser = Pages().browser(self.user.username)
        if since := self.user.second_factor_since:
            session = browser.session
            session[gate.PASSED] = since.timestamp()
            session.save()
        return browser

    @cached_property
    def api(self):
        return Pages().client(self.user.username) if self.user else Client()

    def get(self, url, **query):
        return (self.api if url.startswith("/api/v1/") else self.browser).get(url, query or None)

    def post(self, url, data):
        if url.startswith("/api/v1/"):
            return self.api.post(url, data, "application/json")
        return self.browser.post(url, data)

    def knock(self, url):
        """A GET or, where that is not served, a POST that no form accepts."""
        if (response := self.get(url)).status_code != 405:
            return response
        response = self.post(url, {"no such input": 1})
        if url.endswith("/logout/"):
            del self.browser
        return response


def parties():
    users = User.objects.filter(username__in=USERNAMES).exclude(username="exchange2")
    return [Visitor(user) for user in users.order_by("pk")]


def strangers():
    """The owner among them is a client of the demo's own member, and so the nearest of strangers."""
    exchange, member = User.objects.get(username="exchange").actor, Participant.objects.get(code="M001")
    visitors = []
    for role in (role for role in Role.values if role != Role.EXCHANGE):
        code = f"OTHER-{role.upper()}"
        company = Participant.objects.create(
            code=code, name=code, role=role, member=member if role == Role.OWNER else None
        )
        if role in (Role.WAREHOUSE, Role.FACTORY):
            add_facility(exchange, operator=company, code=code, name=code, region="上海")
        visitors.append(Visitor(add_user(code.lower(), company).user, is_stranger=True))
    return visitors


def is_let_in(response):
    assert response.status_code < 500, response.request
    if response.status_code == 302:
        return "login/?next=" not in response.url
    return response.status_code not in (401, 403, 404)


def body_of(response):
    return response.getvalue().decode(errors="replace")
