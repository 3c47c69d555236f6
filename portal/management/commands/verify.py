import re
from argparse import ArgumentParser, ArgumentTypeError
from datetime import date
from typing import Any

from django.core.management import CommandError
from django.utils.translation import gettext as _

from portal.management.base import PortalCommand, day_argument
from portal.verification import audit


def kept_seal(text: str) -> tuple[date, str]:
    day, _equals, seal = text.lower().partition("=")
    if not re.fullmatch("[0-9a-f]{64}", seal):
        raise ArgumentTypeError(_("Give a day, an equals sign, and the 64 characters of its seal."))
    return day_argument(day), seal


class Command(PortalCommand):
    help = _("Check the journals against their seals, and holdings and balances against the journals.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--seal",
            type=kept_seal,
            action="append",
            default=[],
            metavar="DATE=SEAL",
            help=_("a seal that was kept outside; may be repeated"),
        )
        parser.add_argument("--json", action="store_true")

    def handle(self, *, seal: list[tuple[date, str]], json: bool, **options: Any) -> None:
        found = audit(seal)
        if json:
            self.print_json({"ok": not found, "differences": found})
        elif not found:
            self.say(_("Holdings and balances agree with the journals, and the journals with their seals."))
        if found:
            raise CommandError("\n".join(found))
