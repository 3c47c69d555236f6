"""Finding the system's Chromium, and watching what its pages do."""

import os
import re
import shutil

import pytest

NAMES = ("chromium", "chromium-browser", "google-chrome")
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    # No other host, by name or address, can be reached. Playwright's routes would miss redirects.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost",
]


def find_chromium():
    chosen = os.environ.get("CANGDAN_CHROMIUM")
    for name in [chosen] if chosen else NAMES:
        if path := shutil.which(name):
            return path
    reason = "The browser tests need Chromium: put it on PATH or name it in CANGDAN_CHROMIUM."
    if os.environ.get("CI", "").lower() in ("true", "1"):
        pytest.fail(reason, pytrace=False)
    pytest.skip(reason)


class Guard:
    """Opens windows on one site. It fails on their errors, and on any request to somewhere else."""

    def __init__(self, browser, site):
        self.browser, self.site = browser, site
        self.elsewhere = re.compile(rf"^(?!{re.escape(site)}/)https?:")
        self.contexts, self.faults = [], []

    def window(self, **options):
        context = self.browser.new_context(base_url=self.site, service_workers="block", **options)
        context.set_default_timeout(30_000)
        context.on("request", self._requested)
        context.on("console", self._logged)
        context.on("weberror", lambda thrown: self.faults.append(f"page error: {thrown.error.message}"))
        self.contexts.append(context)
        return context.new_page()

    def _requested(self, request):
        if self.elsewhere.match(request.url):
            self.faults.append(f"request to another host: {request.url}")

    def _logged(self, message):
        if message.type == "error":
            self.faults.append(f"console error: {message.text} ({message.location['url']})")

    def __enter__(self):
        return self

    def __exit__(self, *raised):
        for context in self.contexts:
            context.close()
        assert not self.faults, "\n".join(self.faults)
