from argparse import ArgumentParser
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.files.base import ContentFile
from django.utils.translation import gettext as _

from portal.management.base import PortalCommand
from rulebook.errors import Refusal
from toolkit.actions.hooks import IMPORTERS
from toolkit.actions.imports import Tally
from toolkit.actors import SYSTEM
from toolkit.files.disk import read_file


class Command(PortalCommand):
    help = _("Import files of one kind. Either all of them go in, or nothing changes.")

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", choices=IMPORTERS)
        parser.add_argument("paths", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help=_("check and count, but save nothing"))
        parser.add_argument("--json", action="store_true")

    def handle(self, *, kind: str, paths: list[Path], dry_run: bool, json: bool, **options: Any) -> None:
        try:
            files = [ContentFile(read_file(path), path.name) for path in paths]
            reply = IMPORTERS[kind](SYSTEM, files=files, dry_run=dry_run)
        except Refusal as refusal:
            if json:
                self.print_json({**asdict(Tally()), "errors": [str(problem) for problem in refusal.problems]})
            raise
        if json:
            self.print_json(reply.data)
        else:
            self.say(reply.message)
