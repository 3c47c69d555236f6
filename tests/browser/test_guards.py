"""The guards can fail. Both the site and the "other host" are servers of this module, on loopback."""

from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest

from tests.browser.chromium import Guard, find_chromium


@contextmanager
def serving(body="", moved_to=""):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_response(302 if self.path == "/moved" else 200)
            self.send_header("Location", moved_to)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(body.encode())

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server.server_port, asked
        finally:
            server.shutdown()


def visit(browser, body, moved_to=""):
    with serving(body, moved_to) as (port, asked), Guard(browser, f"http://localhost:{port}") as guard:
        guard.window().goto("/")
    return asked


def test_a_quiet_page_passes(browser):
    assert "/own.png" in visit(browser, "<img src='/own.png'><script>console.log('fine')</script>")


@pytest.mark.parametrize(
    ("script", "fault"),
    [("console.error('broken')", "console error: broken"), ("throw Error('broken')", "page error: broken")],
)
def test_an_error_fails(browser, script, fault):
    with pytest.raises(AssertionError, match=fault):
        visit(browser, f"<script>{script}</script>")


@pytest.mark.parametrize("redirected", [False, True])
def test_a_request_to_another_host_fails_and_never_arrives(browser, redirected):
    with serving() as (port, asked):
        other = f"http://127.0.0.1:{port}/font.png"
        with pytest.raises(AssertionError, match=f"request to another host: {other}"):
            visit(browser, f"<img src='{'/moved' if redirected else other}'>", moved_to=other)
    assert asked == []


@pytest.mark.parametrize(("ci", "outcome"), [("", pytest.skip.Exception), ("true", pytest.fail.Exception)])
def test_a_missing_browser_skips_but_fails_in_ci(monkeypatch, tmp_path, ci, outcome):
    monkeypatch.setenv("CANGDAN_CHROMIUM", str(tmp_path / "absent"))
    monkeypatch.setenv("CI", ci)
    with pytest.raises((pytest.skip.Exception, pytest.fail.Exception), match="need Chromium") as raised:
        find_chromium()
    assert raised.type is outcome
