"""A request that is sent twice acts once."""

from collections.abc import Callable
from hashlib import sha256
from typing import Any

from django.conf import settings
from django.db import models
from django.utils.crypto import salted_hmac
from django.utils.datastructures import MultiValueDict

from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit.db.locking import atomically
from toolkit.db.reading import one_or_none

MAX_KEY_LENGTH = 100


class IdempotencyKey(models.Model):
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=MAX_KEY_LENGTH)
    fingerprint = models.CharField(max_length=64)
    answer = models.JSONField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "key"], name="one_answer_a_key")]

    def __str__(self) -> str:
        return self.key


class KeyReused(Refusal):
    pass


def fingerprint(path: str, data: MultiValueDict[str, Any], files: MultiValueDict[str, Any]) -> str:
    """Keyed, because a body may hold a password."""
    fields = sorted(item for item in data.lists() if item[0] != "csrfmiddlewaretoken")
    contents = [(name, [_digest(upload) for upload in uploads]) for name, uploads in sorted(files.lists())]
    return salted_hmac("idempotency", repr((path, fields, contents)), algorithm="sha256").hexdigest()


def _digest(upload: Any) -> str:
    digest = sha256()
    for chunk in upload.chunks():
        digest.update(chunk)
    upload.seek(0)
    return digest.hexdigest()


def once(user: Any, key: str, request_fingerprint: str, work: Callable[[], Any]) -> Any:
    """Do the work and keep its JSON answer in one transaction, or repeat the answer already kept."""
    if len(key) > MAX_KEY_LENGTH or not key.isprintable():
        raise Refusal(
            Phrase("An idempotency key is at most %(limit)s printable characters.", limit=MAX_KEY_LENGTH)
        )

    def answer() -> Any:
        kept = one_or_none(IdempotencyKey.objects.filter(user=user, key=key))
        if kept is None:
            # A simultaneous twin waits on the unique index until the first commits, and is run again.
            kept = IdempotencyKey.objects.create(user=user, key=key, fingerprint=request_fingerprint)
            kept.answer = work()
            kept.save(update_fields=["answer"])
        elif kept.fingerprint != request_fingerprint:
            raise KeyReused(
                Phrase(
                    "This was already sent once, with other contents. Check the first before sending another."
                )
            )
        return kept.answer

    return atomically(answer if key else work)
