from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.utils.translation import gettext as _

from portal.backup.saving import back_up, keys_left_out, rules_left_out
from portal.management.base import PortalCommand
from portal.setup import has_data


class Command(PortalCommand):
    help = _("Write the database, uploads and keys to one file. The portal can go on serving.")
    # A database that awaits its migrations is the one most in need of a backup.
    needs_installation = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *, file: Path, **options: Any) -> None:
        if not has_data():
            raise CommandError(_("There is no installation to back up. Check CANGDAN_HOME and DATABASE_URL."))
        lost = back_up(file)
        self.say(_("Backed up to %(file)s. It holds the secret key, so keep it safe.") % {"file": file})
        problems = list(map(str, [*keys_left_out(), *rules_left_out()]))
        if lost:
            problems += [
                _("Everything else is in the backup, but these uploads are missing or damaged:"),
                *lost,
            ]
        if problems:
            raise CommandError("\n".join(problems))
