"""Hosts that each made up a secret key could not read each other's sessions or ID numbers."""

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from portal.security.models import KeyFingerprint


def _fingerprint(key: str) -> str:
    return salted_hmac("key fingerprint", "", key, algorithm="sha256").hexdigest()


def require_shared_key() -> None:
    """A key that the operator gave is taken as meant. A generated one must be the database's."""
    ours = [_fingerprint(key) for key in (settings.SECRET_KEY, *settings.SECRET_KEY_FALLBACKS)]
    known = KeyFingerprint.objects.get_or_create(pk=1, defaults={"digest": ours[0]})[0]
    if known.digest not in ours and not settings.SECRET_KEY_IS_GIVEN:
        raise ImproperlyConfigured(
            _(
                "This host generated its own secret key, but the database is used with another. "
                "Set CANGDAN_SECRET_KEY on every host to the first host's key, "
                "which is the file secret_key in its home folder."
            )
        )
    if known.digest != ours[0]:
        KeyFingerprint.objects.update(digest=ours[0])
