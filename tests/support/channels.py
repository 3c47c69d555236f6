"""Two ways for a test's users to reach the portal, with the same verbs.

`do("owner", "pickups/TH0000001", "check-in")` returns the path of the record it leads to, or raises Refused.
"""

import json
import re
from html import unescape

from django.core.files.base import File
from django.test import Client

from exchange.participants.models import User
from exchange.participants.tokens import create_token


class Refused(Exception):
    def __init__(self, message, status=None):
        super().__init__(message)
        self.status = status


def text_of(response):
    return re.sub(r"\s+", " ", unescape(re.sub(r"<[^>]+>", " ", response.content.decode())))


def path_of(record):
    return record if isinstance(record, str) else f"{record.slug}/{record.key}"


def _has_files(inputs):
    values = [item for value in inputs.values() for item in (value if isinstance(value, list) else [value])]
    return any(isinstance(value, File) for value in values)


def _is_rows(value):
    return isinstance(value, list) and value and isinstance(value[0], dict)


class Api:
    def __init__(self):
        self.clients = {}

    def client(self, username):
        if username not in self.clients:
            secret = create_token(User.objects.get(username=username).actor, name="test").secret
            self.clients[username] = Client(
                headers={"Authorization": f"Bearer {secret}"}, enforce_csrf_checks=True
            )
        return self.clients[username]

    def read(self, username, record, **query):
        response = self.client(username).get(f"/api/v1/{path_of(record)}/", query)
        if response.status_code != 200:
            raise Refused(response.json()["error"], response.status_code)
        return response.json()

    def list(self, username, slug, **query):
        return self.read(username, slug, page_size=1000, **query)["results"]

    def post(self, username, record, action, inputs, **headers):
        url = f"/api/v1/{path_of(record)}/" + ("" if action == "new" else f"{action}/")
        if _has_files(inputs):
            data = {
                name: json.dumps(value, default=str) if _is_rows(value) else value
                for name, value in inputs.items()
            }
            return self.client(username).post(url, data, headers=headers)
        return self.client(username).post(
            url, json.dumps(inputs, default=str), "application/json", headers=headers
        )

    def do(self, username, record, action, /, **inputs):
        response = self.post(username, record, action, inputs)
        if response.status_code not in (200, 201):
            raise Refused(response.json()["error"], response.status_code)
        return response.json().get("url", "").removeprefix("/api/v1/").rstrip("/")


class Pages(Api):
    """Finds the button, keeps the form's initial values, and submits. It reads results by API."""

    def __init__(self):
        super().__init__()
        self.browsers = {}

    def browser(self, username):
        # Sessions run out as tests move the date on.
        browser = self.browsers.setdefault(username, Client())
        browser.force_login(User.objects.get(username=username))
        return browser

    def text(self, username, record):
        return text_of(self.browser(username).get(f"/{path_of(record)}/".replace("//", "/")))

    def do(self, username, record, action, /, **inputs):
        browser, page = self.browser(username), f"/{path_of(record)}/"
        return self.submit(browser, page, f"{page}{action}/", inputs)

    def submit(self, browser, page, url, inputs):
        opened = browser.get(url)
        if opened.status_code != 200 or opened.context["obstacle"]:
            raise Refused(text_of(opened), opened.status_code)
        assert f'href="{url}"' in browser.get(page).content.decode(), f"{page} has no button for {url}"
        form = opened.context["form"]
        assert inputs.keys() <= form.fields.keys()
        data = {"idempotency_key": opened.context["idempotency_key"]}
        for name, value in ({field.name: field.value() for field in form} | inputs).items():
            if _is_rows(value):
                data |= {f"{name}.{column}": [row.get(column) or "" for row in value] for column in value[0]}
            elif value is not None and value is not False:
                data[name] = value
        response = browser.post(url, data)
        if response.status_code == 302:
            return response.url.strip("/")
        if "secret" in response.context:
            return response.context["url"].strip("/")
        errors = response.context["form"].errors
        raise Refused("\n".join(f"{name}: {message}" for name in errors for message in errors[name]))
