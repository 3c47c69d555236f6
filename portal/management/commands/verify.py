from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError
from django.utils.translation import gettext as _

from portal.management.base import PortalCommand
from portal.verification import differences


class Command(PortalCommand):
    help = _("Rebuild holdings and balances from the journals, and compare them with what is stored.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true")

    def handle(self, *, json: bool, **options: Any) -> None:
        found = differences()
        if json:
            self.print_json({"ok": not found, "differences": found})
        elif not found:
            self.say(_("Holdings and balances agree with the journals."))
        if found:
            raise CommandError("\n".join(found))
