"""Throws away what is of no more use. None of it is a business record."""

from django.contrib.sessions.backends.db import SessionStore
from django.utils import timezone

from toolkit.actions.hooks import nightly
from toolkit.actions.idempotency import IdempotencyKey
from toolkit.actors import Actor
from toolkit.clock import DAY

KEYS_KEPT_FOR = 180 * DAY


@nightly
def purge_idempotency_keys(actor: Actor) -> None:
    """By the real clock, which dates the keys: moving a demo's date on purges none."""
    cutoff = timezone.now() - KEYS_KEPT_FOR
    old = IdempotencyKey.objects.filter(created_at__lt=cutoff)
    # Ids rise with time, so this bound spares a scan of the table, and every request an index.
    first_kept = IdempotencyKey.objects.filter(created_at__gte=cutoff).only("pk").first()
    (old.filter(pk__lt=first_kept.pk) if first_kept else old).delete()


@nightly
def purge_expired_sessions(actor: Actor) -> None:
    SessionStore.clear_expired()
