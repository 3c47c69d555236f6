from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from portal.management.base import PortalCommand, add_port_argument
from portal.server import serve


class Command(PortalCommand):
    help = _("Serve the installation. Without REDIS_URL, a timer in the server does the timed work.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_port_argument(parser)
        parser.add_argument("--host", default="127.0.0.1", help=_("the address to listen on"))

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        serve(host, port, with_timer=not settings.REDIS_URL, announce=lambda url: self.say(f"Serving {url}"))
