"""A person at a browser, who finds things by their role, label and link."""

import re
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect

PASSWORD = "a test password"
DESK = {"viewport": {"width": 1366, "height": 800}}
PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}


def file(name="report.pdf", content=b"%PDF-1.4 made up"):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


class Visitors:
    def __init__(self, guard):
        self.guard, self.known = guard, {}

    def __call__(self, username, device=DESK):
        if username not in self.known:
            self.known[username] = Visitor(self.guard.window(**device), username)
        return self.known[username]


class Visitor:
    def __init__(self, page, username):
        self.page, self.username = page, username
        self.main = page.get_by_role("main")

    @property
    def path(self):
        return urlsplit(self.page.url).path

    def open(self, path):
        self.page.goto(path)
        self.sign_in_if_asked()
        assert self.path == path
        return self

    def sign_in_if_asked(self):
        """Sessions run out as the stories move the date on."""
        if self.path.endswith("/login/"):
            self.page.locator("[name=username]").fill(self.username)
            self.page.locator("[name=password]").fill(PASSWORD)
            self.press("Enter")

    def press(self, key):
        with self.page.expect_navigation():
            self.page.keyboard.press(key)

    def click(self, target):
        with self.page.expect_navigation():
            target.click()
        return self

    def follow(self, ending):
        self.click(self.page.locator(f'a[href$="{ending}"]:visible').first).sign_in_if_asked()
        return self

    def choose_in_menu(self, path):
        menu = self.page.get_by_role("navigation", name="Main")
        link = menu.locator(f'a[href="{path}"]')
        if not link.is_visible():
            menu.locator(f'details:has(a[href="{path}"]) > summary').click()
        return self.click(link)

    def start(self, action):
        return self.follow(f"{self.path}{action}/")

    def field(self, label):
        if isinstance(label, re.Pattern):
            return self.main.get_by_label(label).first
        named = re.compile(rf"^\s*{re.escape(label)}(\s+(optional|选填))?\s*$")
        return self.main.get_by_label(named)

    def button(self, name):
        return self.main.get_by_role("button", name=name, exact=True)

    def fill(self, answers):
        for label, value in answers.items():
            field = self.field(label)
            if isinstance(value, dict | Path):
                field.set_input_files(value)
            elif field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(value)
            else:
                field.fill(str(value))
        return self

    def tick_all(self, group):
        for box in self.main.get_by_role("group", name=group).get_by_role("checkbox").all():
            box.check()
        return self

    def send(self):
        form = self.page.locator("form:has([name=idempotency_key])")
        return self.click(form.locator("button:not([type=button])").first)

    def submit(self):
        """Send the form, and return the path of the record that it leads to."""
        form = self.path
        self.send()
        assert self.path != form, self.page.get_by_role("alert").all_inner_texts()
        return self.path

    def do(self, record, action, answers=None):
        if self.path != record or not self.page.locator(f'a[href="{record}{action}/"]').count():
            self.open(record)
        return self.start(action).fill(answers or {}).submit()

    def sees(self, *texts):
        for text in texts:
            expect(self.main).to_contain_text(text, use_inner_text=True)

    def sees_state(self, state):
        expect(self.main.get_by_role("heading", level=1)).to_contain_text(state, ignore_case=True)
