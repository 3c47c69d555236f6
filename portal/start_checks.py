"""What a server or worker must have in common with the database before it does any work."""

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured, MiddlewareNotUsed
from django.db import Error as DatabaseError
from django.db import connection

from portal.rules.added import require_adopted_versions
from portal.security.shared_key import require_shared_key
from rulebook.errors import Refusal
from toolkit.web.middleware import Handler


def check_before_serving() -> None:
    try:
        if settings.HOSTS_MAY_SHARE_DATABASE:
            require_shared_key()
        if settings.CHECKS_ADDED_RULES:
            require_adopted_versions()
    except Refusal as refusal:
        raise ImproperlyConfigured(str(refusal)) from None
    except DatabaseError:
        pass  # The server must still start, to report the outage at /healthz and to work once it ends.
    finally:
        if not connection.in_atomic_block:
            connection.close()  # The server may be about to fork.


def check_at_start(get_response: Handler) -> Handler:
    """Listed as middleware so that every web server runs it once. It takes no part in requests."""
    if settings.HOSTS_MAY_SHARE_DATABASE or settings.CHECKS_ADDED_RULES:
        check_before_serving()
    raise MiddlewareNotUsed
