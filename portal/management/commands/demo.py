from argparse import ArgumentParser
from secrets import token_urlsafe
from typing import Any

from django.core.management import CommandError
from django.utils.translation import gettext as _

from exchange.installation import Installation
from portal.demo.cast import USERNAMES, set_password
from portal.demo.fill import fill
from portal.management.base import PortalCommand, add_port_argument
from portal.server import serve
from portal.setup import has_data, migrate


class Command(PortalCommand):
    help = _("Fill an empty database with made-up business, and serve it on 127.0.0.1.")
    needs_installation = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_port_argument(parser)
        parser.add_argument("--no-serve", action="store_true", help=_("stop once the database is filled"))

    def handle(self, *, port: int, no_serve: bool, **options: Any) -> None:
        filled = has_data()
        if filled and not Installation.objects.filter(is_demo=True).exists():
            raise CommandError(
                _("This database holds real data. Set CANGDAN_HOME to an empty folder for the demo.")
            )
        migrate()
        password = token_urlsafe(12)
        if not filled:
            fill()
        set_password(password)
        self.say(f"Users: {', '.join(USERNAMES)}")
        self.say(f"Password: {password}")
        if not no_serve:
            serve("127.0.0.1", port, with_timer=True, announce=lambda url: self.say(f"Serving {url}"))
