import traceback
from contextlib import contextmanager

import pytest
from django.core.signals import got_request_exception

from tests.fuzz.effort import undone


@pytest.fixture
def errors():
    """Gathers each distinct server error, with a request that causes it, and fails at the end."""
    found, causes = {}, []

    def note(**_signal):
        causes.append("".join(traceback.format_exc().splitlines(keepends=True)[-7:]))

    @contextmanager
    def watching(*request):
        causes.clear()
        with undone():
            try:
                yield
            except Exception:
                if not causes:
                    raise
        for cause in causes:
            if cause not in found:
                found[cause] = ascii(request)[:400]
                print(found[cause], cause, flush=True)

    got_request_exception.connect(note)
    yield watching
    got_request_exception.disconnect(note)
    if found:
        pytest.fail("\n".join(f"{request}\n{cause}" for cause, request in found.items()), pytrace=False)
