import os
import sys
from argparse import ArgumentParser
from getpass import getpass
from secrets import token_urlsafe
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import CommandError
from django.utils.translation import gettext as _

from exchange.participants.forms import UserForm
from portal.management.base import PortalCommand
from portal.setup import has_data, migrate, open_installation


class Command(PortalCommand):
    help = _(
        "Set up an empty real installation with its first administrator. The password is taken from "
        "CANGDAN_ADMIN_PASSWORD, asked for on a terminal, or else generated and printed."
    )
    needs_installation = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--username", default="admin")
        parser.add_argument("--name", default="交易所", help=_("the exchange's name, as users will see it"))

    def handle(self, *, username: str, name: str, **options: Any) -> None:
        try:
            username = UserForm.base_fields["username"].clean(username)
        except ValidationError as error:
            raise CommandError(f"--username: {' '.join(error.messages)}") from None
        given = os.environ.get("CANGDAN_ADMIN_PASSWORD", "")
        if not has_data():
            migrate()
            if not given and sys.stdin.isatty():
                given = getpass(_("Password (leave empty to generate one): "))
        password = given or token_urlsafe(12)
        open_installation(exchange_name=name[:120], username=username, password=password)
        self.say(_("Ready. Run `cangdan serve` and sign in as %(username)s.") % {"username": username})
        if not given:
            self.say(f"Password: {password}")
