"""The embedded web server."""

from collections.abc import Callable

from django.conf import settings
from waitress import create_server

from portal.timer import start_timer
from portal.wsgi import application
from rulebook.errors import Refusal
from rulebook.text import Phrase


def serve(host: str, port: int, *, with_timer: bool, announce: Callable[[str], object]) -> None:
    try:
        server = create_server(
            application,
            host=host,
            port=port,
            threads=8,
            # Above the portal's own limit, whose refusal says more.
            max_request_body_size=2 * settings.LARGEST_UPLOAD,
            clear_untrusted_proxy_headers=not settings.PROXIES,
        )
    except (OSError, ValueError) as error:
        message = Phrase("Cannot listen on %(host)s:%(port)s: %(cause)s", host=host, port=port, cause=error)
        raise Refusal(message, field="port") from None
    if with_timer:
        start_timer()
    announce(f"http://{host}:{server.effective_port}/")
    server.run()
