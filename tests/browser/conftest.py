import pytest
from django.db import connections
from django.test import override_settings
from django.test.testcases import LiveServerThread
from playwright.sync_api import expect, sync_playwright

from portal.demo.cast import set_password
from tests.browser.chromium import FLAGS, Guard, find_chromium
from tests.browser.visitor import PASSWORD, Visitors

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def chromium():
    return find_chromium()


@pytest.fixture(scope="module")
def browser(chromium):
    """Playwright keeps an event loop in this thread, so it must stop before other tests run."""
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        launched = playwright.chromium.launch(executable_path=chromium, args=FLAGS)
        yield launched
        launched.close()
        connections.close_all()


@pytest.fixture(scope="module")
def site(django_db_setup):
    """Static files stay cached, though the server's date is months from the browser's."""
    with override_settings(WHITENOISE_MAX_AGE=10**9):
        server = LiveServerThread("localhost", static_handler=lambda portal: portal)
        server.daemon = True
        server.start()
        server.is_ready.wait()
        if server.error:
            raise server.error
        yield f"http://localhost:{server.port}"
        server.terminate()


@pytest.fixture
def world(committed_world):
    set_password(PASSWORD)
    return committed_world


@pytest.fixture
def user(browser, site, world):
    """`user("owner")` is that user, signed in, in a window of their own."""
    with Guard(browser, site) as guard:
        yield Visitors(guard)
