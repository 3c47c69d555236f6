"""Hosts that each made up a secret key could not read each other's sessions or ID numbers."""

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured, MiddlewareNotUsed
from django.db import Error as DatabaseError
from django.db import connection
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from portal.security.models import KeyFingerprint
from toolkit.web.middleware import Handler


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


def check_before_serving() -> None:
    if settings.HOSTS_MAY_SHARE_DATABASE:
        try:
            require_shared_key()
        except DatabaseError:
            pass  # The server must still start, to report the outage at /healthz and to work once it ends.
        finally:
            if not connection.in_atomic_block:
                connection.close()  # The server may be about to fork.


def check_at_start(get_response: Handler) -> Handler:
    """Listed as middleware so that every web server runs it once. It takes no part in requests."""
    check_before_serving()
    raise MiddlewareNotUsed
