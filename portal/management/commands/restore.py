from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from portal.backup.restoring import restore
from portal.management.base import PortalCommand


class Command(PortalCommand):
    help = _("Fill an empty database, SQLite or PostgreSQL, from a backup of either.")
    needs_installation = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *, file: Path, **options: Any) -> None:
        old_keys = restore(file)
        self.say(_("Restored. Run `cangdan verify`, then `cangdan serve`."))
        if old_keys:
            self.say(_("First set CANGDAN_OLD_SECRET_KEYS to the contents of %(file)s.") % {"file": old_keys})
