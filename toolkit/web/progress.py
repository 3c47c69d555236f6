"""The progress of an upload, kept in a file.

The import's own transaction shows nothing until it commits, and on SQLite lets nobody else write.
Every web process shares the home folder, so any of them can answer.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from pathlib import Path
from time import monotonic
from typing import Any

from django.conf import settings
from django.http import HttpRequest, JsonResponse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from toolkit.files.progress import Stage, listening

SECONDS_BETWEEN_WRITES = 0.25
WORDING = {
    "reading": _("Reading: %(done)s of %(total)s rows"),
    "saving": _("Checking and saving: %(done)s of %(total)s rows"),
}


def _path(user: Any, key: str) -> Path:
    return settings.HOME / "progress" / sha256(f"{user.pk} {key}".encode()).hexdigest()


@contextmanager
def reporting(user: Any, key: str) -> Iterator[None]:
    path, written_at, written_stage = _path(user, key), 0.0, ""

    def write(stage: Stage, done: int, total: int) -> None:
        nonlocal written_at, written_stage
        if stage == written_stage and done < total and monotonic() - written_at < SECONDS_BETWEEN_WRITES:
            return
        written_at, written_stage = monotonic(), stage
        # An import must not fail for want of a progress bar.
        with suppress(OSError):
            path.parent.mkdir(exist_ok=True)
            draft = path.with_suffix(".draft")
            draft.write_text(json.dumps([stage, done, total]))
            draft.replace(path)

    try:
        with listening(write):
            yield
    finally:
        with suppress(OSError):
            path.unlink()


@never_cache
@require_safe
def progress_page(request: HttpRequest) -> JsonResponse:
    """Empty unless this user's form with this key is being worked on."""
    try:
        stage, done, total = json.loads(_path(request.user, request.GET.get("key", "")).read_text())
    except (OSError, ValueError):
        return JsonResponse({})
    text = WORDING[stage] % {"done": f"{done:,}", "total": f"{total:,}"}
    return JsonResponse({"stage": stage, "done": done, "total": total, "text": text})
